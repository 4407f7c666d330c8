/**
 * How a writer trades file size for lookup time. Readers do not need to know which layout was used.
 */
package dev.prefixmill.shard;

public enum ShardLayout {
  /** For a base, where size matters most. */
  SMALL(32, 0.5),
  /** For phrases, which are short and so cheap to decode. */
  TIGHT(32, 0.15),
  /** For an overlay, which has few entries and is searched on top of every lookup. */
  FAST(TopKLists.LENGTH, Double.POSITIVE_INFINITY);

  /** A prefix with more completions than this gets a precomputed top-k list. */
  final int maxLight;

  /** The budget for copying texts into top-k lists, in bytes for each entry of the table. */
  final double copyBytesPerEntry;

  ShardLayout(int maxLight, double copyBytesPerEntry) {
    this.maxLight = maxLight;
    this.copyBytesPerEntry = copyBytesPerEntry;
  }
}
