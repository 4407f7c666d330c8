package dev.prefixmill.text;

import com.ibm.icu.text.Normalizer2;

/**
 * The surface form of a query is the text that is shown, as opposed to its folded key. This class
 * cleans it and limits its length.
 */
public final class SurfaceForm {
  /** The most code points in a query or in typed text. */
  public static final int MAX_CHARACTERS = 200;

  /**
   * The most UTF-8 bytes in a key. Folding can lengthen text, because it decomposes Hangul and
   * ligatures.
   */
  public static final int MAX_KEY_BYTES = 2000;

  private SurfaceForm() {}

  /**
   * Makes text fit to show: composed (NFC), trimmed, single-spaced, and without control characters,
   * direction overrides, lone surrogates or padding that cannot be seen. Joiners stay, because
   * emoji and Persian are drawn with them.
   */
  public static String clean(String raw) {
    if (isCleanAscii(raw)) {
      return raw;
    }
    StringBuilder out = new StringBuilder(raw.length());
    boolean spaceDue = false;
    for (int i = 0; i < raw.length(); ) {
      int c = raw.codePointAt(i);
      i += Character.charCount(c);
      if (isSpace(c)) {
        spaceDue = !out.isEmpty();
      } else if (!isInvisible(c)) {
        if (spaceDue) {
          out.append(' ');
          spaceDue = false;
        }
        out.appendCodePoint(c);
      }
    }
    return Normalizer2.getNFCInstance().normalize(out);
  }

  /** Whether a cleaned text and its key are within the limits, and the key is not empty. */
  public static boolean fits(String text, String key) {
    return !key.isEmpty()
        && (text.length() <= MAX_CHARACTERS
            || text.codePointCount(0, text.length()) <= MAX_CHARACTERS)
        && (key.length() * 3 <= MAX_KEY_BYTES || Utf8.length(key) <= MAX_KEY_BYTES);
  }

  /** Unicode's White_Space, spelled out so that it does not depend on the JDK. */
  static boolean isSpace(int c) {
    return switch (c) {
      case ' ',
          '\t',
          '\n',
          0x0B,
          '\f',
          '\r',
          0x85,
          0xA0,
          0x1680,
          0x2028,
          0x2029,
          0x202F,
          0x205F,
          0x3000 ->
          true;
      default -> c >= 0x2000 && c <= 0x200A;
    };
  }

  static boolean isInvisible(int c) {
    return c < 0x20
        || (c >= 0x7F && c <= 0x9F)
        || c == 0xAD // soft hyphen
        || c == 0x61C // Arabic letter mark
        || c == 0x200B // zero-width space
        || c == 0x200E
        || c == 0x200F
        || (c >= 0x202A && c <= 0x202E) // embeddings and overrides
        || (c >= 0x2060 && c <= 0x206F) // word joiner, invisible operators, isolates
        || (c >= 0xD800 && c <= 0xDFFF)
        || c == 0xFEFF
        || c == 0xFFFE
        || c == 0xFFFF;
  }

  private static boolean isCleanAscii(String text) {
    char previous = ' ';
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c > '~' || (c == ' ' && previous == ' ')) {
        return false;
      }
      previous = c;
    }
    return previous != ' ';
  }
}
