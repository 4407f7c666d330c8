package dev.prefixmill.text;

import com.ibm.icu.lang.UCharacter;
import com.ibm.icu.lang.UProperty;
import com.ibm.icu.lang.UScript;

/**
 * Splits a key into words. A word is a run of letters and digits. It includes a trailing {@code +}
 * or {@code #}, an apostrophe between letters, and the signs within a number such as .5, 1,5 or
 * 1-1/2. A run in a script that is written without spaces is one word, separate from neighbours in
 * other scripts. Each emoji is a word.
 */
public final class WordTokenizer {
  /** The most words in a key. The array for {@link #split} needs twice this many elements. */
  public static final int MAX_WORDS = SurfaceForm.MAX_KEY_BYTES / 2 + 8;

  private static final byte SEPARATOR = 1;
  private static final byte SPACED = 2;
  private static final byte UNSPACED = 3;
  private static final byte EMOJI = 4;
  private static final byte MARK = 5;

  /** The class of each BMP character, or 0 until it is first asked for. */
  private static final byte[] CLASSES = new byte[1 << 16];

  private WordTokenizer() {}

  /** Writes the start and end of each word into {@code bounds}, and returns the number of words. */
  public static int split(byte[] key, int from, int to, int[] bounds) {
    int count = 0;
    int at = from;
    while (at < to) {
      if (key[at] == ' ') {
        at++;
        continue;
      }
      int start = at;
      if (isSmallLetter(key[at])) {
        // Most words are plain ASCII up to a space, and need none of the rules below.
        int end = at + 1;
        while (end < to && isSmallLetter(key[end])) {
          end++;
        }
        if (end == to || key[end] == ' ') {
          bounds[2 * count] = start;
          bounds[2 * count++ + 1] = end;
          at = end;
          continue;
        }
      }
      boolean isDecimal =
          key[at] == '.'
              && at + 1 < to
              && isDigit(key[at + 1])
              && (at == from || key[at - 1] == ' ');
      byte kind = isDecimal ? SPACED : classOf(Utf8.codePointAt(key, at));
      at += Utf8.width(key[at]);
      if (kind != SEPARATOR && kind != MARK) {
        while (at < to && continues(key, at, to, kind)) {
          at += Utf8.width(key[at]);
        }
        bounds[2 * count] = start;
        bounds[2 * count + 1] = at;
        count++;
      }
    }
    return count;
  }

  /** Whether a character is of a script that puts no spaces between words. */
  public static boolean isUnspaced(int codePoint) {
    return classOf(codePoint) == UNSPACED;
  }

  /** Whether any character of a text is of such a script. */
  public static boolean hasUnspaced(String text) {
    for (int at = 0; at < text.length(); at++) {
      if (text.charAt(at) > 0x7F && isUnspaced(text.codePointAt(at))) {
        return true;
      }
    }
    return false;
  }

  /** Whether a character is a letter, digit or mark of any script. */
  public static boolean isLetterOrDigit(int codePoint) {
    byte kind = classOf(codePoint);
    return kind != SEPARATOR && kind != EMOJI;
  }

  /** Tests for ASCII digits only, because folding converts the digits of every script to them. */
  public static boolean isDigit(int codePoint) {
    return codePoint >= '0' && codePoint <= '9';
  }

  private static boolean continues(byte[] key, int at, int to, byte kind) {
    int c = Utf8.codePointAt(key, at);
    byte next = classOf(c);
    if (next != SEPARATOR) {
      return next == MARK || (next == kind && kind != EMOJI && !isSign(key[at - 1]));
    }
    return kind == SPACED && c != ' ' && continuesOverSign(key, at, to, c);
  }

  private static boolean continuesOverSign(byte[] key, int at, int to, int c) {
    return isSign(c)
        || (c == '\'' && at + 1 < to && classOf(Utf8.codePointAt(key, at + 1)) == SPACED)
        || (at + 1 < to
            && isDigit(key[at - 1])
            && isDigit(key[at + 1])
            && (isNumberSign(c) || (c == '-' && startsFraction(key, at + 1, to))));
  }

  /** Whether a sign between two digits leaves them one number. */
  public static boolean isNumberSign(int c) {
    return c == '.' || c == ',' || c == '/';
  }

  private static boolean startsFraction(byte[] key, int from, int to) {
    int slash = from + (from + 1 < to && isDigit(key[from + 1]) ? 2 : 1);
    return slash + 1 < to && key[slash] == '/' && isDigit(key[slash + 1]);
  }

  /** Whether a word may go on after a sign, as "d'" and "1." do in "d'angelo" and "1.5". */
  public static boolean mayGoOnAfter(int last, int sign) {
    return sign == '\'' || (isDigit(last) && isNumberSign(sign));
  }

  private static boolean isSmallLetter(byte b) {
    return b >= 'a' && b <= 'z';
  }

  private static boolean isSign(int c) {
    return c == '+' || c == '#';
  }

  private static byte classOf(int c) {
    if (c >= 0x4E00 && c <= 0x9FFF) {
      return UNSPACED;
    }
    if (c > 0xFFFF) {
      return classify(c);
    }
    byte kind = CLASSES[c];
    if (kind == 0) {
      kind = classify(c);
      CLASSES[c] = kind;
    }
    return kind;
  }

  private static byte classify(int c) {
    if (c > Character.MAX_CODE_POINT) {
      return SEPARATOR;
    }
    if (CharacterFolder.isMark(c)
        || (c >= 0x1F3FB && c <= 0x1F3FF)) { // Skin tones attach like marks.
      return MARK;
    }
    if (!UCharacter.isLetterOrDigit(c)) {
      return c > 0xFF && UCharacter.hasBinaryProperty(c, UProperty.EMOJI) ? EMOJI : SEPARATOR;
    }
    return switch (UScript.getScript(c)) {
      case UScript.HAN,
          UScript.HIRAGANA,
          UScript.KATAKANA,
          UScript.THAI,
          UScript.LAO,
          UScript.KHMER,
          UScript.MYANMAR,
          UScript.TIBETAN ->
          UNSPACED;
      default -> c == 'ー' ? UNSPACED : SPACED;
    };
  }
}
