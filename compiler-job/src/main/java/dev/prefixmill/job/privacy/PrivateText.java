package dev.prefixmill.job.privacy;

import dev.prefixmill.text.Folding;
import dev.prefixmill.text.safety.PrivacySign;
import org.jspecify.annotations.Nullable;

/**
 * The kinds of text that are never counted, published or printed, however many people type them.
 */
public enum PrivateText {
  PERSONAL_DATA("personal data, such as an e-mail address, a phone number, an account or an id"),
  SECRET("a secret, such as a password, a key, a hash or a link with parameters");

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

  /** The same, for a caller that has folded the text. */
  public static @Nullable PrivateText in(String text, String key) {
    return switch (PrivacySign.in(text, key)) {
      case NONE -> null;
      // A German IBAN looks like a hash.
      case SECRET -> PersonalData.hasIban(key) ? PERSONAL_DATA : SECRET;
      case EMAIL_ADDRESS -> PERSONAL_DATA;
      case LONG_NUMBER -> PersonalData.hasNumber(key) ? PERSONAL_DATA : null;
    };
  }
}
