package dev.prefixmill.shard;

import dev.prefixmill.shard.lexicon.PrefixTrie;
import dev.prefixmill.shard.pack.BitList;
import dev.prefixmill.shard.pack.PackedInts;
import dev.prefixmill.shard.pack.Sections;

/**
 * The precomputed top-k entries of each heavy prefix, which is a prefix that has a state in the
 * {@link PrefixTrie}.
 *
 * <p>Most lists hold only entry numbers. The most requested lists hold uncompressed copies of their
 * entries instead, so that a lookup needs one short sequential read. Such a list has one byte for
 * the length of the prefix that is omitted from each key, then an eight-byte header for each entry,
 * and then the remaining bytes of each entry.
 */
public final class TopKLists {
  public static final int LENGTH = 10;
  public static final int NO_COPIES = -1;

  // From its lowest bit, a header has the entry's length, its key's length, its mark and its
  // priority.
  static final int KEY_LENGTH = 8;
  static final int NEAR_DUPLICATE_MARK = 16;
  static final int PRIORITY = 17;

  private final PrefixTrie trie;
  private final PackedInts index;
  private final PackedInts lists;

  TopKLists(Sections sections, PrefixTrie trie) {
    this.trie = trie;
    index = sections.get("top.index", trie.states());
    lists = sections.get("top.lists");
  }

  /**
   * The bits for each entry of a list without copies, which stores offsets from the start of its
   * range.
   */
  static int width(int from, int to) {
    return BitList.widthOf(to - from - 1);
  }

  /** The byte offset of a state's list if it has copies, or else {@link #NO_COPIES}. */
  public int copies(int state) {
    long list = index.get(state);
    return (list & 1) == 0 ? NO_COPIES : (int) (list >>> 1);
  }

  /** The entry at a position in a state's list. */
  public int entry(int state, int position) {
    long list = index.get(state);
    if ((list & 1) != 0) {
      return TopKTable.entryOf(priority(header((int) (list >>> 1), position)));
    }
    int from = trie.from(state);
    int width = width(from, trie.to(state));
    return from + ((int) lists.getBits(4 * list + (long) position * width) & ((1 << width) - 1));
  }

  public long header(int copies, int position) {
    return lists.getBytes(copies + 1 + Long.BYTES * position);
  }

  /** How many leading bytes are omitted from each copy, because they are part of the prefix. */
  public int skipped(int copies) {
    return lists.getByte(copies);
  }

  /** The byte offset of the first copy. The other copies follow it. */
  public static int firstText(int copies) {
    return copies + 1 + Long.BYTES * LENGTH;
  }

  public static long priority(long header) {
    return header >>> PRIORITY;
  }

  public static int length(long header) {
    return (int) header & 0xFF;
  }

  public static int keyLength(long header) {
    return (int) header >>> KEY_LENGTH & 0xFF;
  }

  public static boolean mayHaveNearDuplicate(long header) {
    return (header >>> NEAR_DUPLICATE_MARK & 1) != 0;
  }

  /** Copies a text, and may overwrite up to {@link PackedInts#SLACK} bytes after it. */
  public void read(int text, int length, byte[] out, int at) {
    lists.copy(text, length, out, at);
  }
}
