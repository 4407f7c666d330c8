package dev.prefixmill.shard.lexicon;

import dev.prefixmill.shard.pack.CorruptShardException;
import dev.prefixmill.shard.pack.PackedInts;
import dev.prefixmill.shard.pack.Sections;
import dev.prefixmill.text.Utf8;

/**
 * A pruned trie that maps a prefix to its range of entries. Only the empty prefix and heavy
 * prefixes have a state, where heavy means that more than a threshold number of entries start with
 * it. Arcs are labelled with code points. An arc leads either to another state or to a light range,
 * which is small enough to scan.
 *
 * <p>One step reads one state and one arc. The arc for a letter from a to z is found by counting
 * bits in a bitmap, and other arcs by binary search. Each state's arcs are numbered from 0, and
 * bit-packed at the width that its own labels and targets need. The sections are named {@code
 * fst.*} in format 1 of the file.
 */
public final class PrefixTrie {
  /** The most entries in a light range. A writer may call a prefix heavy at fewer. */
  public static final int MAX_LIGHT = 64;

  public static final int ROOT = 0;

  /**
   * A state is an eight-byte header, the byte offset of its arcs, and the start and end of its
   * range.
   */
  static final int STATE_BYTES = 20;

  // A header has a bit for each label from a to z, and then the fields at these bit offsets.
  static final int LETTERS = 26;
  static final int ARCS_BEFORE_LETTERS = LETTERS;
  static final int ARC_COUNT = ARCS_BEFORE_LETTERS + 7;
  static final int LABEL_WIDTH = ARC_COUNT + 21;
  static final int TARGET_WIDTH = LABEL_WIDTH + 5;

  /**
   * A root with many arcs, as in Chinese, has a guide for each 32 code points: a bitmap of the
   * labels that exist, and above it the number of their first arc.
   */
  static final int GUIDE_BITS = 5;

  private final PackedInts states;
  private final PackedInts arcs;
  private final PackedInts rootGuides;

  PrefixTrie(Sections sections, String name) {
    states = sections.get(name + ".fst.states");
    CorruptShardException.unless(states() > 0, "a trie has no root");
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
    return count(header(state));
  }

  public int label(int state, int arc) {
    long header = header(state);
    return (int) arcs.getBits(firstBit(state) + arc * width(header)) & labelMask(header);
  }

  /** Copies the labels of some arcs to the start of an array. */
  public void labels(int state, int firstArc, int count, int[] out) {
    long header = header(state);
    long width = width(header);
    int mask = labelMask(header);
    long bit = firstBit(state) + firstArc * width;
    for (int i = 0; i < count; i++, bit += width) {
      out[i] = (int) arcs.getBits(bit) & mask;
    }
  }

  /** The arc that leaves a state with a label, or -1. */
  public int arc(int state, int label) {
    long header = header(state);
    int letter = label - 'a';
    if (letter >= 0 && letter < LETTERS) {
      return rankOf((int) header << ~letter, (int) (header >>> ARCS_BEFORE_LETTERS) & 0x7F);
    }
    if (state == ROOT && label >>> GUIDE_BITS < rootGuides.size()) {
      long guide = rootGuides.getWord(label >>> GUIDE_BITS);
      return rankOf((int) guide << ~label, (int) (guide >>> 32));
    }
    // No label sorts below a space, so a space can only be the first arc.
    return binarySearch(state, label == ' ' ? Math.min(1, count(header)) : count(header), label);
  }

  /**
   * Returns a state's first arc whose label is at least {@code label}, or its number of arcs if
   * there is none.
   */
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

  /** How many of a state's arcs have a label below "a". They come first. */
  public int arcsBeforeLetters(int state) {
    return (int) (header(state) >>> ARCS_BEFORE_LETTERS) & 0x7F;
  }

  /**
   * Returns the state that an arc leads to. For a light range it returns the bitwise complement of
   * the first entry, which is negative.
   */
  public int target(int state, int arc) {
    long header = header(state);
    long bits = arcs.getBits(firstBit(state) + arc * width(header)) >>> labelWidth(header);
    int target = (int) bits & ((1 << (int) (header >>> TARGET_WIDTH)) - 1);
    return (target & 1) == 0 ? state + (target >>> 1) : ~(from(state) + (target >>> 1));
  }

  /**
   * The length of a text's shortest start that so few entries have, or else its whole length. The
   * count must be at least {@link #MAX_LIGHT}.
   */
  public int startWithAtMost(int entries, byte[] text, int length) {
    int at = 0;
    for (int state = ROOT;
        at < length && state >= 0 && to(state) - from(state) > entries;
        at += Utf8.width(text[at])) {
      int arc = arc(state, Utf8.codePointAt(text, at));
      state = arc < 0 ? -1 : target(state, arc);
    }
    return at;
  }

  /** Where the range under an arc ends. */
  public int end(int state, int arc) {
    if (arc + 1 == arcs(state)) {
      return to(state);
    }
    int next = target(state, arc + 1);
    return next < 0 ? ~next : from(next);
  }

  /** Whether a state's bitmaps find the same arcs as a binary search of its labels. */
  boolean hasValidGuides(int state) {
    int guided = Math.max('z' + 1, state == ROOT ? rootGuides.size() << GUIDE_BITS : 0);
    for (int label = 0; label < guided; label++) {
      if (arc(state, label) != binarySearch(state, arcs(state), label)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Finds an arc from a bitmap of labels that has been shifted to put the wanted label in the sign
   * bit. Returns -1 if that bit is clear.
   */
  private static int rankOf(int upToLabel, int firstArc) {
    return upToLabel < 0 ? firstArc + Integer.bitCount(upToLabel) - 1 : -1;
  }

  private int binarySearch(int state, int among, int label) {
    if (among == 0) {
      return -1;
    }
    long header = header(state);
    long first = firstBit(state);
    long width = width(header);
    int mask = labelMask(header);
    int arc = 0;
    // This is branchless, because the processor cannot predict the comparisons.
    for (int count = among; count > 1; ) {
      int half = count >>> 1;
      arc += half & (((int) arcs.getBits(first + (arc + half) * width) & mask) - label - 1) >> 31;
      count -= half;
    }
    return ((int) arcs.getBits(first + arc * width) & mask) == label ? arc : -1;
  }

  private long header(int state) {
    return states.getBytes(state * STATE_BYTES);
  }

  private long firstBit(int state) {
    return (states.getBytes(state * STATE_BYTES + 8) & 0xFFFFFFFFL) << 3;
  }

  private static int count(long header) {
    return (int) (header >>> ARC_COUNT) & ((1 << (LABEL_WIDTH - ARC_COUNT)) - 1);
  }

  private static int labelWidth(long header) {
    return (int) (header >>> LABEL_WIDTH) & 31;
  }

  private static int labelMask(long header) {
    return (1 << labelWidth(header)) - 1;
  }

  private static long width(long header) {
    return labelWidth(header) + (header >>> TARGET_WIDTH);
  }
}
