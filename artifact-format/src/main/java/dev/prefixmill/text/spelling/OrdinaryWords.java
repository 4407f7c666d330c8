package dev.prefixmill.text.spelling;

import dev.prefixmill.text.Utf8;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Objects;

/**
 * The everyday words of English, from SCOWL. A small log lacks most of them, which does not make
 * them slips. The list is searched as the sorted lines that it is, so it takes no time to load.
 */
public final class OrdinaryWords {
  private static final byte[] LINES = read();

  private OrdinaryWords() {}

  /** Takes a folded word. */
  public static boolean contains(String word) {
    byte[] wanted = Utf8.bytes(word);
    for (int low = 0, high = LINES.length; low < high; ) {
      int start = (low + high) >>> 1;
      while (start > low && LINES[start - 1] != '\n') {
        start--;
      }
      int end = start;
      while (LINES[end] != '\n') {
        end++;
      }
      int order = Arrays.compareUnsigned(LINES, start, end, wanted, 0, wanted.length);
      if (order == 0) {
        return true;
      }
      low = order < 0 ? end + 1 : low;
      high = order < 0 ? high : start;
    }
    return false;
  }

  private static byte[] read() {
    try (InputStream in = OrdinaryWords.class.getResourceAsStream("english.txt")) {
      return Objects.requireNonNull(in).readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
