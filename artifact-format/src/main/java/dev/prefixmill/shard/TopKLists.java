package dev.prefixmill.shard;

import dev.prefixmill.shard.lexicon.PrefixTrie;
import dev.prefixmill.shard.pack.BitList;
import dev.prefixmill.shard.pack.PackedInts;
import dev.prefixmill.shard.pack.Sections;

/**
 * The best entries of each heavy prefix, precomputed. The lists that are asked for most are
 * followed by plain copies of their entries, so answering from one is a single short read.
 *
 * <p>Such a list is a byte that says how much of each key is left out because the prefix has it, a
 * header for each entry, and the rest of their bytes. Any other list has only the entries' numbers.
 */
public final class TopKLists {
  public static final int LENGTH = 10;
  public static final int NO_COPIES = -1;

  // A header is the entry's length, its key's, its twin mark and its priority.
  static final int KEY_LENGTH = 8;
  static final int TWIN_MARK = 16;
  static final int PRIORITY = 17;

  private final PrefixTrie fst;
  private final PackedInts index;
  private final PackedInts lists;

  TopKLists(Sections sections, PrefixTrie fst) {
    this.fst = fst;
    index = sections.get("top.index", fst.states());
    lists = sections.get("top.lists");
  }

  /** A list without copies counts entries from the start of its range, in this many bits. */
  static int width(int from, int to) {
    return BitList.widthOf(to - from - 1);
  }

  /** Where a state's list lies if it has copies, or else {@link #NO_COPIES}. */
  public int copies(int state) {
    long list = index.get(state);
    return (list & 1) == 0 ? NO_COPIES : (int) (list >>> 1);
  }

  /** The entry at a place in a state's list. */
  public int entry(int state, int place) {
    long list = index.get(state);
    if ((list & 1) != 0) {
      return TopKTable.entryOf(priority(header((int) (list >>> 1), place)));
    }
    int from = fst.from(state);
    int width = width(from, fst.to(state));
    return from + ((int) lists.getBits(4 * list + (long) place * width) & ((1 << width) - 1));
  }

  public long header(int copies, int place) {
    return lists.getBytes(copies + 1 + Long.BYTES * place);
  }

  public int skipped(int copies) {
    return lists.getByte(copies);
  }

  /** Where the rest of the first entry lies. The others follow it. */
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

  public static boolean mayHaveTwin(long header) {
    return (header >>> TWIN_MARK & 1) != 0;
  }

  /** Copies a text, and up to {@link PackedInts#SLACK} bytes of noise after it. */
  public void read(int text, int length, byte[] out, int at) {
    lists.copy(text, length, out, at);
  }
}
