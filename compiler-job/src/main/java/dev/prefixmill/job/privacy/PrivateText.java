package dev.prefixmill.job.privacy;

import dev.prefixmill.text.Folding;
import dev.prefixmill.text.WordTokenizer;
import org.jspecify.annotations.Nullable;

/**
 * The kinds of text that are never counted, published or printed, however many people type them.
 */
public enum PrivateText {
  PERSONAL_DATA("personal data, such as an e-mail address or a phone, account or identity number"),
  SECRET("a secret, such as a password, a key, a hash or a link with parameters");

  /** No id or phone number has fewer digits, except those that are mostly letters. */
  private static final int LEAST_DIGITS = 6;

  private static final int LEAST_DIGITS_IN_A_CODE = 4;
  private static final int SHORTEST_CODE = 10;

  private final String description;

  PrivateText(String description) {
    this.description = description;
  }

  public String description() {
    return description;
  }

  /** What a text holds, or null if it is not private. */
  public static @Nullable PrivateText in(String text) {
    return in(text, Folding.WITHOUT_ACCENTS.key(text));
  }

  /**
   * The same, for a caller that has folded the text. Folding gives the digits of every script, and
   * wide signs and dashes, their ASCII forms. Nearly every query costs only one pass over them.
   */
  public static @Nullable PrivateText in(String text, String key) {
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
    boolean mayHaveNumber = mostDigits >= LEAST_DIGITS || code;
    if (((signs || mostDigits > 0) && Secrets.hasLabelledSecret(key))
        || (signs && mostDigits > 0 && Secrets.endsInPassword(text))
        || (token && Secrets.hasToken(text, key))) {
      return PersonalData.hasIban(key) ? PERSONAL_DATA : SECRET; // A German IBAN looks like a hash.
    }
    return (at && PersonalData.hasEmailAddress(key))
            || (mayHaveNumber && PersonalData.hasNumber(key))
        ? PERSONAL_DATA
        : null;
  }
}
