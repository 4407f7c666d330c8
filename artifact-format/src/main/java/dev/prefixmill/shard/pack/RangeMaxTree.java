package dev.prefixmill.shard.pack;

import java.io.IOException;
import java.util.function.IntToLongFunction;

/**
 * A range-maximum tree over an array of priorities. Level 0 holds the maximum of each run of 32
 * elements, and each higher level holds the maximum of 8 nodes below. Any range is covered by O(log
 * n) nodes, so a heap can read it best first without scanning it. The tree has about one node for
 * every 28 elements.
 */
public final class RangeMaxTree {
  /** A node of level 0 covers 2^5 elements. */
  public static final int LEAF_BITS = 5;

  /** A node of a higher level covers 2^3 nodes of the level below. */
  public static final int BRANCH_BITS = 3;

  private final int[] levelStarts;
  private final PackedInts nodes;

  public RangeMaxTree(Sections sections, String name, int elements) {
    levelStarts = levelStarts(elements);
    nodes = sections.get(name, levelStarts[levelStarts.length - 1]);
  }

  /** Receives a node of the tree. */
  public interface NodeVisitor {
    void visit(int level, int node);
  }

  /** Visits the fewest nodes that cover a range of the nodes of level 0. */
  public static void cover(int from, int to, NodeVisitor visitor) {
    int partial = (1 << BRANCH_BITS) - 1;
    for (int level = 0, low = from, high = to; low < high; level++) {
      while (low < high && (low & partial) != 0) {
        visitor.visit(level, low++);
      }
      while (low < high && (high & partial) != 0) {
        visitor.visit(level, --high);
      }
      low >>= BRANCH_BITS;
      high >>= BRANCH_BITS;
    }
  }

  public long max(int level, int node) {
    return nodes.get(levelStarts[level] + node);
  }

  public static void write(
      ContainerWriter out, String name, int elements, IntToLongFunction priorities)
      throws IOException {
    long[] nodes = build(elements, priorities);
    out.write(name, nodes.length, i -> nodes[i]);
  }

  /** Whether the stored nodes are the ones that these priorities produce. */
  public boolean matches(int elements, IntToLongFunction priorities) {
    long[] expected = build(elements, priorities);
    for (int i = 0; i < expected.length; i++) {
      if (nodes.get(i) != expected[i]) {
        return false;
      }
    }
    return true;
  }

  /**
   * Only complete runs get a node. A range that ends in a partial run reads those elements
   * directly.
   */
  private static long[] build(int elements, IntToLongFunction priorities) {
    int[] starts = levelStarts(elements);
    long[] nodes = new long[starts[starts.length - 1]];
    for (int i = 0; i < elements >> LEAF_BITS << LEAF_BITS; i++) {
      nodes[i >> LEAF_BITS] = Math.max(nodes[i >> LEAF_BITS], priorities.applyAsLong(i));
    }
    for (int level = 1; level + 1 < starts.length; level++) {
      for (int i = 0; i < (starts[level + 1] - starts[level]) << BRANCH_BITS; i++) {
        int parent = starts[level] + (i >> BRANCH_BITS);
        nodes[parent] = Math.max(nodes[parent], nodes[starts[level - 1] + i]);
      }
    }
    return nodes;
  }

  private static int[] levelStarts(int elements) {
    int[] starts = new int[11];
    for (int level = 1, count = elements >> LEAF_BITS;
        level < starts.length;
        level++, count >>= BRANCH_BITS) {
      starts[level] = starts[level - 1] + count;
    }
    return starts;
  }
}
