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
 * Reads a union of ranges of one table best first, returning each entry once. It is a best-first
 * search with a max-heap. A range enters the heap either as its precomputed top-k list or as O(log
 * n) nodes of a {@link RangeMaxTree}, and a node is expanded only when it reaches the top. The cost
 * therefore depends on how many entries are read, and only logarithmically on the size of the
 * ranges.
 */
final class RangeUnion {
  static final int END = -1;

  // A heap value is two bits of type, a state or node, and four bits of list position or tree
  // level.
  private static final int ENTRY = 0;
  private static final int LIST = 1 << 30;
  private static final int KEY_NODE = 2 << 30;
  private static final int POSTING_NODE = 3 << 30;
  private static final int TYPE = 3 << 30;

  private static final int MAX_SKIPPED = 16;

  /**
   * The intersection is tried once the best-first search has read about one in this many of the two
   * words' postings.
   */
  private static final int INTERSECT_AFTER_DIVISOR = 64;

  /**
   * If the second word has this many times the postings of the rarest, intersecting costs more than
   * it saves.
   */
  private static final int MAX_INTERSECTION_RATIO = 16;

  /** Checking a signature costs about this much less than examining an entry. */
  private static final int POSTINGS_PER_ENTRY = 64;

  /** And intersecting a posting, which is read in order, about this much less again. */
  private static final int SEQUENTIAL_SPEEDUP = 4;

  private final LongMaxHeap heap = new LongMaxHeap();
  private final int[] skipped = new int[2 * MAX_SKIPPED];
  private final WordPostings rarest = new WordPostings();
  private final WordPostings nextRarest = new WordPostings();
  private int skips;
  private TopKTable table;
  private @Nullable TermIndex terms;
  private long signature;
  private long postingsLeft;

  /**
   * Entries come out in falling priority, so any at or above this one have already been returned.
   */
  private long ceiling;

  // The pending intersection, if any, and how many more tree leaves to expand before running it.
  private @Nullable PostingsIntersection intersection;
  private int leavesBeforeIntersecting;

  RangeUnion(TopKTable table) {
    this.table = table;
  }

  /**
   * Empties the union. It will return only entries that have the signature's bits and a priority
   * below the ceiling.
   */
  void reset(TopKTable table, @Nullable TermIndex terms, long signature, long ceiling) {
    this.table = table;
    this.terms = terms;
    this.signature = signature;
    this.ceiling = ceiling;
    skips = 0;
    postingsLeft = Long.MAX_VALUE;
    intersection = null;
    heap.clear();
  }

  /** Ends the union early, after the work that examining so many entries would be. */
  void limit(int entries) {
    postingsLeft = (long) entries * POSTINGS_PER_ENTRY;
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
   * Declares that the ranges belong to one word, and that only entries which also have another word
   * are wanted. If the words often occur together, the best-first search soon fills the list. If it
   * does not, the ranges are replaced by the intersection of the two words' postings.
   */
  void intersectLater(WordPostings added, WordPostings other, PostingsIntersection intersection) {
    if (other.postings.size() / MAX_INTERSECTION_RATIO <= added.size()
        && (added.size() + other.postings.size()) / SEQUENTIAL_SPEEDUP <= postingsLeft) {
      rarest.set(added);
      nextRarest.set(other);
      this.intersection = intersection;
      leavesBeforeIntersecting =
          ((added.size() + other.postings.size()) / INTERSECT_AFTER_DIVISOR) >> LEAF_BITS;
    }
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
      if (type == KEY_NODE || type == POSTING_NODE) {
        expand(type, position, item);
      } else if (type == LIST && position == TopKLists.LENGTH) {
        PrefixTrie trie = table.keys().trie();
        addRange(KEY_NODE, trie.from(item), trie.to(item));
      } else {
        if (type == LIST) {
          pushAfterListed(item, position, priority);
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

  private void expand(int type, int level, int node) {
    int bits = LEAF_BITS + level * BRANCH_BITS;
    if (type == KEY_NODE && isSkipped(node << bits, (node + 1) << bits)) {
      return;
    }
    if (level == 0) {
      postingsLeft -= 1 << LEAF_BITS;
      if (postingsLeft < 0) {
        heap.clear();
      } else if (!intersectIfDue()) {
        pushEntries(type, node << LEAF_BITS, (node + 1) << LEAF_BITS);
      }
      return;
    }
    for (int child = node << BRANCH_BITS; child < (node + 1) << BRANCH_BITS; child++) {
      pushNode(type, level - 1, child);
    }
  }

  /**
   * Replaces the heap with the intersection if that is due and small enough, and returns whether it
   * did.
   */
  private boolean intersectIfDue() {
    PostingsIntersection due = intersection;
    if (due == null || leavesBeforeIntersecting-- > 0) {
      return false;
    }
    intersection = null;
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
    heap.push(tree.max(level, node), type | node << 4 | level);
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
