package dev.prefixmill.cli.output;

import java.util.regex.Pattern;

/** Writes what a visitor typed as a CSV cell that a spreadsheet shows and never runs. */
public final class CsvCell {
  /**
   * The signs that start a formula, in their wide forms too. A spreadsheet that splits at another
   * separator than the comma may ignore the quotes, so a sign after one of those is caught as well.
   */
  private static final Pattern FORMULA = Pattern.compile("(^|[;|])(?=[\\s\"]*[-=+@－＝＋＠])");

  private CsvCell() {}

  public static String text(String text) {
    return '"' + FORMULA.matcher(text).replaceAll("$1'").replace("\"", "\"\"") + '"';
  }
}
