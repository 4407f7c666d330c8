package dev.prefixmill.text;

import java.util.Arrays;
import java.util.List;

/**
 * An immutable trie of byte strings that takes six bytes a node. Nodes are numbered breadth first,
 * so the children of a node are a sorted run that ends where the next node's children begin. Each
 * step is a binary search of that run.
 */
final class ByteTrie {
  static final int ROOT = 0;
  static final int NONE = -1;

  private final byte[] labels;
  private final byte[] flags;
  private final int[] firstChild;

  /** A string, and the flags to set on the node at which it ends. */
  static final class Item {
    final byte[] bytes;
    final int flags;

    Item(String text, int flags) {
      this.bytes = Utf8.bytes(text);
      this.flags = flags;
    }
  }

  private ByteTrie(byte[] labels, byte[] flags, int[] firstChild) {
    this.labels = labels;
    this.flags = flags;
    this.firstChild = firstChild;
  }

  /** Builds the trie of some items, which it sorts in place. */
  static ByteTrie build(List<Item> items) {
    items.sort((a, b) -> Arrays.compare(a.bytes, b.bytes));
    int nodes = countNodes(items);
    byte[] labels = new byte[nodes];
    byte[] flags = new byte[nodes];
    int[] firstChild = new int[nodes + 1];

    // Each pass builds one level, from the items that are long enough to reach it.
    int[] alive = new int[items.size()];
    int[] nodeOf = new int[items.size()];
    Arrays.setAll(alive, i -> i);
    int made = 1;
    for (int depth = 0, count = alive.length; count > 0; depth++) {
      int kept = 0;
      int lastParent = NONE;
      for (int i = 0; i < count; i++) {
        Item item = items.get(alive[i]);
        int parent = nodeOf[i];
        if (item.bytes.length == depth) {
          flags[parent] |= (byte) item.flags;
          continue;
        }
        if (parent != lastParent || labels[made - 1] != item.bytes[depth]) {
          labels[made++] = item.bytes[depth];
          firstChild[parent + 1]++;
          lastParent = parent;
        }
        alive[kept] = alive[i];
        nodeOf[kept++] = made - 1;
      }
      count = kept;
    }
    firstChild[ROOT] = 1;
    for (int node = 0; node < nodes; node++) {
      firstChild[node + 1] += firstChild[node];
    }
    return new ByteTrie(labels, flags, firstChild);
  }

  int flags(int node) {
    return flags[node];
  }

  int child(int node, byte label) {
    return Math.max(
        NONE, Arrays.binarySearch(labels, firstChild[node], firstChild[node + 1], label));
  }

  /** The node reached from {@code start} by some bytes, or {@link #NONE}. */
  int follow(int start, byte[] bytes, int from, int to) {
    int node = start;
    for (int at = from; at < to && node != NONE; at++) {
      node = child(node, bytes[at]);
    }
    return node;
  }

  private static int countNodes(List<Item> sorted) {
    int nodes = 1;
    byte[] previous = {};
    for (Item item : sorted) {
      int shared = Arrays.mismatch(previous, item.bytes);
      nodes += shared < 0 ? 0 : item.bytes.length - shared;
      previous = item.bytes;
    }
    return nodes;
  }
}
