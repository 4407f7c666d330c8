package dev.prefixmill.shard;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/**
 * Encodes a query's surface form as an edit script against its key, which usually takes only a few
 * bytes. Each step is one byte: two bits of action and six bits of count. Whatever remains of the
 * key after the last step is copied.
 */
final class SurfaceFormDiff {
  private static final int INSERT = 0;
  private static final int COPY = 1 << 6;
  private static final int COPY_THEN_CAPITAL = 2 << 6;
  private static final int SKIP = 3 << 6;
  private static final int MAX_COUNT = 63;

  /** How far, in bytes, to look for the place where key and text agree again. */
  private static final int MAX_RESYNC_BYTES = 12;

  private SurfaceFormDiff() {}

  /**
   * Returns the steps that turn a key into a text, or none if they are equal. No step is a zero
   * byte.
   */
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
      int resync = resync(key, k, text, t);
      int skipped = resync < 0 ? key.length - k : resync >> 8;
      repeat(steps, SKIP, skipped);
      k += skipped;
      for (int end = resync < 0 ? text.length : t + (resync & 0xFF); t < end; ) {
        int count = Math.min(MAX_COUNT, end - t);
        steps.write(INSERT | count);
        steps.write(text, t, count);
        t += count;
      }
    }
  }

  /**
   * Applies the steps in {@code bytes}, which follow the key and one separator byte. Writes the
   * text after the steps, and returns where it ends.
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

  /**
   * Finds the nearest point at which key and text agree again for three bytes. Returns {@code
   * keyBytesToSkip << 8 | textBytesToInsert}, or -1.
   */
  private static int resync(byte[] key, int k, byte[] text, int t) {
    for (int distance = 1; distance <= MAX_RESYNC_BYTES; distance++) {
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

  /**
   * Whether two positions hold the same byte apart from ASCII case, or are equally far past the
   * end.
   */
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
