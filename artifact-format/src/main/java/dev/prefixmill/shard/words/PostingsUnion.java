package dev.prefixmill.shard.words;

import dev.prefixmill.shard.pack.LongMaxHeap;
import dev.prefixmill.shard.pack.PackedInts;
import dev.prefixmill.shard.pack.RangeMaxTree;

/**
 * Reads the postings of some ranges of terms as one rising list of docs. A wide range enters the
 * heap as nodes of a {@link RangeMaxTree}, so only the terms whose turn comes are opened.
 */
final class PostingsUnion {
  private static final int LEAF_BITS = RangeMaxTree.LEAF_BITS;
  private static final int BRANCH_BITS = RangeMaxTree.BRANCH_BITS;

  /**
   * A priority is the number of docs less the next one, above the end of its list. A value is the
   * cell of that doc, or the complement of a node above four bits of its level.
   */
  private final LongMaxHeap heap = new LongMaxHeap();

  private NumberedWords index;
  private int docs;

  // The list that is being read. It goes on without the heap for as long as no other comes first.
  private int cell;
  private int end;
  private int nextElsewhere;
  private int last;

  /** How often the last {@link #read} turned to another list, which costs more than a posting. */
  int turns;

  PostingsUnion(NumberedWords index) {
    this.index = index;
  }

  void reset(NumberedWords words) {
    index = words;
    docs = words.entries.size();
    heap.clear();
    cell = 0;
    end = 0;
    last = -1;
  }

  void add(int fromTerm, int toTerm) {
    int low = (fromTerm + (1 << LEAF_BITS) - 1) >> LEAF_BITS;
    int high = toTerm >> LEAF_BITS;
    if (high <= low) {
      pushTerms(fromTerm, toTerm);
      return;
    }
    pushTerms(fromTerm, low << LEAF_BITS);
    pushTerms(high << LEAF_BITS, toTerm);
    RangeMaxTree.cover(low, high, this::pushNode);
  }

  /** Writes up to so many of the next docs, and returns how many there were. */
  int read(int[] out, int most) {
    PackedInts postings = index.postings;
    int count = 0;
    turns = 0;
    while (count < most && (cell < end || takeList())) {
      for (; cell < end && count < most; cell++) {
        int doc = postings.getInt(cell);
        if (doc > nextElsewhere) {
          heap.push((long) (docs - doc) << Integer.SIZE | end, cell);
          end = 0;
          break;
        }
        out[count] = doc;
        count += doc == last ? 0 : 1;
        last = doc;
      }
    }
    return count;
  }

  private boolean takeList() {
    end = 0;
    while (!heap.isEmpty()) {
      int value = heap.topValue();
      int listEnd = (int) heap.topPriority();
      heap.pop();
      if (value >= 0) {
        turns++;
        cell = value;
        end = listEnd;
        nextElsewhere = heap.isEmpty() ? docs : docs - (int) (heap.topPriority() >>> Integer.SIZE);
        return true;
      }
      expand(~value & 15, ~value >>> 4);
    }
    return false;
  }

  private void expand(int level, int node) {
    if (level == 0) {
      pushTerms(node << LEAF_BITS, (node + 1) << LEAF_BITS);
      return;
    }
    for (int child = node << BRANCH_BITS; child < (node + 1) << BRANCH_BITS; child++) {
      pushNode(level - 1, child);
    }
  }

  private void pushNode(int level, int node) {
    heap.push(index.tree.max(level, node) << Integer.SIZE, ~(node << 4 | level));
  }

  private void pushTerms(int from, int to) {
    PackedInts postings = index.postings;
    for (int term = from, first = index.terms.firstPosting(from); term < to; term++) {
      int next = index.terms.firstPosting(term + 1);
      heap.push((long) (docs - postings.getInt(first)) << Integer.SIZE | next, first);
      first = next;
    }
  }
}
