package dev.prefixmill.shard.search;

import static dev.prefixmill.shard.RangeMaxTree.BRANCH_BITS;
import static dev.prefixmill.shard.RangeMaxTree.LEAF_BITS;

import dev.prefixmill.shard.RangeMaxTree;
import dev.prefixmill.shard.TermIndex;
import dev.prefixmill.shard.TopKLists;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.lexicon.EntryRange;
import dev.prefixmill.shard.lexicon.PrefixTrie;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads a union of ranges of one table best first, each entry once. A range enters the heap as its
 * precomputed list or as a few nodes of a {@link RangeMaxTree}, and opens only as far as it is
 * read.
 */
final class RangeUnion {
  static final int END = -1;

  // A heap value is two bits of type, then a state or node, then four bits of list place or level.
  private static final int ENTRY = 0;
  private static final int LIST = 1 << 30;
  private static final int KEY_NODE = 2 << 30;
  private static final int POSTING_NODE = 3 << 30;
  private static final int TYPE = 3 << 30;

  private static final int MAX_SKIPPED = 16;

  /** An overlap is tried once the postings read best first number this fraction of its own. */
  private static final int PATIENCE_DIVISOR = 64;

  /** Past this many postings of another word for each of the rarest, reading on is cheaper. */
  private static final int MAX_OVERLAP_RATIO = 16;

  private final LongMaxHeap heap = new LongMaxHeap();
  private final int[] skipped = new int[2 * MAX_SKIPPED];
  private final WordPostings rarest = new WordPostings();
  private final WordPostings nextRarest = new WordPostings();
  private int skips;
  private TopKTable table;
  private @Nullable TermIndex terms;
  private int signature;

  /** Entries come out in falling priority, so one at or above this has been read already. */
  private long ceiling;

  // What to try, if anything, after how many more leaves of a tree are opened.
  private @Nullable PostingsIntersection overlap;
  private int patience;

  RangeUnion(TopKTable table) {
    this.table = table;
  }

  /** Starts afresh, to read only entries with a signature and below a priority. */
  void reset(TopKTable table, @Nullable TermIndex terms, int signature, long ceiling) {
    this.table = table;
    this.terms = terms;
    this.signature = signature;
    this.ceiling = ceiling;
    skips = 0;
    overlap = null;
    heap.clear();
  }

  void addKeys(int from, int to, int state) {
    if (state == EntryRange.LIGHT || to - from <= TopKLists.LENGTH) {
      addRange(KEY_NODE, from, to);
    } else {
      pushListed(state, 0);
    }
  }

  void addPostings(int from, int to) {
    addRange(POSTING_NODE, from, to);
  }

  /**
   * A hint that the ranges are those of one word, and only entries with another word too are
   * wanted. Words that go together soon fill a list. For the rest, their overlap replaces the
   * ranges.
   */
  void narrowLater(WordPostings added, WordPostings other, PostingsIntersection overlap) {
    if (other.postings.size() / MAX_OVERLAP_RATIO <= added.size()) {
      rarest.set(added);
      nextRarest.set(other);
      this.overlap = overlap;
      patience = ((added.size() + other.postings.size()) / PATIENCE_DIVISOR) >> LEAF_BITS;
    }
  }

  /** A hint that no entry of a range of keys is wanted. The most recent ones are remembered. */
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
      int place = heap.topValue() & 15;
      heap.pop();
      if (type == KEY_NODE || type == POSTING_NODE) {
        open(type, place, item);
      } else if (type == LIST && place == TopKLists.LENGTH) {
        PrefixTrie fst = table.keys().fst();
        addRange(KEY_NODE, fst.from(item), fst.to(item));
      } else {
        if (type == LIST) {
          pushAfterListed(item, place, priority);
        }
        int entry = TopKTable.entryOf(priority);
        if (priority < ceiling
            && table.hasSignature(entry, signature)
            && !isSkipped(entry, entry + 1)) {
          ceiling = priority;
          return priority;
        }
      }
    }
    return END;
  }

  private void pushListed(int state, int place) {
    heap.push(table.priority(table.lists().entry(state, place)), LIST | state << 4 | place);
  }

  /** After the last of a list comes a marker that opens the whole range, should it be reached. */
  private void pushAfterListed(int state, int place, long priority) {
    if (place + 1 < TopKLists.LENGTH) {
      pushListed(state, place + 1);
    } else {
      heap.push(priority - 1, LIST | state << 4 | TopKLists.LENGTH);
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
    int partial = (1 << BRANCH_BITS) - 1;
    for (int level = 0; low < high; level++, low >>= BRANCH_BITS, high >>= BRANCH_BITS) {
      while (low < high && (low & partial) != 0) {
        pushNode(type, level, low++);
      }
      while (low < high && (high & partial) != 0) {
        pushNode(type, level, --high);
      }
    }
  }

  private void open(int type, int level, int node) {
    int bits = LEAF_BITS + level * BRANCH_BITS;
    if (type == KEY_NODE && isSkipped(node << bits, (node + 1) << bits)) {
      return;
    }
    if (level == 0) {
      if (!narrow()) {
        pushEntries(type, node << LEAF_BITS, (node + 1) << LEAF_BITS);
      }
      return;
    }
    for (int child = node << BRANCH_BITS; child < (node + 1) << BRANCH_BITS; child++) {
      pushNode(type, level - 1, child);
    }
  }

  /** Replaces all that is left to read with the overlap if that is due, and says whether it did. */
  private boolean narrow() {
    PostingsIntersection due = overlap;
    if (due == null || patience-- > 0) {
      return false;
    }
    overlap = null;
    int count = due.find(table, Objects.requireNonNull(terms), rarest, nextRarest, signature);
    if (count == PostingsIntersection.TOO_MANY) {
      return false;
    }
    heap.clear();
    for (int i = 0; i < count; i++) {
      heap.push(table.priority(due.entry(i)), ENTRY);
    }
    return true;
  }

  private void pushNode(int type, int level, int node) {
    RangeMaxTree tree = type == KEY_NODE ? table.tree() : Objects.requireNonNull(terms).tree();
    heap.push(tree.best(level, node), type | node << 4 | level);
  }

  private void pushEntries(int type, int from, int to) {
    TermIndex postings = type == KEY_NODE ? null : terms;
    for (int at = from; at < to; at++) {
      int entry = postings == null ? at : postings.entry(at);
      if (table.hasSignature(entry, signature)) {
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
