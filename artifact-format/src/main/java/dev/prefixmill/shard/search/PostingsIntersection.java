package dev.prefixmill.shard.search;

import dev.prefixmill.shard.TermIndex;
import dev.prefixmill.shard.TopKTable;
import java.util.Arrays;

/**
 * Finds the entries that may have both of two words. It reads the postings of both from end to end,
 * which is far cheaper for each than the scattered loads of reading one word's best first.
 */
final class PostingsIntersection {
  static final int TOO_MANY = -1;

  private static final int MOST = 1024;

  /** Entries that differ only in higher bits share a mark, so that the marks stay in the cache. */
  private static final int MARK_MASK = (1 << 18) - 1;

  private final long[] marks = new long[(MARK_MASK + 1) / Long.SIZE];
  private final int[] found = new int[MOST];

  /** Returns how many entries were found, some perhaps twice, or {@link #TOO_MANY}. */
  int find(TopKTable table, TermIndex index, WordPostings one, WordPostings other, int signature) {
    Arrays.fill(marks, 0);
    for (int at = other.postings.from; at < other.postings.to; at++) {
      int mark = index.entry(at) & MARK_MASK;
      marks[mark >>> 6] |= 1L << mark;
    }
    int count = 0;
    int keys = one.keys.size();
    for (int i = 0, size = one.size(); i < size; i++) {
      int entry = i < keys ? one.keys.from + i : index.entry(one.postings.from + i - keys);
      boolean marked = (marks[(entry & MARK_MASK) >>> 6] & (1L << entry)) != 0;
      if ((marked || Integer.compareUnsigned(entry - other.keys.from, other.keys.size()) < 0)
          && table.hasSignature(entry, signature)) {
        if (count == MOST) {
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
