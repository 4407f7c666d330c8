package dev.prefixmill.shard.pack;

import java.util.Arrays;

/**
 * A binary max-heap of long priorities, each with an int value. It allocates only when it grows or
 * is cleared after growing large.
 */
public final class LongMaxHeap {
  private static final int KEPT_CAPACITY = 1 << 12;

  private long[] priorities = new long[32];
  private int[] values = new int[32];
  private int size;

  public void clear() {
    size = 0;
    if (priorities.length > KEPT_CAPACITY) {
      priorities = new long[KEPT_CAPACITY];
      values = new int[KEPT_CAPACITY];
    }
  }

  public boolean isEmpty() {
    return size == 0;
  }

  public long topPriority() {
    return priorities[0];
  }

  public int topValue() {
    return values[0];
  }

  public void push(long priority, int value) {
    if (size == priorities.length) {
      priorities = Arrays.copyOf(priorities, size * 2);
      values = Arrays.copyOf(values, size * 2);
    }
    int at = size++;
    while (at > 0 && priorities[(at - 1) >> 1] < priority) {
      int parent = (at - 1) >> 1;
      priorities[at] = priorities[parent];
      values[at] = values[parent];
      at = parent;
    }
    priorities[at] = priority;
    values[at] = value;
  }

  public void pop() {
    long priority = priorities[--size];
    int at = 0;
    for (int child = 1; child < size; child = 2 * at + 1) {
      // The slot after the last still holds the moved priority, so it is safe to compare with.
      child += (int) ((priorities[child] - priorities[child + 1]) >>> 63);
      if (priorities[child] <= priority) {
        break;
      }
      priorities[at] = priorities[child];
      values[at] = values[child];
      at = child;
    }
    priorities[at] = priority;
    values[at] = values[size];
  }
}
