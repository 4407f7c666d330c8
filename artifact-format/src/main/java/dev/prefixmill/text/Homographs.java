package dev.prefixmill.text;

/**
 * The keys of queries that fold alike but are different words, as "sång" and "säng" are. The
 * commonest has the plain key, and each further one has one more mark after it. Folding never gives
 * that mark, and it ends a word, so every search finds them all.
 */
public final class Homographs {
  private static final char MARK = '`';

  private Homographs() {}

  /** What follows the key of the homograph in some place, from 0. */
  public static String marks(int place) {
    return String.valueOf(MARK).repeat(place);
  }

  public static boolean isMark(byte last) {
    return last == MARK;
  }

  /** Where a key ends without its marks. */
  public static int plainEnd(byte[] key, int from, int to) {
    int end = to;
    while (end > from && isMark(key[end - 1])) {
      end--;
    }
    return end;
  }

  public static String plain(String key) {
    int end = key.indexOf(MARK);
    return end < 0 ? key : key.substring(0, end);
  }
}
