package dev.prefixmill.shard.lexicon;

import dev.prefixmill.shard.pack.BitList;
import dev.prefixmill.shard.pack.ContainerWriter;
import dev.prefixmill.shard.pack.IntList;
import dev.prefixmill.shard.pack.TextList;
import dev.prefixmill.text.Utf8;
import java.io.IOException;

/**
 * Builds a {@link PrefixTrie} in memory from sorted texts, and writes it. States are numbered depth
 * first, so that an arc can store its target as a small offset from its own state.
 */
public final class PrefixTrieBuilder {
  private static final int MANY_ARCS = 512;
  private static final int BMP_GUIDES = 0x10000 >> PrefixTrie.GUIDE_BITS;

  private final int maxLight;
  private final IntList firstArcs = new IntList();
  private final IntList ranges = new IntList();
  private final IntList labels = new IntList();
  private final IntList targets = new IntList();
  private final IntList depths = new IntList();
  private final IntList lightRanges = new IntList();

  private PrefixTrieBuilder(int maxLight) {
    this.maxLight = maxLight;
  }

  /** Gives a state to the empty prefix and to each prefix of more than {@code maxLight} texts. */
  public static PrefixTrieBuilder build(TextList texts, int maxLight) {
    PrefixTrieBuilder trie = new PrefixTrieBuilder(maxLight);
    trie.addState(texts, 0, texts.size(), 0);
    trie.firstArcs.add(trie.labels.size());
    return trie;
  }

  public int states() {
    return depths.size();
  }

  public int from(int state) {
    return ranges.get(2 * state);
  }

  public int to(int state) {
    return ranges.get(2 * state + 1);
  }

  /** The bytes in a state's prefix. */
  public int depth(int state) {
    return depths.get(state);
  }

  /** The start and end of each light range in turn. */
  public IntList lightRanges() {
    return lightRanges;
  }

  void write(ContainerWriter out, String name) throws IOException {
    BitList states = new BitList();
    BitList arcs = new BitList();
    for (int state = 0; state < states(); state++) {
      int offset = arcs.align();
      states.add(writeArcs(firstArcs.get(state), firstArcs.get(state + 1), arcs), Long.SIZE);
      states.add(offset, Integer.SIZE);
      states.add(from(state), Integer.SIZE);
      states.add(to(state), Integer.SIZE);
    }
    out.write(name + ".fst.states", states);
    out.write(name + ".fst.arcs", arcs);
    out.writeWords(name + ".fst.root", rootGuides(firstArcs.get(1) > MANY_ARCS ? BMP_GUIDES : 0));
  }

  /** Writes the arcs of one state, and returns that state's header. */
  private long writeArcs(int first, int end, BitList arcs) {
    long header = (long) (end - first) << PrefixTrie.ARC_COUNT;
    int labelWidth = 1;
    int targetWidth = 1;
    for (int arc = first; arc < end; arc++) {
      int label = labels.get(arc);
      if (label <= 'z') {
        header += 1L << (label < 'a' ? PrefixTrie.ARCS_BEFORE_LETTERS : label - 'a');
      }
      labelWidth = BitList.widthOf(label);
      targetWidth = Math.max(targetWidth, BitList.widthOf(targets.get(arc)));
    }
    for (int arc = first; arc < end; arc++) {
      arcs.add(labels.get(arc), labelWidth);
      arcs.add(targets.get(arc), targetWidth);
    }
    return header
        | (long) labelWidth << PrefixTrie.LABEL_WIDTH
        | (long) targetWidth << PrefixTrie.TARGET_WIDTH;
  }

  private long[] rootGuides(int groups) {
    long[] guides = new long[groups];
    for (int arc = 0; arc < firstArcs.get(1); arc++) {
      int group = labels.get(arc) >>> PrefixTrie.GUIDE_BITS;
      if (group < groups) {
        guides[group] |= (guides[group] == 0 ? (long) arc << 32 : 0) | 1L << (labels.get(arc) & 31);
      }
    }
    return guides;
  }

  private void addState(TextList texts, int from, int to, int depth) {
    int state = states();
    int first = labels.size();
    firstArcs.add(first);
    ranges.add(from);
    ranges.add(to);
    depths.add(depth);
    IntList starts = new IntList();
    for (int i = from < to && texts.length(from) == depth ? from + 1 : from; i < to; i++) {
      int label = Utf8.codePointAt(texts.bytes(), texts.start(i) + depth);
      if (starts.size() == 0 || label != labels.get(labels.size() - 1)) {
        starts.add(i);
        labels.add(label);
        targets.add((i - from) << 1 | 1);
      }
    }
    starts.add(to);
    for (int arc = 0; arc + 1 < starts.size(); arc++) {
      int start = starts.get(arc);
      int end = starts.get(arc + 1);
      if (end - start > maxLight) {
        targets.set(first + arc, (states() - state) << 1);
        addState(texts, start, end, depth + Utf8.widthOf(labels.get(first + arc)));
      } else {
        lightRanges.add(start);
        lightRanges.add(end);
      }
    }
  }
}
