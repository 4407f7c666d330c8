package dev.prefixmill.text;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Detects e-mail addresses, phone numbers and card numbers by pattern. Model numbers, years, dates,
 * ISBNs and bar codes are allowed. The manual's page on safety lists the patterns.
 */
public final class PersonalData {
  /**
   * A well-known webmail domain counts even with spaces around the @ or without its top-level
   * domain.
   */
  private static final Pattern EMAIL =
      Pattern.compile(
          "[\\p{L}\\p{M}\\d_+.-](?:@|%40|\\s?[(\\[]at[)\\]]\\s?)[\\p{L}\\d][\\p{L}\\p{M}\\d-]*+"
              + "(?:\\.[\\p{L}\\d-]++)*?\\.(?!(?:png|jpe?g|gif|svg|webp)\\b)\\p{L}{2}"
              + "|[\\p{L}\\d_] ?@ ?(?:gmail|hotmail|yahoo|outlook|icloud|aol|gmx|qq|proton)");

  /**
   * These are replaced by a separator first, so that they do not merge with the numbers around
   * them.
   */
  private static final Pattern DATE_OR_TIME =
      Pattern.compile(
          "(?<!\\d|\\d[-./])(?:"
              + "[0-3]?\\d([-./ ])[0-3]?\\d\\1(?:19|20)\\d\\d" // a date, year last
              + "|(?:19|20)\\d\\d([-./ ])[01]?\\d\\2[0-3]?\\d" // a date, year first
              + "|\\d{1,2}:\\d\\d" // a time of day
              + ")(?!\\d|[-./]\\d)");

  private static final Pattern NUMBER =
      Pattern.compile("(?:\\(?\\+ ?)?\\(?\\d++(?:(?:\\)? ?[-./] ?\\(?|\\) ?\\(?| ?\\(| )\\d++)*+");

  private static final Pattern PHONE_LABEL =
      Pattern.compile(
          "(?:\\b(?:call|phone|tel|telephone|telefon[oe]?|fax|whatsapp|sms)(?: me| number| no)?"
              + "|电话|電話|手机号)[ .:#]*$");

  private static final Pattern PRODUCT_LABEL =
      Pattern.compile(
          "\\b(?:isbn(?:-?1[03])?|ean|upc|gtin|sku|model|part|item|p/n)(?: number| no)?[ .:#]*$");

  /** Digits that touch a short code, as in "sm-1234567890", are part of a model number. */
  private static final Pattern MODEL_BEFORE = Pattern.compile("(?<![a-z])[a-z]{1,3}-?$");

  /**
   * Digits that a short code follows are also part of a model number, unless the code is a phone
   * extension.
   */
  private static final Pattern MODEL_AFTER =
      Pattern.compile("(?!(?:x|ext)\\d)-?[a-z]{1,3}(?![a-z])");

  private static final int MIN_DIGITS = 7;

  private PersonalData() {}

  public static boolean foundIn(String text) {
    if (!mayContainAny(text)) {
      return false;
    }
    // Folding gives the digits of every script, and wide signs and dashes, their ASCII forms.
    String key = Folding.WITHOUT_ACCENTS.key(text);
    if (EMAIL.matcher(key).find()) {
      return true;
    }
    String rest = DATE_OR_TIME.matcher(key).replaceAll(";");
    for (Matcher number = NUMBER.matcher(rest); number.find(); ) {
      if (isPersonal(rest, number)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isPersonal(String text, Matcher number) {
    String before = text.substring(0, number.start());
    DigitGroups groups = DigitGroups.of(number.group());
    if (groups.containsCard()) {
      return true;
    }
    if (PRODUCT_LABEL.matcher(before).find()) {
      return false;
    }
    if (PHONE_LABEL.matcher(before).find() && groups.couldBeDialled()) {
      return true;
    }
    return groups.containsPhone(
        WordTokenizer.isDigit(number.group().charAt(0)) && MODEL_BEFORE.matcher(before).find(),
        MODEL_AFTER.matcher(text.substring(number.end())).lookingAt());
  }

  /**
   * A cheap pre-check. Nearly every query fails it, and so costs only one pass over its characters.
   */
  private static boolean mayContainAny(String text) {
    int digits = 0;
    for (int i = 0; i < text.length(); ) {
      int c = text.codePointAt(i);
      i += Character.charCount(c);
      if (c == '@' || c == '＠' || c == '﹫' || c == '%' || c == '(' || c == '[') {
        return true;
      }
      if (Character.isDigit(c)) {
        digits++;
      }
    }
    return digits >= MIN_DIGITS;
  }
}
