package dev.prefixmill.shard;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/**
 * The shown spelling of a query, stored as its difference from the key. Each step is a byte of two
 * bits of action and six of count; whatever is left of the key after the last step is copied.
 */
final class SurfaceFormDiff {
  private static final int INSERT = 0;
  private static final int COPY = 1 << 6;
  private static final int COPY_THEN_CAPITAL = 2 << 6;
  private static final int SKIP = 3 << 6;
  private static final int MAX_COUNT = 63;

  /** How far, in bytes, to look for the place where key and text agree again. */
  private static final int REACH = 12;

  private SurfaceFormDiff() {}

  /** The steps from a key to a text; none if they are equal. No step is a zero byte. */
  static byte[] between(byte[] key, byte[] text) {
    ByteArrayOutputStream steps = new ByteArrayOutputStream();
    int k = 0;
    int t = 0;
    while (true) {
      int same = Arrays.mismatch(key, k, key.length, text, t, text.length);
      if (same < 0) {
        return steps.toByteArray();
      }
      k += same;
      t += same;
      if (agree(key, k, text, t) && k < key.length) {
        repeat(steps, COPY, same - same % MAX_COUNT);
        steps.write(COPY_THEN_CAPITAL | same % MAX_COUNT);
        k++;
        t++;
        continue;
      }
      repeat(steps, COPY, same);
      int gap = gap(key, k, text, t);
      int skipped = gap < 0 ? key.length - k : gap >> 8;
      repeat(steps, SKIP, skipped);
      k += skipped;
      for (int end = gap < 0 ? text.length : t + (gap & 0xFF); t < end; ) {
        int count = Math.min(MAX_COUNT, end - t);
        steps.write(INSERT | count);
        steps.write(text, t, count);
        t += count;
      }
    }
  }

  /**
   * Applies the steps that follow a key and a separator in {@code bytes}, writes the text after
   * them, and returns where it ends.
   */
  static int apply(byte[] bytes, int keyStart, int keyEnd, int stepsEnd) {
    int k = keyStart;
    int out = stepsEnd;
    for (int at = keyEnd + 1; at < stepsEnd; ) {
      int action = bytes[at] & 0xC0;
      int count = bytes[at++] & MAX_COUNT;
      if (action == INSERT) {
        System.arraycopy(bytes, at, bytes, out, count);
        at += count;
        out += count;
      } else if (action == SKIP) {
        k += count;
      } else {
        System.arraycopy(bytes, k, bytes, out, count);
        k += count;
        out += count;
        if (action == COPY_THEN_CAPITAL) {
          bytes[out++] = (byte) (bytes[k++] - 32);
        }
      }
    }
    System.arraycopy(bytes, k, bytes, out, keyEnd - k);
    return out + keyEnd - k;
  }

  /** The nearest place where both go on alike, as key bytes << 8 | text bytes to pass; or -1. */
  private static int gap(byte[] key, int k, byte[] text, int t) {
    for (int distance = 1; distance <= REACH; distance++) {
      for (int skipped = 0; skipped <= distance; skipped++) {
        int keyAt = k + skipped;
        int textAt = t + distance - skipped;
        if (keyAt <= key.length
            && agree(key, keyAt, text, textAt)
            && agree(key, keyAt + 1, text, textAt + 1)
            && agree(key, keyAt + 2, text, textAt + 2)) {
          return skipped << 8 | (distance - skipped);
        }
      }
    }
    return -1;
  }

  /** Whether two places hold the same byte but for ASCII case, or are equally far past the end. */
  private static boolean agree(byte[] key, int k, byte[] text, int t) {
    if (k >= key.length || t >= text.length) {
      return k - key.length == t - text.length;
    }
    return key[k] == text[t] || (key[k] >= 'a' && key[k] <= 'z' && text[t] == key[k] - 32);
  }

  private static void repeat(ByteArrayOutputStream steps, int action, int total) {
    for (int left = total; left > 0; left -= MAX_COUNT) {
      steps.write(action | Math.min(left, MAX_COUNT));
    }
  }
}
