package dev.prefixmill.text;

import com.ibm.icu.text.SpoofChecker;

/** Which characters can pass for which letters: those of other scripts, and digits and signs. */
final class LookAlikes {
  private static final String SUBSTITUTES = "0134578@$!9";
  private static final String LETTERS = "oieastbasig";

  /** The result of {@link #latin} for each BMP character, or 0 until it is first asked for. */
  private static final char[] LATIN = new char[1 << 16];

  private LookAlikes() {}

  /** The ASCII letter or digit that ICU's confusables give for a character, or else itself. */
  static int latin(int c) {
    if (c < 0x80 || c > 0xFFFF || WordTokenizer.isUnspaced(c)) {
      return c;
    }
    if (LATIN[c] == 0) {
      // A key is in lower case, but a Cyrillic letter was perhaps typed as a capital.
      int small = Confusables.ascii(c);
      int capital = Confusables.ascii(Character.toUpperCase(c));
      LATIN[c] = (char) (small != 0 ? small : capital != 0 ? capital : c);
    }
    return LATIN[c];
  }

  /** Whether a digit or sign is written for a letter, as 0 is for o. */
  static boolean substitutes(int c, int letter) {
    int at = SUBSTITUTES.indexOf(c);
    return at >= 0 && (LETTERS.charAt(at) == latin(letter) || (c == '1' && letter == 'l'));
  }

  /** A number that is equal for any two characters of which one may stand for the other. */
  static int skeleton(int c) {
    int latin = latin(c);
    int at = latin <= '@' ? SUBSTITUTES.indexOf(latin) : -1;
    // 1 stands for both i and l, and a plural turns y into i.
    return at >= 0 ? LETTERS.charAt(at) : latin == 'l' || latin == 'y' ? 'i' : latin;
  }

  /** Loads ICU's table only when a key needs it. */
  private static final class Confusables {
    private static final SpoofChecker CHECKER = new SpoofChecker.Builder().build();

    static int ascii(int c) {
      String skeleton = CHECKER.getSkeleton(Character.toString(c));
      char first = skeleton.length() == 1 ? skeleton.charAt(0) : 0;
      return first < 0x80 && Character.isLetterOrDigit(first) ? Character.toLowerCase(first) : 0;
    }
  }
}
