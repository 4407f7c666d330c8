package dev.prefixmill.job.ingest.value;

import static dev.prefixmill.text.WordTokenizer.isDigit;

import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * Reads numbers that are not negative, with thousands separators of any country.
 *
 * <p>The columns read here count things, so "1.200" and "1,200" are both twelve hundred, unless
 * other values show that the mark is the decimal one.
 */
public final class NumberParser {
  /** The decimal mark of a column whose values do not show which it is. */
  public static final char NO_MARK = '\0';

  private static final Set<String> ABSENT =
      Set.of(
          "",
          "-",
          "--",
          "–",
          "—",
          "n/a",
          "#n/a",
          "na",
          "nan",
          "null",
          "none",
          "\\n",
          "undefined",
          "(not set)");

  private NumberParser() {}

  /** Whether a cell is one of the ways in which programs say "no value". */
  public static boolean isAbsent(String cell) {
    if (cell.isEmpty()) {
      return true;
    }
    // Called for every row's user, so most values are turned away by their first character.
    return "-–—nN#\\uU(".indexOf(cell.charAt(0)) >= 0
        && cell.length() <= 9
        && !isDigit(cell.charAt(cell.length() - 1))
        && ABSENT.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** The decimal mark that a column's values show, or {@link #NO_MARK}. */
  public static char decimalMark(List<String> values, boolean commaLikely) {
    int points = 0;
    int commas = 0;
    for (String value : values) {
      boolean point = !Double.isNaN(parse(value, '.'));
      boolean comma = !Double.isNaN(parse(value, ','));
      points += point && !comma ? 1 : 0;
      commas += comma && !point ? 1 : 0;
    }
    if (points != commas && Math.min(points, commas) == 0) {
      return points > commas ? '.' : ',';
    }
    // A column such as 7.000, 3.000, 40.000 was printed with three decimals.
    boolean padded = !values.isEmpty() && values.stream().allMatch(v -> v.endsWith(".000"));
    return padded && !commaLikely ? '.' : NO_MARK;
  }

  /** Returns the number, or NaN if the text is not one. */
  public static double parse(String text, char decimalMark) {
    long value = 0;
    int length = text.length();
    int i = 0;
    for (; i < length && i < 18 && isDigit(text.charAt(i)); i++) {
      value = value * 10 + text.charAt(i) - '0';
    }
    if (i == length) {
      return length == 0 ? Double.NaN : (double) value;
    }
    if (length > 40) {
      return Double.NaN;
    }
    String normalized = normalize(text);
    if (decimalMark != NO_MARK) {
      return parseGrouped(normalized, decimalMark);
    }
    int lastMark = Math.max(normalized.lastIndexOf('.'), normalized.lastIndexOf(','));
    char last = lastMark < 0 ? '.' : normalized.charAt(lastMark);
    double asThousands = parseGrouped(normalized, last == '.' ? ',' : '.');
    return Double.isNaN(asThousands) ? parseGrouped(normalized, last) : asThousands;
  }

  /** Converts digits to ASCII, and every kind of space and apostrophe to a plain space. */
  private static String normalize(String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isDigit(c)) {
        out.append(Character.digit(c, 10));
      } else {
        out.append(Character.isSpaceChar(c) || "'’٬".indexOf(c) >= 0 ? ' ' : c);
      }
    }
    return out.toString().strip();
  }

  /**
   * Parses with a known decimal mark. Unlike {@code NumberFormat}, it checks the sizes of the digit
   * groups.
   */
  private static double parseGrouped(String s, char decimal) {
    StringBuilder number = new StringBuilder(s.length());
    char separator = NO_MARK;
    int group = 0;
    int i = s.startsWith("+") ? 1 : 0;
    for (; i < s.length(); i++) {
      char c = s.charAt(i);
      if (isDigit(c)) {
        number.append(c);
        group++;
      } else if (c != decimal && (c == '.' || c == ',' || c == ' ')) {
        // India groups inner digits in twos, as in 1,20,000.
        boolean fits =
            separator == NO_MARK
                ? group >= 1 && group <= 3 && number.charAt(0) != '0'
                : c == separator && (group == 3 || (group == 2 && c == ','));
        if (!fits) {
          return Double.NaN;
        }
        separator = c;
        group = 0;
      } else {
        break;
      }
    }
    if (group == 0 || (separator != NO_MARK && group != 3)) {
      return Double.NaN;
    }
    if (i < s.length() && s.charAt(i) == decimal) {
      int from = i + 1;
      i = TimeParser.skipDigits(s, from);
      number.append('.').append(s, from, i);
    }
    if (i + 1 < s.length() && separator == NO_MARK && "eE".indexOf(s.charAt(i)) >= 0) {
      boolean signed = "+-".indexOf(s.charAt(i + 1)) >= 0;
      int from = i + (signed ? 2 : 1);
      int end = TimeParser.skipDigits(s, from);
      if (end == from) {
        return Double.NaN;
      }
      number.append(s, i, end);
      i = end;
    }
    return i == s.length() ? Double.parseDouble(number.toString()) : Double.NaN;
  }
}
