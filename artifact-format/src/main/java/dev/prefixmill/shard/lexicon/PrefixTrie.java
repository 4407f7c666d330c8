package dev.prefixmill.shard.lexicon;

import dev.prefixmill.shard.pack.CorruptShardException;
import dev.prefixmill.shard.pack.PackedInts;
import dev.prefixmill.shard.pack.Sections;

/**
 * An acyclic transducer from prefixes to ranges of entries. It has a state for the empty prefix and
 * for each heavy one, and arcs labelled with code points. An arc leads to another state or ends in
 * a light range, which is small enough to scan.
 *
 * <p>A step reads one state and one arc. Each state's arcs are numbered from 0, and are only as
 * wide as its own labels and targets need.
 */
public final class PrefixTrie {
  /** The most entries in a light range. A writer may call a prefix heavy at fewer. */
  public static final int MAX_LIGHT = 64;

  public static final int ROOT = 0;

  /** A state is its shape, then the place of its arcs and the start and end of its range. */
  static final int STATE_BYTES = 20;

  // A shape has a bit for each of a to z that is a label, and above those these numbers.
  static final int LETTERS = 26;
  static final int ARCS_BEFORE_LETTERS = LETTERS;
  static final int ARC_COUNT = ARCS_BEFORE_LETTERS + 7;
  static final int LABEL_WIDTH = ARC_COUNT + 21;
  static final int TARGET_WIDTH = LABEL_WIDTH + 5;

  /** A guide covers 2^5 labels: a bit for each, and above those the number of their first arc. */
  static final int GUIDE_BITS = 5;

  private final PackedInts states;
  private final PackedInts arcs;
  private final PackedInts rootGuides;

  PrefixTrie(Sections sections, String name) {
    states = sections.get(name + ".fst.states");
    CorruptShardException.unless(states() > 0, "an FST has no root");
    arcs = sections.get(name + ".fst.arcs");
    rootGuides = sections.get(name + ".fst.root");
  }

  public int states() {
    return states.size() / STATE_BYTES;
  }

  public int from(int state) {
    return (int) states.getBytes(state * STATE_BYTES + 12);
  }

  public int to(int state) {
    return (int) (states.getBytes(state * STATE_BYTES + 12) >>> 32);
  }

  public int arcs(int state) {
    return count(shape(state));
  }

  public int label(int state, int arc) {
    long shape = shape(state);
    return (int) arcs.getBits(firstBit(state) + arc * width(shape)) & labelMask(shape);
  }

  /** Copies the labels of some arcs to the start of an array. */
  public void labels(int state, int firstArc, int count, int[] out) {
    long shape = shape(state);
    long width = width(shape);
    int mask = labelMask(shape);
    long bit = firstBit(state) + firstArc * width;
    for (int i = 0; i < count; i++, bit += width) {
      out[i] = (int) arcs.getBits(bit) & mask;
    }
  }

  /** The arc that leaves a state with a label, or -1. */
  public int arc(int state, int label) {
    long shape = shape(state);
    int letter = label - 'a';
    if (letter >= 0 && letter < LETTERS) {
      return guided((int) shape << ~letter, (int) (shape >>> ARCS_BEFORE_LETTERS) & 0x7F);
    }
    if (state == ROOT && label >>> GUIDE_BITS < rootGuides.size()) {
      long guide = rootGuides.getWord(label >>> GUIDE_BITS);
      return guided((int) guide << ~label, (int) (guide >>> 32));
    }
    // No label is below a space.
    return search(state, label == ' ' ? Math.min(1, count(shape)) : count(shape), label);
  }

  /** A state's first arc whose label is at least this, or its number of arcs. */
  public int firstArcFrom(int state, int label) {
    int low = 0;
    for (int high = arcs(state); low < high; ) {
      int middle = (low + high) >>> 1;
      if (label(state, middle) < label) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The state that an arc leads to or, for a light range, the complement of its first entry. */
  public int target(int state, int arc) {
    long shape = shape(state);
    long bits = arcs.getBits(firstBit(state) + arc * width(shape)) >>> labelWidth(shape);
    int target = (int) bits & ((1 << (int) (shape >>> TARGET_WIDTH)) - 1);
    return (target & 1) == 0 ? state + (target >>> 1) : ~(from(state) + (target >>> 1));
  }

  /** Where the range under an arc ends. */
  public int end(int state, int arc) {
    if (arc + 1 == arcs(state)) {
      return to(state);
    }
    int next = target(state, arc + 1);
    return next < 0 ? ~next : from(next);
  }

  /** Whether the shortcuts to a state's arcs say what its labels do. */
  boolean hasRightGuides(int state) {
    int guided = Math.max('z' + 1, state == ROOT ? rootGuides.size() << GUIDE_BITS : 0);
    for (int label = 0; label < guided; label++) {
      if (arc(state, label) != search(state, arcs(state), label)) {
        return false;
      }
    }
    return true;
  }

  /** Takes a bit for each label, shifted so that the wanted one is the highest. */
  private static int guided(int upToLabel, int firstArc) {
    return upToLabel < 0 ? firstArc + Integer.bitCount(upToLabel) - 1 : -1;
  }

  private int search(int state, int among, int label) {
    if (among == 0) {
      return -1;
    }
    long shape = shape(state);
    long first = firstBit(state);
    long width = width(shape);
    int mask = labelMask(shape);
    int arc = 0;
    // Arithmetic in place of a comparison, whose outcome the processor could not predict.
    for (int count = among; count > 1; ) {
      int half = count >>> 1;
      arc += half & (((int) arcs.getBits(first + (arc + half) * width) & mask) - label - 1) >> 31;
      count -= half;
    }
    return ((int) arcs.getBits(first + arc * width) & mask) == label ? arc : -1;
  }

  private long shape(int state) {
    return states.getBytes(state * STATE_BYTES);
  }

  private long firstBit(int state) {
    return (states.getBytes(state * STATE_BYTES + 8) & 0xFFFFFFFFL) << 3;
  }

  private static int count(long shape) {
    return (int) (shape >>> ARC_COUNT) & ((1 << (LABEL_WIDTH - ARC_COUNT)) - 1);
  }

  private static int labelWidth(long shape) {
    return (int) (shape >>> LABEL_WIDTH) & 31;
  }

  private static int labelMask(long shape) {
    return (1 << labelWidth(shape)) - 1;
  }

  private static long width(long shape) {
    return labelWidth(shape) + (shape >>> TARGET_WIDTH);
  }
}
