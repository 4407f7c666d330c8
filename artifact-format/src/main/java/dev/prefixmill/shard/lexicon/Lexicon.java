package dev.prefixmill.shard.lexicon;

import dev.prefixmill.shard.pack.CorruptShardException;
import dev.prefixmill.shard.pack.Sections;
import dev.prefixmill.text.Utf8;

/**
 * A sorted dictionary of texts, read in place from a mapped shard. It uses front coding in blocks
 * of sixteen: each entry stores the length of the prefix that it shares with the previous entry,
 * and the rest is compressed with a symbol table. The first entry of a block shares nothing. Each
 * entry also has a number, a one-bit mark and an optional payload, whose meaning is up to the
 * caller.
 *
 * <p>Finding a prefix walks the {@link PrefixTrie}, and then scans at most {@link
 * PrefixTrie#MAX_LIGHT} entries. Arrays passed to this class need eight spare bytes at the end,
 * because symbols are compared and stored a long at a time.
 */
public final class Lexicon {
  /** The most bytes that an entry and its payload decode to. */
  public static final int MAX_ENTRY_BYTES = 4096;

  /**
   * Separates a text from its payload. It sorts below every character, so payloads do not affect
   * the order.
   */
  public static final byte PAYLOAD_SEPARATOR = 1;

  /** The entries in a block. */
  public static final int BLOCK = FrontCodedBlocks.SIZE;

  private final PrefixTrie trie;
  private final int size;
  private final FrontCodedBlocks blocks;
  private final CodedSuffixes suffixes;

  public Lexicon(Sections sections, String name) {
    trie = new PrefixTrie(sections, name);
    size = trie.to(PrefixTrie.ROOT);
    CorruptShardException.unless(size >= 0, "a lexicon has an impossible size");
    blocks = new FrontCodedBlocks(sections, name, size);
    suffixes = new CodedSuffixes(blocks, sections.get(name + ".symbols"));
  }

  public int size() {
    return size;
  }

  public PrefixTrie trie() {
    return trie;
  }

  /**
   * Finds the entries that start with a prefix of whole UTF-8 characters, and returns whether there
   * are any.
   */
  public boolean find(byte[] prefix, int from, int to, EntryRange range) {
    int state = PrefixTrie.ROOT;
    for (int at = from; at < to; ) {
      int arc = trie.arc(state, Utf8.codePointAt(prefix, at));
      if (arc < 0) {
        return false;
      }
      at += Utf8.width(prefix[at]);
      int target = trie.target(state, arc);
      if (target < 0) {
        int end = trie.end(state, arc);
        range.prefetched = prefetch(~target) ^ prefetch(end - 1);
        return at == to
            ? range.set(~target, end, EntryRange.LIGHT)
            : scanLightRange(~target, end, prefix, from, to - from, range);
      }
      state = target;
    }
    return range.set(trie.from(state), trie.to(state), state);
  }

  /**
   * Narrows a light range to the entries with the prefix. After a mismatch it skips, without
   * decoding them, the entries that share the mismatching byte.
   */
  private boolean scanLightRange(
      int first, int end, byte[] prefix, int from, int length, EntryRange range) {
    int entry = first;
    for (int matched = compare(entry, prefix, from, length);
        matched != length;
        matched = compare(entry, prefix, from, length)) {
      if (matched < 0) {
        return false;
      }
      entry = nextSharingLess(matched + 1, entry + 1, end);
      if (entry == end) {
        return false;
      }
    }
    int start = entry;
    do {
      entry = nextSharingLess(length, entry + 1, end);
    } while (entry < end && mayShareMore(entry) && compare(entry, prefix, from, length) == length);
    return range.set(start, entry, EntryRange.LIGHT);
  }

  /**
   * Returns the first entry at or after {@code from} whose shared prefix is shorter than {@code
   * shared}, or {@code end}.
   */
  private int nextSharingLess(int shared, int from, int end) {
    if (from >= end) {
      return end;
    }
    // The first entry of the next block shares nothing.
    int below = blocks.sharingLess(blocks.of(from), shared) | 1 << BLOCK;
    return Math.min(end, from + Integer.numberOfTrailingZeros(below >>> (from & (BLOCK - 1))));
  }

  /**
   * Whether an entry's stored shared length may be too low, because it starts a block or is at the
   * maximum.
   */
  private boolean mayShareMore(int entry) {
    return (entry & (BLOCK - 1)) == 0 || shared(entry) == FrontCodedBlocks.MAX_SHARED;
  }

  /**
   * Returns how many bytes of a prefix an entry matches, or a negative number if it sorts after
   * every text with that prefix. The bytes that it shares with the previous entry must already be
   * known to match.
   */
  private int compare(int entry, byte[] prefix, int from, int length) {
    long block = blocks.of(entry);
    int start = from + blocks.shared(block, entry);
    return suffixes.compare(block, entry, prefix, start, from + length) - from;
  }

  /**
   * Decodes an entry and its payload, and returns where they end in {@code out}. Of the earlier
   * entries in the block, it decodes only those that contribute bytes to this one.
   *
   * @param known how many of the entry's leading bytes are already in {@code out}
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

  /** Decodes an entry into a buffer that holds the previous entry, and returns where it ends. */
  public int readNext(int entry, byte[] out, int at) {
    return read(entry, out, at, FrontCodedBlocks.MAX_SHARED);
  }

  /** Returns where the text of a decoded entry ends, which is before its payload if it has one. */
  public int textEnd(int entry, byte[] decoded, int at, int end) {
    if ((blocks.head(blocks.of(entry), entry) & FrontCodedBlocks.HAS_PAYLOAD) == 0) {
      return end;
    }
    int textEnd = at + shared(entry);
    while (textEnd < end && decoded[textEnd] != PAYLOAD_SEPARATOR) {
      textEnd++;
    }
    return textEnd;
  }

  /** At least this many of an entry's first bytes are those of the entry before it. */
  public int shared(int entry) {
    return blocks.shared(blocks.of(entry), entry);
  }

  /**
   * Starts loading all cache lines of an entry's block, which decoding would otherwise wait for one
   * by one. Java has no prefetch instruction, so these are real loads and the caller must store the
   * result.
   */
  public long prefetch(int entry) {
    return blocks.prefetch(blocks.of(entry));
  }

  public int value(int entry) {
    return blocks.value(blocks.of(entry), entry);
  }

  /** Fills an array with the values of whole blocks, from the one that an entry starts. */
  public void values(int first, int[] out) {
    for (int at = 0; at < out.length; at += BLOCK) {
      blocks.values(blocks.of(first + at), out, at);
    }
  }

  public boolean isMarked(int entry) {
    return (blocks.head(blocks.of(entry), entry) & FrontCodedBlocks.MARKED) != 0;
  }

  boolean hasValidSymbols() {
    return suffixes.hasValidSymbols();
  }
}
