package dev.prefixmill.job.privacy;

import dev.prefixmill.text.WordTokenizer;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.validator.routines.IBANValidator;

/**
 * Detects phone numbers, cards, bank accounts and national ids. Model numbers, years, dates, ISBNs
 * and bar codes are allowed. The manual's page on safety has examples.
 */
final class PersonalData {
  private static final Pattern IBAN_START =
      Pattern.compile("[a-z]{2} ?\\d\\d(?=(?:[ -]?[a-z\\d]){11})");
  private static final int LONGEST_IBAN = 34;

  /** These are replaced by a separator first, so that they merge with no number beside them. */
  private static final Pattern DATE_OR_TIME =
      Pattern.compile(
          "(?<!\\d|\\d[-./])(?:"
              + "[0-3]?\\d([-./ ])[0-3]?\\d\\1(?:19|20)\\d\\d" // a date, year last
              + "|(?:19|20)\\d\\d([-./ ])[01]?\\d\\2[0-3]?\\d" // a date, year first
              + "|\\d{1,2}:\\d\\d" // a time of day
              + ")(?!\\d|[-./]\\d)");

  private static final Pattern NUMBER =
      Pattern.compile("(?:\\(?\\+ ?)?\\(?\\d++(?:(?:\\)? ?[-./] ?\\(?|\\) ?\\(?| ?\\(| )\\d++)*+");

  private static final String PHONE_WORDS =
      "(?:\\b(?:call|phone|tel|telephone|telefon[oe]?|fax|whatsapp|sms)(?: me| number| no)?"
          + "|电话|電話|手机号)[ .:#]*";

  private static final Pattern PHONE_LABEL = Pattern.compile(PHONE_WORDS + "$");
  private static final Pattern LABELLED_PHONE = Pattern.compile(PHONE_WORDS + "[(+\\d]");

  private static final Pattern PRODUCT_LABEL =
      Pattern.compile(
          "\\b(?:isbn(?:-?1[03])?|ean|upc|gtin|sku|model|part|item|p/n)(?: number| no)?[ .:#]*$");

  /** Digits that touch a short code, as in "sm-1234567890", are part of a model number. */
  private static final Pattern MODEL_BEFORE = Pattern.compile("(?<![a-z])[a-z]{1,3}-?$");

  /** So are digits that a short code follows, unless the code is a phone extension. */
  private static final Pattern MODEL_AFTER =
      Pattern.compile("(?!(?:x|ext)\\d)-?[a-z]{1,3}(?![a-z])");

  private PersonalData() {}

  static boolean hasNumber(String key) {
    if (hasIban(key) || NationalIds.foundIn(key)) {
      return true;
    }
    String rest = DATE_OR_TIME.matcher(key).replaceAll(";");
    for (Matcher number = NUMBER.matcher(rest); number.find(); ) {
      if (number.end() - number.start() >= DigitGroups.LEAST_DIALLED && isPersonal(rest, number)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a word such as "call" stands before a number. */
  static boolean hasPhoneLabel(String key) {
    return LABELLED_PHONE.matcher(key).find();
  }

  /** The country fixes an IBAN's length, so each length is tried, and words may follow it. */
  static boolean hasIban(String key) {
    for (Matcher start = IBAN_START.matcher(key); start.find(); ) {
      String code = key.substring(start.start()).replaceAll("[ -]", "").toUpperCase(Locale.ROOT);
      for (int length = Math.min(LONGEST_IBAN, code.length()); length >= 15; length--) {
        if (IBANValidator.getInstance().isValid(code.substring(0, length))) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isPersonal(String text, Matcher number) {
    String before = text.substring(0, number.start());
    DigitGroups groups = DigitGroups.of(number.group());
    if (groups.containsCard() || (PHONE_LABEL.matcher(before).find() && groups.couldBeDialled())) {
      return true;
    }
    // A label such as "part" vouches for a run of digits, but not for one laid out as a phone's.
    if (PRODUCT_LABEL.matcher(before).find() && groups.isOneRun()) {
      return false;
    }
    return groups.containsPhone(
        WordTokenizer.isDigit(number.group().charAt(0)) && MODEL_BEFORE.matcher(before).find(),
        MODEL_AFTER.matcher(text.substring(number.end())).lookingAt());
  }
}
