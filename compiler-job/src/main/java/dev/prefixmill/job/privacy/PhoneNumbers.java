package dev.prefixmill.job.privacy;

import com.google.i18n.phonenumbers.NumberParseException;
import com.google.i18n.phonenumbers.PhoneNumberUtil;
import com.google.i18n.phonenumbers.PhoneNumberUtil.ValidationResult;
import com.google.i18n.phonenumbers.Phonemetadata.NumberFormat;
import com.google.i18n.phonenumbers.Phonemetadata.PhoneMetadata;
import com.google.i18n.phonenumbers.Phonemetadata.PhoneNumberDesc;
import com.google.i18n.phonenumbers.metadata.DefaultMetadataDependenciesProvider;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Recognises phone numbers by libphonenumber's numbering plans. A query names no country, so a
 * national number is tried under every plan. The plans' patterns are compiled here, once, because
 * the library caches a hundred and would compile them again for each number.
 */
final class PhoneNumbers {
  /**
   * Almost any digits are a number somewhere. So a short number, or one in groups with no prefix,
   * is tried only in these countries, which have the most people online or no national prefix.
   */
  private static final Set<String> MAIN_REGIONS =
      Set.of(
          "US CN IN BR RU MX ID JP DE GB FR IT ES TR PL PT SG HK KR VN PH NG EG PK BD IR CO"
              .split(" ", -1));

  private static final int LONG_NUMBER = 10;

  /** One way of grouping a country's numbers. */
  private record Layout(Pattern groups, Pattern start, boolean needsPrefix) {
    static Layout of(NumberFormat format) {
      int starts = format.getLeadingDigitsPatternCount();
      String rule = format.getNationalPrefixFormattingRule();
      return new Layout(
          Pattern.compile(format.getPattern()),
          Pattern.compile(starts == 0 ? "" : format.getLeadingDigitsPattern(starts - 1)),
          !rule.replace("$1", "").matches("\\D*")
              && !format.getNationalPrefixOptionalWhenFormatting());
    }
  }

  /** One country's numbers. Bit n of {@code lengths} is set if some have n digits. */
  private record Plan(
      String code,
      String trunk,
      boolean main,
      int lengths,
      Pattern mobile,
      Pattern any,
      List<Layout> layouts) {
    static Plan of(String region) {
      PhoneMetadata plan =
          DefaultMetadataDependenciesProvider.getInstance()
              .getPhoneNumberMetadataSource()
              .getMetadataForRegion(region);
      return new Plan(
          Integer.toString(plan.getCountryCode()),
          plan.getNationalPrefix(),
          MAIN_REGIONS.contains(region),
          plan.getGeneralDesc().getPossibleLengthList().stream().mapToInt(n -> 1 << n).sum(),
          anyOf(plan.getMobile()),
          anyOf(plan.getMobile(), plan.getFixedLine(), plan.getTollFree(), plan.getVoip()),
          plan.getNumberFormatList().stream().map(Layout::of).toList());
    }

    private static Pattern anyOf(PhoneNumberDesc... kinds) {
      return Pattern.compile(
          Stream.of(kinds)
              .map(PhoneNumberDesc::getNationalNumberPattern)
              .collect(Collectors.joining("|")));
    }
  }

  /** Loaded only when a log has a long number. */
  private static final class Plans {
    static final List<Plan> ALL =
        PhoneNumberUtil.getInstance().getSupportedRegions().stream()
            .map(Plan::of)
            .sorted(Comparator.comparing(plan -> !plan.main()))
            .toList();
  }

  private PhoneNumbers() {}

  /** Whether some digits are a country's code and a number of a length that it uses. */
  static boolean isInternational(String digits) {
    PhoneNumberUtil phones = PhoneNumberUtil.getInstance();
    try {
      return phones.isPossibleNumberWithReason(phones.parse("+" + digits, "ZZ"))
          == ValidationResult.IS_POSSIBLE;
    } catch (NumberParseException e) {
      return false;
    }
  }

  /** Whether groups of digits are a number as the people of some country write it. */
  static boolean isNational(List<String> groups) {
    String digits = String.join("", groups);
    // Bit n is set if a group starts n digits before the end.
    int cuts = 0;
    for (int i = groups.size() - 1, length = 0; i > 0; i--) {
      length += groups.get(i).length();
      cuts |= 1 << length;
    }
    for (Plan plan : Plans.ALL) {
      if (fits(plan, "", digits, cuts)
          || (!plan.trunk().isEmpty() && fits(plan, plan.trunk(), digits, cuts))
          || (digits.length() > LONG_NUMBER && fits(plan, plan.code(), digits, cuts))) {
        return true;
      }
    }
    return false;
  }

  private static boolean fits(Plan plan, String prefix, String digits, int cuts) {
    int length = digits.length() - prefix.length();
    if ((plan.lengths() >> length & 1) == 0 || !digits.startsWith(prefix)) {
      return false;
    }
    String number = digits.substring(prefix.length());
    boolean isLong = digits.length() >= LONG_NUMBER;
    if (prefix.equals("0")) {
      // Few other numbers start with a zero, so any grouping will do, except into single digits.
      return length >= 8
          && (cuts & (cuts << 1 | 2) & ~(1 << length)) == 0
          && plan.any().matcher(number).matches();
    }
    if (cuts == 0 && isLong && plan.mobile().matcher(number).matches()) {
      return true;
    }
    if (!plan.main() && (prefix.isEmpty() || !isLong)) {
      return false;
    }
    for (Layout layout : plan.layouts()) {
      Matcher groups = layout.groups().matcher(number);
      if (layout.start().matcher(number).lookingAt() && groups.matches()) {
        int usual = 0;
        for (int i = 1; i < groups.groupCount(); i++) {
          usual |= 1 << (length - groups.end(i));
        }
        int typed = cuts & ~(1 << length);
        boolean mobile = plan.mobile().matcher(number).matches();
        if (!isLong) {
          return mobile
              && (typed == usual
                  || (cuts == 0 && length == LONG_NUMBER - 1 && !layout.needsPrefix()));
        }
        boolean complete = !prefix.isEmpty() || !layout.needsPrefix();
        // The full layout or the country's code is evidence enough, even for a number not yet given
        // out.
        boolean evident =
            (typed == usual && Integer.bitCount(usual) > 1) || (cuts == 0 && prefix.length() > 1);
        return (plan.main() && complete && evident)
            || ((typed & ~usual) == 0
                && (mobile || (complete && plan.any().matcher(number).matches())));
      }
    }
    return false;
  }
}
