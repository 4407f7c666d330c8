package dev.prefixmill.shard.lexicon;

/** The entries that start with some prefix. Mutable, so that a lookup allocates nothing. */
public final class EntryRange {
  public static final int LIGHT = -1;

  public int from;

  /** Exclusive. */
  public int to;

  /** The prefix's state in the {@link PrefixTrie}, or {@link #LIGHT} if it has none. */
  public int state;

  /** Takes what {@link Lexicon#prefetch} returns, so that the JIT keeps its loads. */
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
