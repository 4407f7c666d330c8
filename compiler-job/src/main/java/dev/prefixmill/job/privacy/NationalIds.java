package dev.prefixmill.job.privacy;

import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.validator.routines.checkdigit.LuhnCheckDigit;
import org.apache.commons.validator.routines.checkdigit.VerhoeffCheckDigit;

/** Recognises the common national identity and tax numbers, by their shapes and check digits. */
final class NationalIds {
  private static final String MONTH_AND_DAY = "(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\\d|3[01])";
  private static final Pattern SEPARATOR = Pattern.compile("[ ./-]");

  /** The check is given the id without its separators. */
  private record Scheme(Pattern shape, Predicate<String> check) {}

  private static final List<Scheme> SCHEMES =
      List.of(
          // United States: social security number
          scheme(
              "\\d{3}-\\d\\d-\\d{4}|(?:ssn|social security)\\D{0,10}\\d{3} ?\\d\\d ?\\d{4}",
              id -> true),
          scheme("(?!000|666|9)\\d{3} (?!00)\\d\\d (?!19|20|\\d\\d00)\\d{4}", id -> true),
          // United Kingdom: national insurance number
          scheme(
              "[a-ceghj-pr-tw-z][a-ceghj-npr-tw-z]( ?)\\d\\d(?:\\1\\d\\d){2}\\1[a-d]", id -> true),
          scheme("[a-ceghj-pr-tw-z][a-ceghj-npr-tw-z] \\d{6} [a-d]", id -> true),
          // Canada: social insurance number
          scheme("\\d{3}([ -])\\d{3}\\1\\d{3}(?<!00)", NationalIds::passesLuhn),
          // Spain: DNI and NIE
          scheme("(?:\\d\\d\\.?\\d{3}\\.?\\d{3}|[xyz]-?\\d{7})[ -]?[a-z]", NationalIds::isDni),
          // Brazil: CPF
          scheme("\\d{3}[. ]?\\d{3}[. ]?\\d{3}[- ]?\\d\\d", NationalIds::isCpf),
          // China: resident identity card
          scheme(
              "[1-9]\\d{5} ?(?:19|20)\\d\\d" + MONTH_AND_DAY + " ?\\d{3}[\\dx]",
              NationalIds::isResidentId),
          // India: Aadhaar and PAN
          scheme("[2-9]\\d{3}([ -]?)\\d{4}\\1\\d{4}", NationalIds::isAadhaar),
          scheme("[a-z]{3}p[a-z]\\d{4}[a-z]", id -> true),
          // France: social security number
          scheme("[12] ?\\d\\d ?[01]\\d ?\\d\\d ?\\d{3} ?\\d{3} ?\\d\\d", NationalIds::isNir),
          // Italy: codice fiscale
          scheme("[a-z]{6}\\d\\d[a-ehlmprst]\\d\\d[a-z]\\d{3}[a-z]", id -> true),
          // Mexico: CURP
          scheme("[a-z]{4}\\d\\d" + MONTH_AND_DAY + "[hm][a-z]{5}[a-z\\d]\\d", id -> true),
          // South Korea: resident registration number
          scheme("\\d\\d" + MONTH_AND_DAY + "-[1-8]\\d{6}", id -> true),
          // Sweden: personnummer
          scheme(
              "(?:19|20)?\\d\\d" + MONTH_AND_DAY + "-\\d{4}",
              id -> passesLuhn(id.substring(id.length() - 10))),
          // South Africa: identity number
          scheme("\\d\\d" + MONTH_AND_DAY + "\\d{4}[01][89]\\d", NationalIds::passesLuhn),
          // Poland: PESEL
          scheme(
              "\\d\\d[0-3]\\d[0-3]\\d{6}",
              id -> weighted(id, 1, 3, 7, 9, 1, 3, 7, 9, 1, 3, 1) % 10 == 0));

  private NationalIds() {}

  static boolean foundIn(String key) {
    for (Scheme scheme : SCHEMES) {
      for (Matcher id = scheme.shape().matcher(key); id.find(); ) {
        if (scheme.check().test(SEPARATOR.matcher(id.group()).replaceAll(""))) {
          return true;
        }
      }
    }
    return false;
  }

  /** An id stands alone, and is not a part of a longer code. */
  private static Scheme scheme(String shape, Predicate<String> check) {
    return new Scheme(
        Pattern.compile("(?<![a-z\\d]|\\d[.-])(?:" + shape + ")(?![a-z\\d]|[.-]\\d)"), check);
  }

  private static boolean passesLuhn(String id) {
    return LuhnCheckDigit.LUHN_CHECK_DIGIT.isValid(id);
  }

  private static boolean isDni(String id) {
    String digits = id.substring(0, 8).replace('x', '0').replace('y', '1').replace('z', '2');
    return "trwagmyfpdxbnjzsqvhlcke".charAt(Integer.parseInt(digits) % 23) == id.charAt(8);
  }

  private static boolean isCpf(String id) {
    return id.chars().distinct().count() > 1
        && weighted(id, 10, 9, 8, 7, 6, 5, 4, 3, 2) * 10 % 11 % 10 == id.charAt(9) - '0'
        && weighted(id, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2) * 10 % 11 % 10 == id.charAt(10) - '0';
  }

  /** ISO 7064, MOD 11-2. */
  private static boolean isResidentId(String id) {
    int sum = weighted(id, 7, 9, 10, 5, 8, 4, 2, 1, 6, 3, 7, 9, 10, 5, 8, 4, 2);
    return "10x98765432".charAt(sum % 11) == id.charAt(17);
  }

  /** One list in ten of three years or three round model numbers passes the check by chance. */
  private static boolean isAadhaar(String id) {
    return !id.matches("(?:\\d{3}0){3}|(?:\\d{4})?(?:(?:19|20)\\d\\d){2,3}")
        && VerhoeffCheckDigit.VERHOEFF_CHECK_DIGIT.isValid(id);
  }

  private static boolean isNir(String id) {
    return 97 - Long.parseLong(id.substring(0, 13)) % 97 == Integer.parseInt(id.substring(13));
  }

  private static int weighted(String digits, int... weights) {
    return IntStream.range(0, weights.length).map(i -> weights[i] * (digits.charAt(i) - '0')).sum();
  }
}
