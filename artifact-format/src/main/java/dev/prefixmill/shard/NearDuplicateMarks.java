package dev.prefixmill.shard;

import dev.prefixmill.shard.pack.IntList;
import dev.prefixmill.shard.pack.TextList;
import dev.prefixmill.text.NearDuplicateDetector;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Finds, at build time, the entries that a near-duplicate may hide. It compares all pairs within
 * each precomputed top-k list and each light range, and marks the lower entry of a matching pair. A
 * prefix lookup then checks only marked entries.
 */
final class NearDuplicateMarks {
  private final NearDuplicateDetector detector;
  private final TextList keys;
  private final SortedEntries entries;
  private final int[] sketches;
  private final BitSet marks = new BitSet();

  private NearDuplicateMarks(
      NearDuplicateDetector detector, SortedEntries entries, int[] sketches) {
    this.detector = detector;
    this.entries = entries;
    this.keys = entries.keys;
    this.sketches = sketches;
  }

  /**
   * Under {@code keep} every entry is marked, because an overlay may later be served with a base
   * that hides near-duplicates.
   */
  static BitSet find(
      NearDuplicatePolicy policy, SortedEntries entries, List<int[]> lists, IntList lightRanges) {
    if (policy.rule() == NearDuplicatePolicy.Rule.KEEP) {
      BitSet all = new BitSet();
      all.set(0, entries.size());
      return all;
    }
    TextList keys = entries.keys;
    int[] sketches = new int[keys.size()];
    Arrays.setAll(
        sketches, i -> NearDuplicateDetector.sketch(keys.bytes(), keys.start(i), keys.end(i)));
    NearDuplicateMarks finder =
        new NearDuplicateMarks(new NearDuplicateDetector(policy), entries, sketches);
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
        // In both a list and a range, the earlier of two equal weights ranks higher.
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
    boolean dominant =
        NearDuplicateDetector.dominates(entries.weight(above), entries.weight(below));
    if (detector.hides(
        keys.bytes(),
        keys.start(above),
        keys.end(above),
        keys.start(below),
        keys.end(below),
        sketches[above] == sketches[below],
        dominant)) {
      marks.set(below);
    }
  }
}
