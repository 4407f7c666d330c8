package dev.prefixmill.shard.search;

import static dev.prefixmill.shard.pack.RangeMaxTree.BRANCH_BITS;
import static dev.prefixmill.shard.pack.RangeMaxTree.LEAF_BITS;

import dev.prefixmill.shard.TermIndex;
import dev.prefixmill.shard.TopKLists;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.lexicon.EntryRange;
import dev.prefixmill.shard.lexicon.PrefixTrie;
import dev.prefixmill.shard.pack.LongMaxHeap;
import dev.prefixmill.shard.pack.RangeMaxTree;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads a union of ranges of one table best first, returning each entry once. It is a best-first
 * search with a max-heap. A range enters the heap either as its precomputed top-k list or as O(log
 * n) nodes of a {@link RangeMaxTree}, and a node is expanded only when it reaches the top. The cost
 * therefore depends on how many entries are read, and only logarithmically on the size of the
 * ranges.
 */
public final class RangeUnion {
  static final int END = -1;

  // A heap value is two bits of type, a state or node, and four bits of list position or tree
  // level.
  private static final int ENTRY = 0;
  private static final int LIST = 1 << 30;
  private static final int KEY_NODE = 2 << 30;
  private static final int POSTING_NODE = 3 << 30;
  private static final int TYPE = 3 << 30;

  private static final int MAX_SKIPPED = 16;

  /** Reading a posting costs about this much less than examining an entry. */
  private static final int POSTINGS_PER_ENTRY = 64;

  private final LongMaxHeap heap = new LongMaxHeap();
  private final int[] skipped = new int[2 * MAX_SKIPPED];
  private final int[] ranks = new int[1 << LEAF_BITS];
  private int skips;
  private TopKTable table;
  private @Nullable TermIndex terms;
  private @Nullable IntPredicate filter;
  private long postingsLeft;

  /**
   * Entries come out in falling priority, so any at or above this one have already been returned.
   */
  private long ceiling;

  RangeUnion(TopKTable table) {
    this.table = table;
  }

  /** Empties the union. It will return only entries whose priority is below the ceiling. */
  void reset(TopKTable table, @Nullable TermIndex terms, long ceiling) {
    this.table = table;
    this.terms = terms;
    this.ceiling = ceiling;
    filter = null;
    skips = 0;
    postingsLeft = Long.MAX_VALUE;
    heap.clear();
  }

  /** Leaves out the entries that fail a test. Call it before any range is added. */
  public void keepOnly(IntPredicate test) {
    filter = test;
  }

  /** Ends the union early, after the work that examining so many entries would be. */
  public void limit(int entries) {
    postingsLeft = (long) entries * POSTINGS_PER_ENTRY;
  }

  public void addKeys(int from, int to, int state) {
    if (state == EntryRange.LIGHT || to - from <= TopKLists.LENGTH) {
      addRange(KEY_NODE, from, to);
    } else {
      pushListed(state, 0);
    }
  }

  public void addPostings(int from, int to) {
    addRange(POSTING_NODE, from, to);
  }

  /**
   * Hints that no entry in a range of keys is wanted. Only the most recent hints are remembered.
   */
  void skip(int from, int to) {
    int slot = 2 * (skips++ % MAX_SKIPPED);
    skipped[slot] = from;
    skipped[slot + 1] = to;
  }

  /** The next entry's priority, or {@link #END}. */
  long next() {
    while (!heap.isEmpty()) {
      long priority = heap.topPriority();
      int type = heap.topValue() & TYPE;
      int item = (heap.topValue() & ~TYPE) >>> 4;
      int position = heap.topValue() & 15;
      heap.pop();
      if ((type == KEY_NODE && position > 0) || type == POSTING_NODE) {
        expand(type, position, item);
      } else if (type == LIST && position == TopKLists.LENGTH) {
        PrefixTrie trie = table.keys().trie();
        addRange(KEY_NODE, trie.from(item), trie.to(item));
      } else {
        if (type == LIST) {
          pushAfterListed(item, position, priority);
        } else if (type == KEY_NODE) {
          pushRestOfLeaf(item, Math.min(priority, ceiling));
        }
        int entry = TopKTable.entryOf(priority);
        if (priority < ceiling && passes(entry) && !isSkipped(entry, entry + 1)) {
          ceiling = priority;
          return priority;
        }
      }
    }
    return END;
  }

  private void pushListed(int state, int position) {
    heap.push(table.priority(table.lists().entry(state, position)), LIST | state << 4 | position);
  }

  /**
   * Pushes the next entry of a top-k list. After the last one it pushes a marker, which adds the
   * whole range if it is ever reached.
   */
  private void pushAfterListed(int state, int position, long priority) {
    if (position + 1 < TopKLists.LENGTH) {
      pushListed(state, position + 1);
    } else {
      heap.push(priority - 1, LIST | state << 4 | TopKLists.LENGTH);
    }
  }

  /**
   * A leaf of keys stands in the heap for its best entry that is left. Few leaves give more than
   * one, so scanning it for each costs less than pushing them all.
   */
  private void pushRestOfLeaf(int leaf, long below) {
    int first = leaf << LEAF_BITS;
    if (isSkipped(first, first + ranks.length)) {
      return;
    }
    table.keys().values(first, ranks);
    long best = END;
    for (int i = 0; i < ranks.length; i++) {
      long priority = TopKTable.priority(ranks[i], first + i);
      best = Math.max(best, priority | (below - 1 - priority) >> 63);
    }
    if (best != END) {
      heap.push(best, KEY_NODE | leaf << 4);
    }
  }

  private void addRange(int type, int from, int to) {
    int low = (from + (1 << LEAF_BITS) - 1) >> LEAF_BITS;
    int high = to >> LEAF_BITS;
    if (high - low < 1) {
      pushEntries(type, from, to);
      return;
    }
    pushEntries(type, from, low << LEAF_BITS);
    pushEntries(type, high << LEAF_BITS, to);
    RangeMaxTree.cover(low, high, (level, node) -> pushNode(type, level, node));
  }

  private void expand(int type, int level, int node) {
    int bits = LEAF_BITS + level * BRANCH_BITS;
    if (type == KEY_NODE && isSkipped(node << bits, (node + 1) << bits)) {
      return;
    }
    if (level == 0) {
      postingsLeft -= 1 << LEAF_BITS;
      if (postingsLeft < 0) {
        heap.clear();
      } else {
        pushEntries(type, node << LEAF_BITS, (node + 1) << LEAF_BITS);
      }
      return;
    }
    for (int child = node << BRANCH_BITS; child < (node + 1) << BRANCH_BITS; child++) {
      pushNode(type, level - 1, child);
    }
  }

  private boolean passes(int entry) {
    return filter == null || filter.test(entry);
  }

  private void pushNode(int type, int level, int node) {
    RangeMaxTree tree = type == KEY_NODE ? table.tree() : Objects.requireNonNull(terms).tree();
    heap.push(tree.max(level, node), type | node << 4 | level);
  }

  private void pushEntries(int type, int from, int to) {
    TermIndex postings = type == KEY_NODE ? null : terms;
    for (int at = from; at < to; at++) {
      int entry = postings == null ? at : postings.entry(at);
      if (passes(entry)) {
        long priority = table.priority(entry);
        if (priority < ceiling) {
          heap.push(priority, ENTRY);
        }
      }
    }
  }

  private boolean isSkipped(int from, int to) {
    for (int slot = 0; slot < 2 * Math.min(skips, MAX_SKIPPED); slot += 2) {
      if (skipped[slot] <= from && to <= skipped[slot + 1]) {
        return true;
      }
    }
    return false;
  }
}
