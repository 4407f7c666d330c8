package dev.prefixmill.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;

/** Formats numbers and lists for the output of commands, independently of the locale. */
public final class Wording {
  private static final int MOST_LISTED = 5;

  private Wording() {}

  public static String count(long count, String one, String many) {
    return String.format(Locale.ROOT, "%,d %s", count, count == 1 ? one : many);
  }

  /** Rounds to a whole number from a thousand up, and to four significant digits below that. */
  public static String number(double value) {
    return value >= 1000 ? String.format(Locale.ROOT, "%,.0f", value) : digits(value, 4);
  }

  /** Rounded to so many significant digits, without separators. */
  public static String digits(double value, int significant) {
    return new BigDecimal(value)
        .round(new MathContext(significant))
        .stripTrailingZeros()
        .toPlainString();
  }

  /** A share from 0 to 1 as a percentage, with fewer digits below a tenth. */
  public static String percent(double share) {
    return digits(100 * share, share >= 0.1 ? 3 : 2) + "%";
  }

  public static String size(long bytes) {
    int power = bytes < 1_000_000 ? 1 : bytes < 1_000_000_000 ? 2 : 3;
    return String.format(
        Locale.ROOT, "%.1f %cB", (double) bytes / Math.pow(1000, power), "kMG".charAt(power - 1));
  }

  /** Quotes the first few texts, and counts the rest. */
  public static String some(List<String> texts) {
    int shown = Math.min(MOST_LISTED, texts.size());
    String first = "'" + String.join("', '", texts.subList(0, shown)) + "'";
    return shown == texts.size() ? first : first + " and " + (texts.size() - shown) + " more";
  }
}
