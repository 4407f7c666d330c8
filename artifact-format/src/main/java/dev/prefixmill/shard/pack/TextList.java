package dev.prefixmill.shard.pack;

import dev.prefixmill.error.Failure;
import dev.prefixmill.text.Utf8;
import java.util.Arrays;

/**
 * A growable list of byte strings in one array. The array ends with eight spare bytes, so that it
 * can be read a long at a time.
 */
public final class TextList {
  private static final int MAX_BYTES = 1 << 30;

  private final IntList starts = new IntList();
  private byte[] bytes = new byte[256];

  public TextList() {
    starts.add(0);
  }

  public void add(byte[] text, int from, int to) {
    int start = start(size());
    int end = start + to - from;
    if (end > MAX_BYTES) {
      throw new Failure("a shard would hold more than 1 GiB of text; raise --shards");
    }
    if (end + 8 > bytes.length) {
      bytes = Arrays.copyOf(bytes, end + (end >> 1) + 8);
    }
    System.arraycopy(text, from, bytes, start, to - from);
    starts.add(end);
  }

  public int size() {
    return starts.size() - 1;
  }

  public byte[] bytes() {
    return bytes;
  }

  public int start(int index) {
    return starts.get(index);
  }

  public int end(int index) {
    return starts.get(index + 1);
  }

  public int length(int index) {
    return end(index) - start(index);
  }

  public int compare(int index, byte[] text, int from, int to) {
    return Arrays.compareUnsigned(bytes, start(index), end(index), text, from, to);
  }

  public int compare(int a, int b) {
    return compare(a, bytes, start(b), end(b));
  }

  /**
   * The length in bytes of the prefix that a text shares with the previous one, in whole
   * characters.
   */
  public int shared(int index) {
    if (index == 0) {
      return 0;
    }
    int start = start(index);
    int shared = Arrays.mismatch(bytes, start(index - 1), start, bytes, start, end(index));
    while (shared > 0 && Utf8.isContinuation(bytes[start + shared])) {
      shared--;
    }
    return shared;
  }
}
