/**
 * The contiguous entries that start with some prefix. It is mutable, so that a lookup can reuse it.
 */
package dev.prefixmill.shard.lexicon;

/** The entries that start with some prefix. Mutable, so that a lookup allocates nothing. */
public final class EntryRange {
  /** The state of a prefix that has too few completions to have one in the trie. */
  public static final int LIGHT = -1;

  public int from;

  /** The end of the range, exclusive. */
  public int to;

  /** The prefix's state in the {@link PrefixTrie}, or {@link #LIGHT} if it has none. */
  public int state;

  /**
   * Stores the result of {@link Lexicon#prefetch}, so that the JIT does not remove its loads as
   * dead code.
   */
  public long prefetched;

  public int size() {
    return to - from;
  }

  public boolean set(int from, int to, int state) {
    this.from = from;
    this.to = to;
    this.state = state;
    return from < to;
  }
}
