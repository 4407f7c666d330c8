package dev.prefixmill.shard.search;

import dev.prefixmill.shard.TermIndex;
import dev.prefixmill.shard.TopKLists;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.lexicon.EntryRange;
import dev.prefixmill.shard.lexicon.PrefixTrie;
import org.jspecify.annotations.Nullable;

/**
 * Steps through entries of one table, best first. The two commonest cases, a precomputed list and a
 * light range, need no heap; everything else goes through {@link RangeUnion}.
 */
public final class TopKCursor {
  private static final int COPIED = 0;
  private static final int LISTED = 1;
  private static final int LIGHT = 2;
  private static final int RANKED = 3;
  private static final int PLACE_BITS = Integer.numberOfTrailingZeros(PrefixTrie.MAX_LIGHT);
  private static final int LAST_PLACE = PrefixTrie.MAX_LIGHT - 1;

  private final EntryRange range = new EntryRange();
  private final RangeUnion ranked;

  /** For each entry of a light range, its rank and the complement of its place; -1 once read. */
  private final int[] light = new int[PrefixTrie.MAX_LIGHT];

  private final int[] listed = new int[TopKLists.LENGTH];
  private TopKTable table;
  private int mode;
  private int taken;
  private int left;
  private long priority;

  // For a list with copies: where it lies, what its keys leave out, and the current copy.
  private int copies;
  private int skipped;
  private long header;
  private int textEnd;
  private int keyEnd;

  public TopKCursor(TopKTable table) {
    this.table = table;
    ranked = new RangeUnion(table);
  }

  public TopKTable table() {
    return table;
  }

  /** The entry that {@link #advance} stopped at. */
  public int entry() {
    return TopKTable.entryOf(priority);
  }

  public double weight() {
    return table.weightOf(priority);
  }

  /**
   * Decodes the entry with its patch, and returns where it ends in {@code out}.
   *
   * @param known how many of its first bytes are in {@code out} already: all of the prefix that the
   *     cursor was opened at, if any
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

  /** Whether no entry that this cursor has passed can be a near-duplicate of the current one. */
  public boolean isWithoutTwin() {
    return mode == COPIED
        ? !TopKLists.mayHaveTwin(header)
        : mode != RANKED && !table.mayHaveTwin(entry());
  }

  /** Goes to before the entries that start with a prefix, and says whether there are any. */
  boolean openPrefix(TopKTable table, byte[] prefix, int length) {
    if (!table.keys().find(prefix, 0, length, range)) {
      return false;
    }
    this.table = table;
    if (range.state != EntryRange.LIGHT) {
      openList();
    } else {
      mode = LIGHT;
      left = range.size();
      for (int place = 0; place < left; place++) {
        light[place] = table.rank(range.from + place) << PLACE_BITS | (LAST_PLACE - place);
      }
    }
    return true;
  }

  /** Goes to before the ranges that the caller is about to add. */
  RangeUnion openRanges(TopKTable table, @Nullable TermIndex terms, int signature) {
    this.table = table;
    mode = RANKED;
    ranked.reset(table, terms, signature, Long.MAX_VALUE);
    return ranked;
  }

  /** Moves to the next entry, and says whether there was one. */
  public boolean advance() {
    if (mode != RANKED && left > 0) {
      left--;
      priority =
          mode == COPIED
              ? takeCopied()
              : mode == LISTED ? table.priority(listed[taken++]) : takeBestLight();
      return true;
    }
    if (mode == LIGHT || (mode != RANKED && range.size() <= TopKLists.LENGTH)) {
      return false;
    }
    if (mode != RANKED) {
      mode = RANKED;
      ranked.reset(table, null, 0, priority);
      ranked.addKeys(range.from, range.to, EntryRange.LIGHT);
    }
    priority = ranked.next();
    return priority != RangeUnion.END;
  }

  /** A hint that no key with this prefix is wanted, which spares reading a blocked range. */
  public void skip(byte[] prefix, int from, int to) {
    if (mode == RANKED
        && table.keys().find(prefix, from, to, range)
        && range.state != EntryRange.LIGHT) {
      ranked.skip(range.from, range.to);
    }
  }

  private void openList() {
    TopKLists lists = table.lists();
    taken = 0;
    left = Math.min(range.size(), TopKLists.LENGTH);
    copies = lists.copies(range.state);
    if (copies != TopKLists.NO_COPIES) {
      mode = COPIED;
      skipped = lists.skipped(copies);
      textEnd = TopKLists.firstText(copies);
      return;
    }
    mode = LISTED;
    for (int place = 0; place < left; place++) {
      listed[place] = lists.entry(range.state, place);
    }
    for (int place = 0; place < left; place++) {
      range.prefetched ^= table.keys().prefetch(listed[place]);
    }
  }

  private long takeCopied() {
    header = table.lists().header(copies, taken++);
    textEnd += TopKLists.length(header) - skipped;
    return TopKLists.priority(header);
  }

  private long takeBestLight() {
    int best = -1;
    for (int place = 0, size = range.size(); place < size; place++) {
      best = Math.max(best, light[place]);
    }
    int place = LAST_PLACE - (best & LAST_PLACE);
    light[place] = -1;
    return TopKTable.priority(best >>> PLACE_BITS, range.from + place);
  }
}
