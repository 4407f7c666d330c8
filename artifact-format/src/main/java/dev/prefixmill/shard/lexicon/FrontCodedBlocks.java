package dev.prefixmill.shard.lexicon;

import static dev.prefixmill.shard.pack.EightBytes.HIGH_BITS;
import static dev.prefixmill.shard.pack.EightBytes.LOW_BITS;

import dev.prefixmill.shard.pack.PackedInts;
import dev.prefixmill.shard.pack.Sections;
import java.util.Objects;

/**
 * Locates the fields of an entry within its front-coded block of sixteen. All fields of a block are
 * stored together, in two or three adjacent cache lines, because a lookup spends most of its time
 * waiting for memory.
 *
 * <p>A block has a head byte for each entry, then the entries' values, then the number of codes in
 * each suffix, and then the codes. Methods take a block's descriptor, which is {@code byteOffset <<
 * 6 | wide << 5 | valueWidth}.
 */
final class FrontCodedBlocks {
  static final int SIZE = 16;
  static final int MAX_SHARED = 63;

  // A head byte is the length of the shared prefix shifted left by one, plus these flags.
  static final int HAS_PAYLOAD = 1;
  static final int MARKED = 0x80;

  /**
   * A narrow block stores each number of codes in four bits. A wide block stores 16-bit running
   * totals.
   */
  static final int WIDE = 1 << 5;

  static final int MAX_NARROW = 15;
  static final int OFFSET_SHIFT = 6;

  private static final long NIBBLES = 0x0F0F0F0F0F0F0F0FL;

  private final PackedInts descriptors;
  private final PackedInts data;
  private final int entries;

  FrontCodedBlocks(Sections sections, String name, int entries) {
    this.entries = entries;
    descriptors = sections.get(name + ".blocks", (entries + SIZE - 1L) / SIZE);
    data = sections.get(name + ".data");
  }

  PackedInts data() {
    return data;
  }

  /** Returns the descriptor of the block that holds an entry. */
  long of(int entry) {
    return descriptors.get(Objects.checkIndex(entry, entries) >>> 4);
  }

  long prefetch(long block) {
    int last = data.size() - 1;
    return data.getBytes(start(block))
        ^ data.getBytes(Math.min(last, start(block) + 64))
        ^ data.getBytes(Math.min(last, start(block) + 128));
  }

  int head(long block, int entry) {
    return data.getByte(start(block) + (entry & (SIZE - 1)));
  }

  int shared(long block, int entry) {
    return head(block, entry) >>> 1 & MAX_SHARED;
  }

  int value(long block, int entry) {
    int width = valueWidth(block);
    long bit = 8L * (start(block) + SIZE) + (entry & (SIZE - 1)) * (long) width;
    return (int) data.getBits(bit) & ((1 << width) - 1);
  }

  /** Writes the values of all a block's entries into an array. */
  void values(long block, int[] out, int at) {
    int width = valueWidth(block);
    long bit = 8L * (start(block) + SIZE);
    for (int i = 0; i < SIZE; i++, bit += width) {
      out[at + i] = (int) data.getBits(bit) & ((1 << width) - 1);
    }
  }

  /**
   * Returns a bit for each entry of the block whose shared prefix is shorter than {@code bytes}. It
   * compares eight heads at once, without a branch.
   */
  int sharingLess(long block, int bytes) {
    long limit = LOW_BITS * (Math.min(bytes, MAX_SHARED + 1) << 1);
    return below(limit, data.getBytes(start(block)))
        | below(limit, data.getBytes(start(block) + 8)) << 8;
  }

  /** Locates an entry's codes, as {@code bitOffset << 16 | count}. */
  long codes(long block, int entry, int codeWidth) {
    int counts = start(block) + SIZE + 2 * valueWidth(block);
    int index = entry & (SIZE - 1);
    if ((block & WIDE) != 0) {
      int before = index == 0 ? 0 : (char) data.getBytes(counts + 2 * index - 2);
      char count = (char) (data.getBytes(counts + 2 * index) - before);
      return (8L * (counts + 2 * SIZE) + (long) before * codeWidth) << 16 | count;
    }
    long nibbles = data.getBytes(counts);
    long earlier = nibbles & ((1L << (4 * index)) - 1);
    long before = (((earlier & NIBBLES) + (earlier >>> 4 & NIBBLES)) * LOW_BITS) >>> 56;
    return (8L * (counts + SIZE / 2) + before * codeWidth) << 16 | (nibbles >>> (4 * index) & 15);
  }

  private static int start(long block) {
    return (int) (block >>> OFFSET_SHIFT);
  }

  private static int valueWidth(long block) {
    return (int) block & (WIDE - 1);
  }

  /**
   * Returns a bit for each of eight head bytes that is less than the corresponding byte of {@code
   * limit}.
   */
  private static int below(long limit, long heads) {
    return (int) (((~((heads | HIGH_BITS) - limit) & HIGH_BITS) * 0x0002040810204081L) >>> 56);
  }
}
