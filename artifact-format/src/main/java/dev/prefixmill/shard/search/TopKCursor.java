package dev.prefixmill.shard.search;

import dev.prefixmill.shard.TermIndex;
import dev.prefixmill.shard.TopKLists;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.lexicon.EntryRange;
import dev.prefixmill.shard.lexicon.PrefixTrie;
import org.jspecify.annotations.Nullable;

/**
 * Iterates over entries of one table, best first. The two most common cases need no heap: a heavy
 * prefix reads its precomputed top-k list, and a light range is scanned for its maximum at each
 * step. Reading past the end of a list, and every non-prefix stage, uses a {@link RangeUnion}.
 */
public final class TopKCursor {
  // The modes: a top-k list with or without copies of its texts, a light range, or a union.
  private static final int COPIED = 0;
  private static final int LISTED = 1;
  private static final int LIGHT = 2;
  private static final int UNION = 3;
  private static final int POSITION_BITS = Integer.numberOfTrailingZeros(PrefixTrie.MAX_LIGHT);
  private static final int LAST_POSITION = PrefixTrie.MAX_LIGHT - 1;

  private final EntryRange range = new EntryRange();
  private final RangeUnion union;

  /**
   * For each entry of a light range, its weight's rank above the complement of its position, or -1
   * once it has been read.
   */
  private final int[] light = new int[PrefixTrie.MAX_LIGHT];

  private final int[] listed = new int[TopKLists.LENGTH];
  private TopKTable table;
  private int mode;
  private int taken;
  private int remaining;
  private long priority;
  private int budget = Integer.MAX_VALUE;
  private double leastWeight;

  // For a list with copies: its offset, the length of the omitted prefix, and the current copy.
  private int copies;
  private int skipped;
  private long header;
  private int textEnd;
  private int keyEnd;

  public TopKCursor(TopKTable table) {
    this.table = table;
    union = new RangeUnion(table);
  }

  public TopKTable table() {
    return table;
  }

  /**
   * Bounds the later searches other than by prefix.
   *
   * @param entries how many will be examined at most; the postings that are scanned are in
   *     proportion
   * @param least lighter entries may be left out
   */
  public void limit(int entries, double least) {
    budget = entries;
    leastWeight = least;
  }

  double leastWeight() {
    return leastWeight;
  }

  /** The entry that {@link #advance} stopped at. */
  public int entry() {
    return TopKTable.entryOf(priority);
  }

  public double weight() {
    return table.weightOf(priority);
  }

  /**
   * Decodes the current entry and its surface form diff, and returns where they end in {@code out}.
   *
   * @param known how many of its leading bytes are already in {@code out}; if the cursor was opened
   *     on a prefix, this must be the whole prefix
   */
  public int read(byte[] out, int at, int known) {
    if (mode == COPIED) {
      int rest = TopKLists.length(header) - skipped;
      table.lists().read(textEnd - rest, rest, out, at + skipped);
      keyEnd = at + TopKLists.keyLength(header);
      return at + TopKLists.length(header);
    }
    int end = table.keys().read(entry(), out, at, known);
    keyEnd = table.keys().textEnd(entry(), out, at, end);
    return end;
  }

  /** Where the key ends in what was last {@link #read}. */
  public int keyEnd() {
    return keyEnd;
  }

  /** Returns true only if no earlier entry of this cursor can hide the current one. */
  public boolean hasNoNearDuplicate() {
    return mode == COPIED
        ? !TopKLists.mayHaveNearDuplicate(header)
        : mode != UNION && !table.mayHaveNearDuplicate(entry());
  }

  /**
   * Positions the cursor before the entries that start with a prefix, and returns whether there are
   * any.
   */
  boolean openPrefix(TopKTable table, byte[] prefix, int length) {
    if (!table.keys().find(prefix, 0, length, range)) {
      return false;
    }
    this.table = table;
    if (range.state != EntryRange.LIGHT) {
      openList();
    } else {
      mode = LIGHT;
      remaining = range.size();
      for (int position = 0; position < remaining; position++) {
        light[position] =
            table.rank(range.from + position) << POSITION_BITS | (LAST_POSITION - position);
      }
    }
    return true;
  }

  /** Positions the cursor before an empty union, to which the caller then adds ranges. */
  RangeUnion openRanges(TopKTable table, @Nullable TermIndex terms, long signature) {
    this.table = table;
    mode = UNION;
    union.reset(table, terms, signature, Long.MAX_VALUE);
    union.limit(budget);
    return union;
  }

  /** Moves to the next entry, and says whether there was one. */
  public boolean advance() {
    if (mode != UNION && remaining > 0) {
      remaining--;
      priority =
          mode == COPIED
              ? takeCopied()
              : mode == LISTED ? table.priority(listed[taken++]) : takeBestLight();
      return true;
    }
    if (mode == LIGHT || (mode != UNION && range.size() <= TopKLists.LENGTH)) {
      return false;
    }
    if (mode != UNION) {
      mode = UNION;
      union.reset(table, null, 0, priority);
      union.addKeys(range.from, range.to, EntryRange.LIGHT);
    }
    priority = union.next();
    return priority != RangeUnion.END;
  }

  /** Hints that no key with this prefix is wanted, so that a blocked range need not be read. */
  public void skip(byte[] prefix, int from, int to) {
    if (mode == UNION
        && table.keys().find(prefix, from, to, range)
        && range.state != EntryRange.LIGHT) {
      union.skip(range.from, range.to);
    }
  }

  private void openList() {
    TopKLists lists = table.lists();
    taken = 0;
    remaining = Math.min(range.size(), TopKLists.LENGTH);
    copies = lists.copies(range.state);
    if (copies != TopKLists.NO_COPIES) {
      mode = COPIED;
      skipped = lists.skipped(copies);
      textEnd = TopKLists.firstText(copies);
      return;
    }
    mode = LISTED;
    for (int position = 0; position < remaining; position++) {
      listed[position] = lists.entry(range.state, position);
    }
    for (int position = 0; position < remaining; position++) {
      range.prefetched ^= table.keys().prefetch(listed[position]);
    }
  }

  private long takeCopied() {
    header = table.lists().header(copies, taken++);
    textEnd += TopKLists.length(header) - skipped;
    return TopKLists.priority(header);
  }

  private long takeBestLight() {
    int best = -1;
    for (int position = 0, size = range.size(); position < size; position++) {
      best = Math.max(best, light[position]);
    }
    int position = LAST_POSITION - (best & LAST_POSITION);
    light[position] = -1;
    return TopKTable.priority(best >>> POSITION_BITS, range.from + position);
  }
}
