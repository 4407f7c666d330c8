package dev.prefixmill.shard.search;

import dev.prefixmill.shard.TermIndex;
import dev.prefixmill.shard.TopKLists;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.lexicon.EntryRange;
import dev.prefixmill.shard.lexicon.PrefixTrie;
import dev.prefixmill.shard.words.WordIndex;
import dev.prefixmill.shard.words.WordQuery;
import dev.prefixmill.shard.words.WordSearch;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Iterates over entries of one table, best first. The two most common cases need no heap: a heavy
 * prefix reads its precomputed top-k list, and a light range is scanned for its maximum at each
 * step. Reading past the end of a list uses a {@link RangeUnion}.
 */
public final class TopKCursor {
  // The modes: a top-k list with or without copies of its texts, a light range, a union, or words.
  private static final int COPIED = 0;
  private static final int LISTED = 1;
  private static final int LIGHT = 2;
  private static final int UNION = 3;
  private static final int WORDS = 4;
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
  private @Nullable WordSearch words;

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
   * @param known how many of its leading bytes are already in {@code out}
   */
  public int read(byte[] out, int at, int known) {
    if (mode == COPIED && known >= skipped) {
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
        : mode < UNION && !table.mayHaveNearDuplicate(entry());
  }

  /**
   * Positions the cursor before the entries that start with a prefix, and returns whether there are
   * any.
   */
  public boolean openPrefix(TopKTable table, byte[] prefix, int length) {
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
  public RangeUnion openRanges(TopKTable table, @Nullable TermIndex terms) {
    this.table = table;
    mode = UNION;
    union.reset(table, terms, Long.MAX_VALUE);
    return union;
  }

  /**
   * Positions the cursor before the entries that go on from a text after a space, and the first
   * that starts with it at all, which may be the text itself.
   *
   * @param text needs room for one more byte
   */
  public boolean openWholeWords(TopKTable table, byte[] text, int length) {
    if (!table.keys().find(text, 0, length, range)) {
      return false;
    }
    openRanges(table, null).addKeys(range.from, range.from + 1, EntryRange.LIGHT);
    text[length] = ' ';
    if (table.keys().find(text, 0, length + 1, range)) {
      union.addKeys(range.from, range.to, range.state);
    }
    return true;
  }

  /** Positions the cursor before the entries that a {@link WordSearch} proposes. */
  public boolean openWords(TopKTable table, WordQuery query, int budget) {
    WordIndex index = table.words();
    if (index == null) {
      return false;
    }
    this.table = table;
    mode = WORDS;
    words = index.search(query, budget, words);
    return true;
  }

  /** As {@link WordSearch#turnToForms}, after {@link #openWords}. */
  public void turnToForms() {
    Objects.requireNonNull(words).turnToForms();
  }

  /** Moves to the next entry, and says whether there was one. */
  public boolean advance() {
    if (mode < UNION && remaining > 0) {
      remaining--;
      priority =
          mode == COPIED
              ? takeCopied()
              : mode == LISTED ? table.priority(listed[taken++]) : takeBestLight();
      return true;
    }
    return mode != LIGHT && (mode >= UNION || range.size() > TopKLists.LENGTH) && search();
  }

  private boolean search() {
    if (mode == WORDS) {
      int entry = Objects.requireNonNull(words).next();
      priority = entry == WordSearch.END ? RangeUnion.END : table.priority(entry);
    } else {
      if (mode != UNION) {
        mode = UNION;
        union.reset(table, null, priority);
        union.addKeys(range.from, range.to, EntryRange.LIGHT);
      }
      priority = union.next();
    }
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
