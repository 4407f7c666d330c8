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

/** Works out the {@link TopKLists} of a table. Prefixes with the same range share a list. */
final class TopKListsWriter {
  private static final class TopList {
    final int firstState;
    final int[] entries;
    int states;

    /** How often it may be asked for: the weight of its range, once for each state. */
    double demand;

    int copyBytes;
    boolean copied;

    TopList(int firstState, int[] entries) {
      this.firstState = firstState;
      this.entries = entries;
    }
  }

  private final PrefixTrieBuilder outline;
  private final SortedEntries entries;
  private final List<TopList> lists = new ArrayList<>();

  TopKListsWriter(PrefixTrieBuilder outline, SortedEntries entries) {
    this.outline = outline;
    this.entries = entries;
    double weight = 0;
    for (int state = 0; state < outline.states(); state++) {
      int from = outline.from(state);
      int to = outline.to(state);
      if (state == 0 || from != outline.from(state - 1) || to != outline.to(state - 1)) {
        lists.add(new TopList(state, best(from, to, entries::priority)));
        weight = 0;
        for (int entry = from; entry < to; entry++) {
          weight += entries.weight(entry);
        }
      }
      TopList list = lists.get(lists.size() - 1);
      list.states++;
      list.demand += weight;
    }
  }

  /** The entries of each list. Only the root of a tiny table has fewer than the rest. */
  List<int[]> lists() {
    return lists.stream().map(list -> list.entries).toList();
  }

  /** The entries with the greatest priorities in a range, best first. */
  static int[] best(int from, int to, IntToLongFunction priorities) {
    long[] best = new long[Math.min(TopKLists.LENGTH, to - from)];
    Arrays.fill(best, -1);
    for (int entry = from; entry < to; entry++) {
      long priority = priorities.applyAsLong(entry);
      int place = best.length - 1;
      if (priority > best[place]) {
        for (; place > 0 && priority > best[place - 1]; place--) {
          best[place] = best[place - 1];
        }
        best[place] = priority;
      }
    }
    return Arrays.stream(best).mapToInt(TopKTable::entryOf).toArray();
  }

  void write(ContainerWriter out, ShardLayout layout, BitSet twinMarks) throws IOException {
    chooseCopies(layout.copyBytesAnEntry * entries.size());
    long[] index = new long[outline.states()];
    BitList bits = new BitList();
    for (TopList list : lists) {
      int state = list.firstState;
      Arrays.fill(index, state, state + list.states, 2L * bits.align() + (list.copied ? 1 : 0));
      if (list.copied) {
        addCopies(list, twinMarks, bits);
      } else {
        int from = outline.from(state);
        for (int entry : list.entries) {
          bits.add(entry - from, TopKLists.width(from, outline.to(state)));
        }
      }
    }
    bits.addBytes(new byte[PackedInts.SLACK], 0, PackedInts.SLACK);
    out.write("top.index", index.length, state -> index[state]);
    out.write("top.lists", bits);
  }

  /** Spends the bytes where each serves most lookups. */
  private void chooseCopies(double bytes) {
    for (TopList list : lists) {
      for (int entry : list.entries) {
        list.copyBytes += Long.BYTES + entries.length(entry) - outline.depth(list.firstState);
      }
    }
    List<TopList> ranked = new ArrayList<>(lists);
    ranked.sort(Comparator.comparingDouble(list -> -list.demand / list.copyBytes));
    double left = bytes;
    for (TopList list : ranked) {
      list.copied =
          list.copyBytes <= left
              && Arrays.stream(list.entries).allMatch(entry -> entries.length(entry) <= 0xFF);
      left -= list.copied ? list.copyBytes : 0;
    }
  }

  private void addCopies(TopList list, BitSet twinMarks, BitList bits) {
    TextList keys = entries.keys;
    TextList patches = entries.patches;
    int skipped = outline.depth(list.firstState);
    bits.add(skipped, Byte.SIZE);
    for (int entry : list.entries) {
      bits.add(
          entries.length(entry)
              | (long) keys.length(entry) << TopKLists.KEY_LENGTH
              | (twinMarks.get(entry) ? 1L : 0) << TopKLists.TWIN_MARK
              | entries.priority(entry) << TopKLists.PRIORITY,
          Long.SIZE);
    }
    for (int place = list.entries.length; place < TopKLists.LENGTH; place++) {
      bits.add(0, Long.SIZE);
    }
    for (int entry : list.entries) {
      bits.addBytes(keys.bytes(), keys.start(entry) + skipped, keys.end(entry));
      if (patches.length(entry) > 0) {
        bits.add(Lexicon.BEFORE_NOTE, Byte.SIZE);
        bits.addBytes(patches.bytes(), patches.start(entry), patches.end(entry));
      }
    }
  }
}
