package dev.prefixmill.suggest.index;

import dev.prefixmill.store.ShardFile;
import dev.prefixmill.text.Utf8;
import java.util.Arrays;
import java.util.List;

/**
 * The lower bounds of consecutive ranges of keys, such as shards. Every key of a range is below the
 * next bound.
 */
final class KeyBounds {
  private final byte[][] starts;

  KeyBounds(List<ShardFile> files) {
    starts = files.stream().map(file -> Utf8.bytes(file.from())).toArray(byte[][]::new);
  }

  /** Finds the first range that can hold a key with this prefix. */
  int first(byte[] prefix, int length) {
    int low = 0;
    for (int high = starts.length - 1; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (Arrays.compareUnsigned(starts[middle], 0, starts[middle].length, prefix, 0, length)
          <= 0) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  /** Finds the range after the last one that can hold a key with this prefix. */
  int end(int first, byte[] prefix, int length) {
    int end = Math.min(first + 1, starts.length);
    while (end < starts.length
        && starts[end].length >= length
        && Arrays.equals(starts[end], 0, length, prefix, 0, length)) {
      end++;
    }
    return end;
  }
}
