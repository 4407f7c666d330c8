package dev.prefixmill.job.analysis;

import dev.prefixmill.text.WordTokenizer;
import dev.prefixmill.text.analysis.FormRules;
import dev.prefixmill.text.analysis.Token;
import dev.prefixmill.text.analysis.Words;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The other ways to write a number in digits, its unit, and the sign between two dimensions. */
final class Numbers {
  private static final Pattern FRACTION = Pattern.compile("([1-9]\\d?)/(\\d\\d?)");

  /** The second way is what "1½" folds to. */
  private static final Pattern MIXED =
      Pattern.compile("(\\d+)-(\\d+/\\d+)|(\\d+)(1/2|[12]/3|[13]/4|[1357]/8)");

  private static final Pattern THOUSANDS =
      Pattern.compile("[1-9]\\d{0,2}(?:(?:,\\d{3})+|(?:\\.\\d{3})*\\.\\d00)");
  private static final Pattern DECIMAL_COMMA = Pattern.compile("\\d+,\\d{1,3}");
  private static final Pattern ROUND = Pattern.compile("[1-9]\\d{1,3}00");
  private static final Pattern DIGITS = Pattern.compile("[\\d.]+");

  private Numbers() {}

  static boolean hasDigit(String text) {
    for (int at = 0; at < text.length(); at++) {
      if (WordTokenizer.isDigit(text.charAt(at))) {
        return true;
      }
    }
    return false;
  }

  static boolean isNumber(Token word) {
    return (WordTokenizer.isDigit(word.term().charAt(0)) || word.term().charAt(0) == '.')
        && WordTokenizer.isDigit(word.term().charAt(word.term().length() - 1));
  }

  /** The words of a key, split where letters meet digits. */
  static List<Token> leavesOf(String key) {
    List<Token> leaves = new ArrayList<>();
    Words.of(key).forEach(word -> leaves.addAll(Words.parts(key, word)));
    return leaves;
  }

  /** Gives each unit that is not written in the log's usual way its usual name. */
  static void addUnits(String key, List<Token> leaves, FormRules rules, Collection<Token> tokens) {
    for (int i = 0; i < leaves.size(); i++) {
      Token name = Units.nameAfter(key, leaves, i);
      String usual = name == null ? null : rules.unit(name.term());
      if (name != null
          && usual != null
          && (name.kind() == Token.Kind.FORM || !usual.equals(name.term()))) {
        tokens.add(name.form(usual));
      }
    }
  }

  static void addForms(String key, List<Token> leaves, Collection<Token> tokens) {
    for (int i = 0; i < leaves.size(); i++) {
      Token number = leaves.get(i);
      if (isNumber(number)) {
        addOwnForms(key, number, tokens);
        if (i + 1 < leaves.size() && isNumber(leaves.get(i + 1))) {
          addBetween(key, number, leaves.get(i + 1), tokens);
        }
      }
    }
  }

  private static void addOwnForms(String key, Token number, Collection<Token> tokens) {
    String written = number.term();
    Matcher mixed = MIXED.matcher(written);
    // Typed text has a dot for each comma as well, so a form needs only the dot.
    if (ROUND.matcher(written).matches()) {
      tokens.add(
          number.form(new StringBuilder(written).insert(written.length() - 3, '.').toString()));
    } else if (written.startsWith(".") || written.startsWith("0.")) {
      tokens.add(number.form(written.startsWith(".") ? "0" + written : written.substring(1)));
    } else if (mixed.matches() && !isFraction(written)) {
      int whole = mixed.group(1) != null ? 1 : 3;
      tokens.add(number.form(mixed.group(whole)));
      tokens.add(
          new Token(Token.Kind.NEXT_FORM, number.from(), number.to(), mixed.group(whole + 1)));
      tokens.add(
          number.form(mixed.group(whole) + (whole == 1 ? "" : "-") + mixed.group(whole + 1)));
    } else if (THOUSANDS.matcher(written).matches()) {
      tokens.add(number.form(written.replaceAll("[.,]", "")));
      if (written.contains(",")) {
        tokens.add(number.form(written.replace(',', '.')));
      }
    } else if (DECIMAL_COMMA.matcher(written).matches()) {
      tokens.add(number.form(written.replace(',', '.')));
    } else if (!isFraction(written) && !DIGITS.matcher(written).matches()) {
      // It is several numbers after all, as in "120/240" or a date.
      DIGITS
          .matcher(written)
          .results()
          .forEach(
              each ->
                  tokens.add(
                      Token.part(key, number.from() + each.start(), number.from() + each.end())));
    }
  }

  private static void addBetween(String key, Token first, Token second, Collection<Token> tokens) {
    String between = key.substring(first.to(), second.from());
    int times = Math.max(between.indexOf('×'), between.indexOf('*'));
    if (times >= 0) {
      tokens.add(new Token(Token.Kind.FORM, first.to() + times, first.to() + times + 1, "x"));
    } else if (between.equals(" ")
        && isFraction(second.term())
        && first.term().matches("\\d{1,3}")) {
      for (String sign : List.of("", "-")) {
        tokens.add(
            new Token(
                Token.Kind.FORM, first.from(), second.to(), first.term() + sign + second.term()));
      }
    }
  }

  private static boolean isFraction(String written) {
    Matcher fraction = FRACTION.matcher(written);
    return fraction.matches()
        && Integer.parseInt(fraction.group(1)) < Integer.parseInt(fraction.group(2));
  }
}
