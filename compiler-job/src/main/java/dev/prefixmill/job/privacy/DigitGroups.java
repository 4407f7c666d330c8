package dev.prefixmill.job.privacy;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.validator.routines.CreditCardValidator;
import org.apache.commons.validator.routines.checkdigit.EAN13CheckDigit;
import org.apache.commons.validator.routines.checkdigit.ISBN10CheckDigit;

/**
 * Recognises phone and card numbers in groups of digits such as "+44 (20) 7946-0958". A space may
 * separate two numbers or two groups of one number, so every span of consecutive groups is tested.
 * Check digits (Luhn, ISBN-10 and EAN) tell cards from product codes.
 */
final class DigitGroups {
  /** The fewest digits of a local phone number. */
  static final int LEAST_DIALLED = 7;

  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final int LONGEST_NUMBER = 32;

  // The patterns below are matched against groups joined by single spaces.
  private static final Pattern CARD =
      Pattern.compile(
          "[2-6]\\d{12,18}|[2-6]\\d{3}(?: \\d{4} \\d{4} \\d{1,4}(?: \\d{3})?| \\d{6} \\d{4,5})");

  private static final CreditCardValidator CARDS = CreditCardValidator.genericCreditCardValidator();
  private static final Pattern YEAR = Pattern.compile("(?:19|20)\\d\\d");
  private static final Pattern ROUND =
      Pattern.compile("\\d+00(?: \\d+00)+|\\d{1,3}0{6,}|\\d+(?: 000)+");
  private static final Pattern SERIES =
      Pattern.compile("[1-9]\\d*0(?:[ /]\\d+0)+|[1-9]\\d*0-\\d+0");
  private static final Pattern ISBN_10 = Pattern.compile("\\d{10}|\\d+ \\d+(?: \\d+ \\d)?");
  private static final Pattern DECIMAL_OR_ADDRESS =
      Pattern.compile("\\d{1,3}\\.\\d+|\\d{1,3}(?:\\.\\d{1,3}){3}|\\d{1,3}(?:[./]\\d{3})+");

  private static final Pattern SLASHED_LIST = Pattern.compile("\\d{4}(?:/\\d{4})+");

  private final String[] parts;

  private DigitGroups(String[] parts) {
    this.parts = parts;
  }

  static DigitGroups of(String number) {
    return new DigitGroups(number.replace("+ ", "+").split(" ", -1));
  }

  boolean isOneRun() {
    return parts.length == 1 && DIGITS.matcher(parts[0]).matches();
  }

  boolean containsCard() {
    return spans(0, parts.length).stream().anyMatch(DigitGroups::isCard);
  }

  /**
   * Whether these digits are plausible as a phone number when a word such as "phone" precedes them.
   */
  boolean couldBeDialled() {
    List<String> groups = groups(String.join(" ", parts));
    int digits = String.join("", groups).length();
    return digits >= LEAST_DIALLED && digits <= 15 && !isList(groups);
  }

  boolean containsPhone(boolean withoutFirst, boolean withoutLast) {
    return spans(withoutFirst ? 1 : 0, parts.length - (withoutLast ? 1 : 0)).stream()
        .anyMatch(DigitGroups::isPhone);
  }

  /**
   * Returns every span of consecutive parts, or none if the digits are an ISBN-13 written with
   * spaces.
   */
  private List<String> spans(int from, int to) {
    List<String> spans = new ArrayList<>();
    String all = String.join("", groups(String.join(" ", parts)));
    if (all.length() == 13 && all.startsWith("97") && isBarCode(all)) {
      return spans;
    }
    for (int first = from; first < to; first++) {
      StringBuilder span = new StringBuilder();
      for (int last = first; last < to && span.length() < LONGEST_NUMBER; last++) {
        spans.add(span.append(last > first ? " " : "").append(parts[last]).toString());
      }
    }
    return spans;
  }

  private static boolean isCard(String number) {
    List<String> groups = groups(number);
    String digits = String.join("", groups);
    return !number.contains("/")
        && CARD.matcher(String.join(" ", groups)).matches()
        && CARDS.isValid(digits)
        && !groups.stream().allMatch(DigitGroups::isYear)
        && !(digits.length() == 13 && isBarCode(digits));
  }

  private static boolean isPhone(String number) {
    List<String> groups = groups(number);
    String digits = String.join("", groups);
    String shape = String.join(" ", groups);
    int length = digits.length();
    if (length < 8 || length > 17) {
      return false;
    }
    if (number.contains("+")) {
      return !groups.stream().allMatch(DigitGroups::isYear) && PhoneNumbers.isInternational(digits);
    }
    if (isList(groups)
        || isSeries(number)
        || isProductCode(shape, digits)
        || number.startsWith("0.")) {
      return false;
    }
    if (digits.startsWith("00")) {
      return PhoneNumbers.isInternational(digits.substring(2));
    }

    return (digits.startsWith("0")
            || !(DECIMAL_OR_ADDRESS.matcher(number).matches()
                || SLASHED_LIST.matcher(number).matches()))
        && PhoneNumbers.isNational(groups);
  }

  /**
   * Whether the groups are years, round figures or consecutive numbers, which people compare and do
   * not dial.
   */
  private static boolean isList(List<String> groups) {
    if (groups.stream().filter(DigitGroups::isYear).count() >= 2) {
      return true;
    }
    boolean steps = groups.size() >= 2;
    for (int i = 1; steps && i < groups.size(); i++) {
      String previous = groups.get(i - 1);
      steps =
          previous.length() <= 4
              && groups.get(i).length() <= 4
              && Integer.parseInt(groups.get(i)) == Integer.parseInt(previous) + 1;
    }
    boolean modelAndYear =
        groups.size() == 2 && groups.get(0).length() <= 4 && isYear(groups.get(1));
    return steps
        || modelAndYear
        || (!groups.get(0).startsWith("0") && ROUND.matcher(String.join(" ", groups)).matches());
  }

  /**
   * Models are compared as in "gtx 960 970 1080". With dashes or brackets, such digits are dialled.
   */
  private static boolean isSeries(String number) {
    return SERIES.matcher(number).matches();
  }

  private static boolean isProductCode(String shape, String digits) {
    return switch (digits.length()) {
      case 10 ->
          ISBN_10.matcher(shape).matches()
              && ISBN10CheckDigit.ISBN10_CHECK_DIGIT.isValid(digits)
              && !shape.matches("\\d{2,} \\d{2,}");
      case 12, 13 -> shape.equals(digits) && isBarCode(digits);
      default -> false;
    };
  }

  private static boolean isYear(String group) {
    return YEAR.matcher(group).matches();
  }

  /** The check digit of UPC, EAN and ISBN-13. */
  private static boolean isBarCode(String digits) {
    return EAN13CheckDigit.EAN13_CHECK_DIGIT.isValid("0".repeat(13 - digits.length()) + digits);
  }

  private static List<String> groups(String number) {
    List<String> groups = new ArrayList<>();
    for (Matcher group = DIGITS.matcher(number); group.find(); ) {
      groups.add(group.group());
    }
    return groups;
  }
}
