package dev.prefixmill.shard.lexicon;

import static dev.prefixmill.shard.pack.EightBytes.ONES;
import static dev.prefixmill.shard.pack.EightBytes.TOPS;

import dev.prefixmill.shard.pack.PackedInts;
import dev.prefixmill.shard.pack.Sections;
import java.util.Objects;

/**
 * Finds the parts of an entry in its block of sixteen. They lie together because a lookup spends
 * most of its time waiting for memory, and a block is two or three neighbouring cache lines.
 *
 * <p>A block is a head byte for each entry, then their values, their numbers of codes, and the
 * codes. It is named by its place, shifted above {@link #WIDE} and the width of its values.
 */
final class FrontCodedBlocks {
  static final int SIZE = 16;
  static final int MAX_SHARED = 63;

  // A head byte is twice the bytes that are shared with the entry before, plus these.
  static final int HAS_NOTE = 1;
  static final int MARKED = 0x80;

  /** Numbers of codes take four bits; in a wide block, they are running totals of sixteen. */
  static final int WIDE = 1 << 5;

  static final int MAX_NARROW = 15;
  static final int PLACE_SHIFT = 6;

  private static final long NIBBLES = 0x0F0F0F0F0F0F0F0FL;

  private final PackedInts names;
  private final PackedInts data;
  private final int entries;

  FrontCodedBlocks(Sections sections, String name, int entries) {
    this.entries = entries;
    names = sections.get(name + ".blocks", (entries + SIZE - 1L) / SIZE);
    data = sections.get(name + ".data");
  }

  PackedInts data() {
    return data;
  }

  long of(int entry) {
    return names.get(Objects.checkIndex(entry, entries) >>> 4);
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

  /** A bit for each entry that shares fewer bytes than this, found without a branch. */
  int sharingLess(long block, int bytes) {
    long limit = ONES * (Math.min(bytes, MAX_SHARED + 1) << 1);
    return below(limit, data.getBytes(start(block)))
        | below(limit, data.getBytes(start(block) + 8)) << 8;
  }

  /** The bit at which an entry's codes start, shifted above sixteen bits of their number. */
  long codes(long block, int entry, int codeWidth) {
    int counts = start(block) + SIZE + 2 * valueWidth(block);
    int place = entry & (SIZE - 1);
    if ((block & WIDE) != 0) {
      int before = place == 0 ? 0 : (char) data.getBytes(counts + 2 * place - 2);
      char count = (char) (data.getBytes(counts + 2 * place) - before);
      return (8L * (counts + 2 * SIZE) + (long) before * codeWidth) << 16 | count;
    }
    long nibbles = data.getBytes(counts);
    long earlier = nibbles & ((1L << (4 * place)) - 1);
    long before = (((earlier & NIBBLES) + (earlier >>> 4 & NIBBLES)) * ONES) >>> 56;
    return (8L * (counts + SIZE / 2) + before * codeWidth) << 16 | (nibbles >>> (4 * place) & 15);
  }

  private static int start(long block) {
    return (int) (block >>> PLACE_SHIFT);
  }

  private static int valueWidth(long block) {
    return (int) block & (WIDE - 1);
  }

  /** A bit for each of eight heads that is below the limit in its own byte. */
  private static int below(long limit, long heads) {
    return (int) (((~((heads | TOPS) - limit) & TOPS) * 0x0002040810204081L) >>> 56);
  }
}
