package dev.prefixmill.shard.lexicon;

import dev.prefixmill.shard.pack.CorruptShardException;
import dev.prefixmill.shard.pack.Sections;
import dev.prefixmill.text.Utf8;

/**
 * Sorted texts, read in place from a mapped shard. An entry is the number of bytes it shares with
 * the one before it and the codes of the rest; every sixteenth shares nothing. It also carries a
 * number and a mark for the lexicon's owner.
 *
 * <p>This is the hot loop of every lookup. Callers' arrays need eight spare bytes, because symbols
 * are compared and stored a long at a time.
 */
public final class Lexicon {
  /** The most bytes that an entry decodes to, with its note, and the size of a buffer for it. */
  public static final int MAX_ENTRY_BYTES = 4096;

  /** Parts a text from its note. It sorts below every character, so notes leave the order alone. */
  public static final byte BEFORE_NOTE = 1;

  /** The entries in a block. */
  public static final int BLOCK = FrontCodedBlocks.SIZE;

  private final PrefixTrie fst;
  private final int size;
  private final FrontCodedBlocks blocks;
  private final CodedSuffixes suffixes;

  public Lexicon(Sections sections, String name) {
    fst = new PrefixTrie(sections, name);
    size = fst.to(PrefixTrie.ROOT);
    CorruptShardException.unless(size >= 0, "a lexicon has an impossible size");
    blocks = new FrontCodedBlocks(sections, name, size);
    suffixes = new CodedSuffixes(blocks, sections.get(name + ".symbols"));
  }

  public int size() {
    return size;
  }

  public PrefixTrie fst() {
    return fst;
  }

  /**
   * Finds the entries that start with whole characters of UTF-8, and says whether there are any.
   */
  public boolean find(byte[] prefix, int from, int to, EntryRange range) {
    int state = PrefixTrie.ROOT;
    for (int at = from; at < to; ) {
      int arc = fst.arc(state, Utf8.codePointAt(prefix, at));
      if (arc < 0) {
        return false;
      }
      at += Utf8.width(prefix[at]);
      int target = fst.target(state, arc);
      if (target < 0) {
        int end = fst.end(state, arc);
        range.prefetched = prefetch(~target) ^ prefetch(end - 1);
        return at == to
            ? range.set(~target, end, EntryRange.LIGHT)
            : narrow(~target, end, prefix, from, to - from, range);
      }
      state = target;
    }
    return range.set(fst.from(state), fst.to(state), state);
  }

  /**
   * Scans a light range. An entry that shares the byte where the last one fell short is skipped.
   */
  private boolean narrow(
      int first, int end, byte[] prefix, int from, int length, EntryRange range) {
    int entry = first;
    for (int matched = compare(entry, prefix, from, length);
        matched != length;
        matched = compare(entry, prefix, from, length)) {
      if (matched < 0) {
        return false;
      }
      entry = nextBelow(matched + 1, entry + 1, end);
      if (entry == end) {
        return false;
      }
    }
    int start = entry;
    do {
      entry = nextBelow(length, entry + 1, end);
    } while (entry < end && isUnderstated(entry) && compare(entry, prefix, from, length) == length);
    return range.set(start, entry, EntryRange.LIGHT);
  }

  /** The first entry from {@code from} that shares fewer bytes than this; or {@code end}. */
  private int nextBelow(int shared, int from, int end) {
    if (from >= end) {
      return end;
    }
    // The first entry of the next block shares nothing.
    int below = blocks.sharingLess(blocks.of(from), shared) | 1 << BLOCK;
    return Math.min(end, from + Integer.numberOfTrailingZeros(below >>> (from & (BLOCK - 1))));
  }

  /** Whether an entry may share more with the one before than it says. */
  private boolean isUnderstated(int entry) {
    return (entry & (BLOCK - 1)) == 0 || shared(entry) == FrontCodedBlocks.MAX_SHARED;
  }

  /**
   * How many bytes of a prefix an entry matches, or less than 0 if it sorts after all that start
   * with it. What the entry shares with the one before must be known to match.
   */
  private int compare(int entry, byte[] prefix, int from, int length) {
    long block = blocks.of(entry);
    int start = from + blocks.shared(block, entry);
    return suffixes.compare(block, entry, prefix, start, from + length) - from;
  }

  /**
   * Decodes any entry with its note, and returns where it ends in {@code out}. Of the entries
   * before it, only those that hold some of its bytes are decoded.
   *
   * @param known how many of its first bytes are in {@code out} already
   */
  public int read(int entry, byte[] out, int at, int known) {
    long block = blocks.of(entry);
    int own = blocks.shared(block, entry);
    if (own > known) {
      int source = entry & (BLOCK - 1);
      int sources = 1 << source;
      int shared = own;
      while (shared > known && source > 0) {
        int earlier = blocks.sharingLess(block, shared) & ((1 << source) - 1);
        source = 31 - Integer.numberOfLeadingZeros(earlier | 1);
        sources |= 1 << source;
        shared = blocks.shared(block, source);
      }
      for (sources &= sources - 1; sources != 0; sources &= sources - 1) {
        int next = Integer.numberOfTrailingZeros(sources);
        int wanted = blocks.shared(block, next);
        suffixes.read(block, source, out, at + shared, at + wanted);
        source = next;
        shared = wanted;
      }
    }
    return suffixes.read(block, entry, out, at + own, Integer.MAX_VALUE);
  }

  /** Decodes an entry over the one before it, and returns where it ends in {@code out}. */
  public int readNext(int entry, byte[] out, int at) {
    return read(entry, out, at, FrontCodedBlocks.MAX_SHARED);
  }

  /** Where the text of a decoded entry ends and its note, if it has one, is about to begin. */
  public int textEnd(int entry, byte[] decoded, int at, int end) {
    if ((blocks.head(blocks.of(entry), entry) & FrontCodedBlocks.HAS_NOTE) == 0) {
      return end;
    }
    int textEnd = at + shared(entry);
    while (textEnd < end && decoded[textEnd] != BEFORE_NOTE) {
      textEnd++;
    }
    return textEnd;
  }

  /** At least this many of an entry's first bytes are those of the entry before it. */
  public int shared(int entry) {
    return blocks.shared(blocks.of(entry), entry);
  }

  /**
   * Loads the cache lines of an entry's block all at once, which decoding would wait for one after
   * another. Java has no instruction for it, so the result must be stored somewhere.
   */
  public long prefetch(int entry) {
    return blocks.prefetch(blocks.of(entry));
  }

  public int value(int entry) {
    return blocks.value(blocks.of(entry), entry);
  }

  public boolean isMarked(int entry) {
    return (blocks.head(blocks.of(entry), entry) & FrontCodedBlocks.MARKED) != 0;
  }

  boolean hasSoundSymbols() {
    return suffixes.hasSoundSymbols();
  }
}
