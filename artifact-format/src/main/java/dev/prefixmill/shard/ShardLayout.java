package dev.prefixmill.shard;

/** How a writer trades bytes for lookup time. A reader need not know which was used. */
public enum ShardLayout {
  /** For a base. */
  SMALL(32, 0.5),
  /** For an overlay, which has few entries and is searched on top of every lookup. */
  FAST(TopKLists.LENGTH, Double.POSITIVE_INFINITY);

  /** A prefix with more completions than this has a precomputed list. */
  final int maxLight;

  /** The room for the copies that follow lists, for each entry of the table. */
  final double copyBytesAnEntry;

  ShardLayout(int maxLight, double copyBytesAnEntry) {
    this.maxLight = maxLight;
    this.copyBytesAnEntry = copyBytesAnEntry;
  }
}
