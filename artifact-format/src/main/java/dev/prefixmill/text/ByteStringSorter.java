package dev.prefixmill.text;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.ObjIntConsumer;

/**
 * Sorts byte strings and drops repeats, in little more memory than the result takes when it is
 * front-coded. It is a merge sort whose runs are freed as they are read.
 */
final class ByteStringSorter {
  private static final int BATCH_BYTES = 4 << 20;

  /** What an array and the reference to it cost, besides its content. */
  private static final int ARRAY_BYTES = 24;

  /** Each run is this many times the size of the next, which bounds the room that repeats take. */
  private static final long RUN_RATIO = 4;

  private final List<byte[]> batch = new ArrayList<>();
  private final Deque<Run> runs = new ArrayDeque<>();
  private int batchBytes;

  void add(byte[] string) {
    batch.add(string);
    batchBytes += ARRAY_BYTES + string.length;
    if (batchBytes >= BATCH_BYTES) {
      runs.push(merged(sortedBatch(), RUN_RATIO));
      HeapRoom.require(BATCH_BYTES);
    }
  }

  /** Gives each string, in rising order, as a buffer and a length. It can be called only once. */
  void drain(ObjIntConsumer<byte[]> visitor) {
    Run all = merged(sortedBatch(), Integer.MAX_VALUE);
    while (all.advance()) {
      visitor.accept(all.string, all.length);
    }
  }

  private Run sortedBatch() {
    batch.sort(Arrays::compareUnsigned);
    Run run = new Run();
    batch.forEach(string -> run.add(string, string.length));
    batch.clear();
    batchBytes = 0;
    return run;
  }

  /** Merges into a run the earlier ones that are at most some times its size. */
  private Run merged(Run newest, long ratio) {
    Run run = newest;
    while (!runs.isEmpty() && runs.element().bytes.size() <= ratio * (run.bytes.size() + 1)) {
      run = merge(runs.pop(), run);
    }
    return run;
  }

  private static Run merge(Run a, Run b) {
    Run both = new Run();
    boolean inA = a.advance();
    boolean inB = b.advance();
    while (inA || inB) {
      if (!inB
          || (inA && Arrays.compareUnsigned(a.string, 0, a.length, b.string, 0, b.length) <= 0)) {
        both.add(a.string, a.length);
        inA = a.advance();
      } else {
        both.add(b.string, b.length);
        inB = b.advance();
      }
    }
    return both;
  }

  /**
   * Rising strings, written in full and then read once. Each is the number of bytes that it shares
   * with the one before, the number that follow, and those bytes.
   */
  private static final class Run {
    private final PagedBytes bytes = new PagedBytes();
    private int read;

    /** The string last written or read. */
    private byte[] string = new byte[64];

    private int length = -1;

    void add(byte[] next, int nextLength) {
      int shared = length < 0 ? 0 : Arrays.mismatch(string, 0, length, next, 0, nextLength);
      if (shared >= 0) {
        addCount(shared);
        addCount(nextLength - shared);
        bytes.add(next, shared, nextLength);
        if (nextLength > string.length) {
          string = Arrays.copyOf(string, 2 * nextLength);
        }
        System.arraycopy(next, shared, string, shared, nextLength - shared);
        length = nextLength;
      }
    }

    boolean advance() {
      if (read == bytes.size()) {
        return false;
      }
      int shared = readCount();
      length = shared + readCount();
      for (int at = shared; at < length; at++) {
        string[at] = bytes.get(read++);
      }
      bytes.releaseBefore(read);
      return true;
    }

    /** A count is the sum of its bytes, of which all but the last are 255. */
    private void addCount(int count) {
      for (int rest = count; rest >= 0; rest -= 255) {
        bytes.add(Math.min(rest, 255));
      }
    }

    private int readCount() {
      int count = 0;
      int part;
      do {
        part = bytes.get(read++) & 0xFF;
        count += part;
      } while (part == 255);
      return count;
    }
  }
}
