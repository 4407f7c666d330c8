package dev.prefixmill.shard.pack;

import java.nio.ByteBuffer;
import java.util.Objects;

/**
 * One section of a mapped shard: bit-packed unsigned numbers of a fixed width, lowest bit first. A
 * read is one unaligned eight-byte load, so a width is at most 57 bits, or exactly 64.
 */
public final class PackedInts {
  /** A section that is read with {@link #copy} must end with this many spare bytes. */
  public static final int SLACK = 32;

  static final int MAX_UNALIGNED_WIDTH = 57;

  private final ByteBuffer file;
  private final int offset;
  private final long address;
  private final int bytes;
  private final int size;
  private final int width;
  private final long mask;

  /** The file must be a direct buffer that continues for at least eight bytes after the section. */
  PackedInts(ByteBuffer file, int offset, int size, int width) {
    this.file = file;
    this.offset = offset;
    this.address = DirectMemory.addressOf(file) + offset;
    this.bytes = (int) (((long) size * width + 7) / 8);
    this.size = size;
    this.width = width;
    this.mask = -1L >>> (64 - width);
    Objects.checkFromIndexSize(offset, bytes + 8, file.limit());
  }

  public int size() {
    return size;
  }

  public long get(int index) {
    return getBits((long) index * width) & mask;
  }

  public int getInt(int index) {
    return (int) get(index);
  }

  /**
   * Whether a number from one index up to another is at least {@code low} and below {@code high}.
   */
  public boolean anyBetween(int from, int to, int low, int high) {
    // No branch depends on a number: the sign is set once one of them lies between.
    long between = 0;
    for (long bit = (long) from * width, end = (long) to * width; bit < end; bit += width) {
      long number = getBits(bit) & mask;
      between |= (low - 1 - number) & (number - high);
    }
    return between < 0;
  }

  /** The same as {@link #get} for a section of width 8, with less work. */
  public int getByte(int index) {
    return (int) getBytes(index) & 0xFF;
  }

  /** The same as {@link #get} for a section of width 64, with less work. */
  public long getWord(int index) {
    return getBytes(index << 3);
  }

  /**
   * Loads eight bytes, little-endian, from a byte offset. Bytes past the end of the section are
   * arbitrary.
   */
  public long getBytes(int at) {
    Objects.checkIndex(at, bytes);
    return DirectMemory.LOAD != null
        ? DirectMemory.LOAD.applyAsLong(address + at)
        : file.getLong(offset + at);
  }

  /**
   * Copies bytes of the section, and up to {@link #SLACK} more. Copying a fixed amount is faster
   * than copying the exact length, because no branch then depends on the length of a short text.
   */
  public void copy(int from, int length, byte[] out, int to) {
    int done = 0;
    do {
      EightBytes.store(out, to + done, getBytes(from + done));
      EightBytes.store(out, to + done + 8, getBytes(from + done + 8));
      EightBytes.store(out, to + done + 16, getBytes(from + done + 16));
      EightBytes.store(out, to + done + 24, getBytes(from + done + 24));
      done += SLACK;
    } while (done < length);
  }

  /** Loads at least 57 bits from a bit offset, the first one lowest. */
  public long getBits(long bit) {
    return getBytes((int) (bit >>> 3)) >>> (bit & 7);
  }
}
