package dev.prefixmill.text.safety;

import dev.prefixmill.text.WordTokenizer;

/**
 * What shows that a text may be private. Telling a phone number from a model number takes large
 * libraries. So the jobs look closer at a long number, while a lookup just composes nothing onto
 * one.
 */
public enum PrivacySign {
  NONE,
  SECRET,
  EMAIL_ADDRESS,
  LONG_NUMBER;

  /** No id or phone number has fewer digits, except those that are mostly letters. */
  private static final int LEAST_DIGITS = 6;

  private static final int LEAST_DIGITS_IN_A_CODE = 4;
  private static final int SHORTEST_CODE = 10;

  /**
   * Folding gives the digits of every script, and wide signs and dashes, their ASCII forms in the
   * key. Nearly every text costs only one pass over that.
   */
  public static PrivacySign in(String text, String key) {
    int digits = 0; // In this number, which may have separators.
    int mostDigits = 0;
    int run = 0;
    int digitsInRun = 0;
    boolean code = false;
    boolean token = false;
    boolean signs = false;
    boolean at = false;
    for (int i = 0; i < key.length(); i++) {
      char c = key.charAt(i);
      if (c == ' ' || c > '~') {
        run = 0;
        digitsInRun = 0;
        at |= key.startsWith(" at ", i);
        continue;
      }
      if (WordTokenizer.isDigit(c)) {
        mostDigits = Math.max(mostDigits, ++digits);
        digitsInRun++;
      } else if (c >= 'a' && c <= 'z') {
        digits = 0;
      } else {
        signs = true;
        at |= "@%([{<".indexOf(c) >= 0;
      }
      run++;
      code |= run >= SHORTEST_CODE && digitsInRun >= LEAST_DIGITS_IN_A_CODE;
      token |= run >= Secrets.SHORTEST_TOKEN;
    }
    if (((signs || mostDigits > 0) && Secrets.hasLabelledSecret(key))
        || (signs && mostDigits > 0 && Passwords.foundIn(text))
        || (token && Secrets.hasToken(text, key))) {
      return SECRET;
    }
    if (at && EmailAddresses.foundIn(key)) {
      return EMAIL_ADDRESS;
    }
    return mostDigits >= LEAST_DIGITS || code ? LONG_NUMBER : NONE;
  }
}
