package dev.prefixmill.text;

import java.util.Arrays;

/** Bytes in small pages, so that growing copies none and needs no long stretch of free heap. */
final class PagedBytes {
  private static final int PAGE_BITS = 14;
  private static final int PAGE_BYTES = 1 << PAGE_BITS;
  private static final byte[] RELEASED = {};

  private byte[][] pages = new byte[1][];
  private int size;
  private int releasedPages;

  int size() {
    return size;
  }

  byte get(int at) {
    return pages[at >>> PAGE_BITS][at & (PAGE_BYTES - 1)];
  }

  /** Reads what {@link #addNumber} wrote. */
  int number(int at, int width) {
    int value = 0;
    for (int i = 0; i < width; i++) {
      value = value << Byte.SIZE | (get(at + i) & 0xFF);
    }
    return value;
  }

  void add(int value) {
    if ((size & (PAGE_BYTES - 1)) == 0) {
      addPage();
    }
    pages[size >>> PAGE_BITS][size & (PAGE_BYTES - 1)] = (byte) value;
    size++;
  }

  void add(byte[] bytes, int from, int to) {
    for (int at = from; at < to; at++) {
      add(bytes[at]);
    }
  }

  void addNumber(int value, int width) {
    for (int i = width - 1; i >= 0; i--) {
      add(value >>> (i * Byte.SIZE));
    }
  }

  /** Frees the pages that lie wholly before a position. They cannot be read again. */
  void releaseBefore(int at) {
    while (releasedPages < at >>> PAGE_BITS) {
      pages[releasedPages++] = RELEASED;
    }
  }

  private void addPage() {
    if (size > 0 && size % HeapRoom.STEP_BYTES == 0) {
      HeapRoom.require(HeapRoom.STEP_BYTES);
    }
    int page = size >>> PAGE_BITS;
    if (page == pages.length) {
      pages = Arrays.copyOf(pages, 2 * page);
    }
    pages[page] = new byte[PAGE_BYTES];
  }
}
