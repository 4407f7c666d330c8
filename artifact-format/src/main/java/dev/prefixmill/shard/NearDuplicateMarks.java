package dev.prefixmill.shard;

import dev.prefixmill.shard.pack.IntList;
import dev.prefixmill.shard.pack.TextList;
import dev.prefixmill.text.NearDuplicateDetector;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Marks the entries that have a near-duplicate in one of their precomputed lists or light ranges,
 * so that a prefix lookup compares only those.
 */
final class NearDuplicateMarks {
  private final NearDuplicateDetector twins;
  private final TextList keys;
  private final SortedEntries entries;
  private final int[] sketches;
  private final BitSet marks = new BitSet();

  private NearDuplicateMarks(NearDuplicateDetector twins, SortedEntries entries) {
    this.twins = twins;
    this.entries = entries;
    keys = entries.keys;
    sketches = new int[keys.size()];
    for (int i = 0; i < sketches.length; i++) {
      sketches[i] = NearDuplicateDetector.sketch(keys.bytes(), keys.start(i), keys.end(i));
    }
  }

  /** With no rule, all are marked: an overlay may come to be read with a base that has one. */
  static BitSet find(
      NearDuplicatePolicy rule, SortedEntries entries, List<int[]> lists, IntList lightRanges) {
    if (rule.rule() == NearDuplicatePolicy.Rule.KEEP) {
      BitSet all = new BitSet();
      all.set(0, entries.size());
      return all;
    }
    NearDuplicateMarks finder = new NearDuplicateMarks(new NearDuplicateDetector(rule), entries);
    for (int[] list : lists) {
      finder.comparePairs(0, list.length, place -> list[place]);
    }
    for (int i = 0; i < lightRanges.size(); i += 2) {
      finder.comparePairs(lightRanges.get(i), lightRanges.get(i + 1), entry -> entry);
    }
    return finder.marks;
  }

  private void comparePairs(int from, int to, IntUnaryOperator entryAt) {
    for (int i = from; i < to; i++) {
      for (int j = i + 1; j < to; j++) {
        // In both a list and a range, the earlier of two equal weights stands above.
        int a = entryAt.applyAsInt(i);
        int b = entryAt.applyAsInt(j);
        if (entries.weight(a) >= entries.weight(b)) {
          compare(a, b);
        } else {
          compare(b, a);
        }
      }
    }
  }

  private void compare(int above, int below) {
    boolean farAbove =
        NearDuplicateDetector.isFarAbove(entries.weight(above), entries.weight(below));
    if (twins.hides(
        keys.bytes(),
        keys.start(above),
        keys.end(above),
        keys.start(below),
        keys.end(below),
        sketches[above] == sketches[below],
        farAbove)) {
      marks.set(below);
    }
  }
}
