package dev.prefixmill.shard.search;

import dev.prefixmill.shard.TermIndex;
import dev.prefixmill.shard.TopKTable;
import java.util.Arrays;

/**
 * Intersects the postings of two words with a bitmap. It reads both lists sequentially, which costs
 * far less per posting than the random reads of a best-first traversal. The result may have false
 * positives.
 */
final class PostingsIntersection {
  static final int TOO_MANY = -1;

  private static final int MAX_RESULTS = 1024;

  /**
   * Entries that differ only in higher bits share a bit, which keeps the bitmap small enough for
   * the processor's cache.
   */
  private static final int BITMAP_MASK = (1 << 18) - 1;

  private final long[] bitmap = new long[(BITMAP_MASK + 1) / Long.SIZE];
  private final int[] found = new int[MAX_RESULTS];

  /** Returns the number of entries found, which may include duplicates, or {@link #TOO_MANY}. */
  int find(TopKTable table, TermIndex index, WordPostings one, WordPostings other, long signature) {
    Arrays.fill(bitmap, 0);
    for (int at = other.postings.from; at < other.postings.to; at++) {
      int bit = index.entry(at) & BITMAP_MASK;
      bitmap[bit >>> 6] |= 1L << bit;
    }
    int count = 0;
    int keys = one.keys.size();
    for (int i = 0, size = one.size(); i < size; i++) {
      int entry = i < keys ? one.keys.from + i : index.entry(one.postings.from + i - keys);
      boolean inOther = (bitmap[(entry & BITMAP_MASK) >>> 6] & (1L << entry)) != 0;
      if ((inOther || Integer.compareUnsigned(entry - other.keys.from, other.keys.size()) < 0)
          && table.hasSignature(entry, signature)) {
        if (count == MAX_RESULTS) {
          return TOO_MANY;
        }
        found[count++] = entry;
      }
    }
    return count;
  }

  int entry(int i) {
    return found[i];
  }
}
