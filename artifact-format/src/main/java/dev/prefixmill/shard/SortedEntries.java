package dev.prefixmill.shard;

import dev.prefixmill.shard.pack.TextList;

/** A table's entries as its writers see them: in key order, with their weights ranked. */
final class SortedEntries {
  final TextList keys;
  final TextList patches;
  final int[] ranks;

  /** The distinct weights, rising, as the bits of floats. */
  final int[] weights;

  SortedEntries(TextList keys, TextList patches, int[] ranks, int[] weights) {
    this.keys = keys;
    this.patches = patches;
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

  /** The bytes that it decodes to, with its patch. */
  int length(int entry) {
    return keys.length(entry) + (patches.length(entry) == 0 ? 0 : 1 + patches.length(entry));
  }
}
