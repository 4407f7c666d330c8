package dev.prefixmill.text;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Recognises phone and card numbers in groups of digits such as "+44 (20) 7946-0958". A space may
 * separate two numbers or two groups of one number, so every span of consecutive groups is tested.
 * Check digits (Luhn, ISBN-10 and EAN) tell cards from product codes.
 */
final class DigitGroups {
  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final int LONGEST_NUMBER = 32;

  // The patterns below are matched against groups joined by single spaces.
  private static final Pattern CARD =
      Pattern.compile(
          "[2-6]\\d{12,18}|[2-6]\\d{3}(?: \\d{4} \\d{4} \\d{1,4}(?: \\d{3})?| \\d{6} \\d{4,5})");

  private static final Pattern NATIONAL =
      Pattern.compile(
          String.join(
              "|",
              "[5-9]\\d{8}|[1-9]\\d{9,12}", // no separators, with or without a country code
              "(?:\\d{1,3} )?[2-9]\\d\\d (?:\\d{3} \\d{4}|\\d{7})", // North America
              "1\\d\\d \\d{4} \\d{4}", // China
              "[6-9]\\d{4} \\d{5}", // India
              "(?:[78] )?[3-9]\\d\\d \\d{3} \\d\\d \\d\\d", // Russia, Turkey
              "[1-9]\\d [2-9]\\d{3,4} \\d{4}", // Brazil, Mexico
              "[5-9]\\d\\d (?:\\d{3} \\d{3}|\\d\\d \\d\\d \\d\\d)", // Spain, Portugal, Poland
              "[689]\\d{3} \\d{4}")); // Singapore, Hong Kong

  private static final Pattern WITH_TRUNK_ZERO = Pattern.compile("0 ?[1-9]\\d*(?: \\d{2,})*");
  private static final Pattern YEAR = Pattern.compile("(?:19|20)\\d\\d");
  private static final Pattern ROUND =
      Pattern.compile("\\d+0(?: \\d+0)+|\\d{1,3}0{6,}|\\d+(?: 000)+");
  private static final Pattern ISBN_10 = Pattern.compile("\\d{10}|\\d+ \\d+(?: \\d+ \\d)?");
  private static final Pattern AREA_CODE = Pattern.compile("(?:\\d ?)?\\(\\d{2,5}\\).*");
  private static final Pattern SOCIAL_SECURITY = Pattern.compile("\\d{3}-\\d\\d-\\d{4}");
  private static final Pattern DECIMAL_OR_ADDRESS =
      Pattern.compile("\\d{1,3}\\.\\d+|\\d{1,3}(?:\\.\\d{1,3}){3}|\\d{1,3}(?:[./]\\d{3})+");

  private final String[] parts;

  private DigitGroups(String[] parts) {
    this.parts = parts;
  }

  static DigitGroups of(String number) {
    return new DigitGroups(number.replace("+ ", "+").split(" ", -1));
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
    return digits >= 7 && digits <= 15 && !isList(groups);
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
    return CARD.matcher(String.join(" ", groups)).matches()
        && passesLuhn(digits)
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
      return length <= 15 && !groups.stream().allMatch(DigitGroups::isYear);
    }
    if (isList(groups) || isProductCode(shape, digits)) {
      return false;
    }
    if (digits.startsWith("00")) {
      return length >= 11 && digits.charAt(2) != '0';
    }
    if (DECIMAL_OR_ADDRESS.matcher(number).matches() && !digits.matches("0[1-9].*")) {
      return false;
    }
    if (digits.startsWith("0")) {
      return length >= 9
          && length <= 13
          && WITH_TRUNK_ZERO.matcher(shape).matches()
          && !number.startsWith("0.");
    }
    return (AREA_CODE.matcher(number).matches() && length >= 9 && length <= 13)
        || SOCIAL_SECURITY.matcher(number).matches()
        || NATIONAL.matcher(shape).matches();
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

  private static boolean isProductCode(String shape, String digits) {
    return switch (digits.length()) {
      case 10 ->
          ISBN_10.matcher(shape).matches() && isIsbn10(digits) && !shape.matches("\\d{2,} \\d{2,}");
      case 12, 13, 14 -> shape.equals(digits) && isBarCode(digits);
      default -> false;
    };
  }

  private static boolean isYear(String group) {
    return YEAR.matcher(group).matches();
  }

  private static boolean isIsbn10(String digits) {
    int sum = 0;
    for (int i = 0; i < 10; i++) {
      sum += (10 - i) * (digits.charAt(i) - '0');
    }
    return sum % 11 == 0;
  }

  /** The check digit of UPC, EAN and ISBN-13. */
  private static boolean isBarCode(String digits) {
    int sum = 0;
    for (int i = 0; i < digits.length(); i++) {
      sum += (i % 2 == 0 ? 1 : 3) * (digits.charAt(digits.length() - 1 - i) - '0');
    }
    return sum % 10 == 0;
  }

  private static boolean passesLuhn(String digits) {
    int sum = 0;
    for (int i = 0; i < digits.length(); i++) {
      int value = (digits.charAt(digits.length() - 1 - i) - '0') << (i % 2);
      sum += value > 9 ? value - 9 : value;
    }
    return sum % 10 == 0;
  }

  private static List<String> groups(String number) {
    List<String> groups = new ArrayList<>();
    for (Matcher group = DIGITS.matcher(number); group.find(); ) {
      groups.add(group.group());
    }
    return groups;
  }
}
