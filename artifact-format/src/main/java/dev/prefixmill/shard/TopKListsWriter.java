package dev.prefixmill.shard;

import dev.prefixmill.shard.lexicon.Lexicon;
import dev.prefixmill.shard.lexicon.PrefixTrieBuilder;
import dev.prefixmill.shard.pack.BitList;
import dev.prefixmill.shard.pack.ContainerWriter;
import dev.prefixmill.shard.pack.PackedInts;
import dev.prefixmill.shard.pack.TextList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToLongFunction;

/**
 * Computes and writes the {@link TopKLists} of a table. Prefixes with the same range of entries
 * share one list.
 */
final class TopKListsWriter {
  private static final class PendingList {
    final int firstState;
    final int[] entries;
    int states;

    /**
     * An estimate of how often it is requested: the total weight of its range, times its number of
     * states.
     */
    double demand;

    int copyBytes;
    boolean copied;

    PendingList(int firstState, int[] entries) {
      this.firstState = firstState;
      this.entries = entries;
    }
  }

  private final PrefixTrieBuilder trie;
  private final SortedEntries entries;
  private final List<PendingList> lists;

  private TopKListsWriter(PrefixTrieBuilder trie, SortedEntries entries, List<PendingList> lists) {
    this.trie = trie;
    this.entries = entries;
    this.lists = lists;
  }

  /** Selects the top-k entries of every state of the trie. */
  static TopKListsWriter select(PrefixTrieBuilder trie, SortedEntries entries) {
    List<PendingList> lists = new ArrayList<>();
    double weight = 0;
    for (int state = 0; state < trie.states(); state++) {
      int from = trie.from(state);
      int to = trie.to(state);
      if (state == 0 || from != trie.from(state - 1) || to != trie.to(state - 1)) {
        lists.add(new PendingList(state, best(from, to, entries::priority)));
        weight = 0;
        for (int entry = from; entry < to; entry++) {
          weight += entries.weight(entry);
        }
      }
      PendingList list = lists.get(lists.size() - 1);
      list.states++;
      list.demand += weight;
    }
    return new TopKListsWriter(trie, entries, lists);
  }

  /**
   * The entries of each list. Every list is full, except the root's in a table of fewer than k
   * entries.
   */
  List<int[]> lists() {
    return lists.stream().map(list -> list.entries).toList();
  }

  /** The entries with the greatest priorities in a range, best first. */
  static int[] best(int from, int to, IntToLongFunction priorities) {
    long[] best = new long[Math.min(TopKLists.LENGTH, to - from)];
    Arrays.fill(best, -1);
    for (int entry = from; entry < to; entry++) {
      long priority = priorities.applyAsLong(entry);
      int position = best.length - 1;
      if (priority > best[position]) {
        for (; position > 0 && priority > best[position - 1]; position--) {
          best[position] = best[position - 1];
        }
        best[position] = priority;
      }
    }
    return Arrays.stream(best).mapToInt(TopKTable::entryOf).toArray();
  }

  void write(ContainerWriter out, ShardLayout layout, BitSet nearDuplicateMarks)
      throws IOException {
    chooseCopies(layout.copyBytesPerEntry * entries.size());
    long[] index = new long[trie.states()];
    long[] ranks = new long[trie.states()];
    BitList bits = new BitList();
    for (PendingList list : lists) {
      int state = list.firstState;
      Arrays.fill(index, state, state + list.states, 2L * bits.align() + (list.copied ? 1 : 0));
      Arrays.fill(
          ranks,
          state,
          state + list.states,
          entries.priority(list.entries[0]) >>> TopKTable.ENTRY_BITS);
      if (list.copied) {
        addCopies(list, nearDuplicateMarks, bits);
      } else {
        int from = trie.from(state);
        for (int entry : list.entries) {
          bits.add(entry - from, TopKLists.width(from, trie.to(state)));
        }
      }
    }
    bits.addBytes(new byte[PackedInts.SLACK], 0, PackedInts.SLACK);
    out.write("top.index", index.length, state -> index[state]);
    out.write("top.lists", bits);
    out.write("top.ranks", ranks.length, state -> ranks[state]);
  }

  /** Chooses which lists get copies, greedily by demand per byte, until the budget is spent. */
  private void chooseCopies(double bytes) {
    for (PendingList list : lists) {
      for (int entry : list.entries) {
        list.copyBytes += Long.BYTES + entries.length(entry) - trie.depth(list.firstState);
      }
    }
    List<PendingList> ranked = new ArrayList<>(lists);
    ranked.sort(Comparator.comparingDouble(list -> -list.demand / list.copyBytes));
    double left = bytes;
    for (PendingList list : ranked) {
      list.copied =
          list.copyBytes <= left
              && Arrays.stream(list.entries).allMatch(entry -> entries.length(entry) <= 0xFF);
      left -= list.copied ? list.copyBytes : 0;
    }
  }

  private void addCopies(PendingList list, BitSet nearDuplicateMarks, BitList bits) {
    TextList keys = entries.keys;
    TextList diffs = entries.diffs;
    int skipped = trie.depth(list.firstState);
    bits.add(skipped, Byte.SIZE);
    for (int entry : list.entries) {
      bits.add(
          entries.length(entry)
              | (long) keys.length(entry) << TopKLists.KEY_LENGTH
              | (nearDuplicateMarks.get(entry) ? 1L : 0) << TopKLists.NEAR_DUPLICATE_MARK
              | entries.priority(entry) << TopKLists.PRIORITY,
          Long.SIZE);
    }
    for (int position = list.entries.length; position < TopKLists.LENGTH; position++) {
      bits.add(0, Long.SIZE);
    }
    for (int entry : list.entries) {
      bits.addBytes(keys.bytes(), keys.start(entry) + skipped, keys.end(entry));
      if (diffs.length(entry) > 0) {
        bits.add(Lexicon.PAYLOAD_SEPARATOR, Byte.SIZE);
        bits.addBytes(diffs.bytes(), diffs.start(entry), diffs.end(entry));
      }
    }
  }
}
