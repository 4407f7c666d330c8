package dev.prefixmill.shard;

import dev.prefixmill.shard.pack.TextList;

/**
 * The entries of a table while it is being written: in key order, with each weight replaced by its
 * rank among the distinct weights.
 */
final class SortedEntries {
  final TextList keys;
  final TextList diffs;
  final int[] ranks;

  /** The distinct weights in ascending order, as the bits of floats. */
  final int[] weights;

  SortedEntries(TextList keys, TextList diffs, int[] ranks, int[] weights) {
    this.keys = keys;
    this.diffs = diffs;
    this.ranks = ranks;
    this.weights = weights;
  }

  int size() {
    return ranks.length;
  }

  long priority(int entry) {
    return TopKTable.priority(ranks[entry], entry);
  }

  double weight(int entry) {
    return Float.intBitsToFloat(weights[ranks[entry]]);
  }

  /** The decoded length of an entry in bytes, including its {@link SurfaceFormDiff}. */
  int length(int entry) {
    return keys.length(entry) + (diffs.length(entry) == 0 ? 0 : 1 + diffs.length(entry));
  }
}
