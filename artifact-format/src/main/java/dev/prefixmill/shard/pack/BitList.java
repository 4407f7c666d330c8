package dev.prefixmill.shard.pack;

import java.util.Arrays;

/** A growable bit string, lowest bit first, for a section whose numbers differ in width. */
public final class BitList {
  private long[] words = new long[16];
  private long size;

  /** The bits that a number needs, and at least one. */
  public static int widthOf(long value) {
    return Long.SIZE - Long.numberOfLeadingZeros(value | 1);
  }

  /** Appends a number that fits a width of 1 to 64. */
  public void add(long value, int width) {
    int word = (int) (size >>> 6);
    int used = (int) size & 63;
    if (word + 1 >= words.length) {
      ContainerWriter.checkSize(size >>> 3);
      words = Arrays.copyOf(words, word + (word >> 1));
    }
    words[word] |= value << used;
    if (used + width > Long.SIZE) {
      words[word + 1] = value >>> -used;
    }
    size += width;
  }

  public void addBytes(byte[] bytes, int from, int to) {
    for (int at = from; at < to; at++) {
      add(bytes[at] & 0xFF, Byte.SIZE);
    }
  }

  /** Pads to a whole byte, and returns how many bytes there are. */
  public int align() {
    size = (size + 7) & -8;
    ContainerWriter.checkSize(size >>> 3);
    return (int) (size >>> 3);
  }

  int byteAt(int index) {
    return (int) (words[index >>> 3] >>> (index << 3)) & 0xFF;
  }
}
