package dev.prefixmill.shard;

import dev.prefixmill.shard.lexicon.Lexicon;
import dev.prefixmill.shard.lexicon.LexiconWriter;
import dev.prefixmill.shard.lexicon.Outline;
import dev.prefixmill.shard.pack.ContainerWriter;
import dev.prefixmill.shard.pack.IntList;
import dev.prefixmill.shard.pack.TextList;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicates;
import dev.prefixmill.text.Sounds;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.Words;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Set;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/** Gathers the entries of one context and writes the sections of a {@link Table}. */
final class TableWriter {
  private final TextList keys = new TextList();
  private final TextList patches = new TextList();

  /** As float bits, which sort as positive floats do. */
  private final IntList weights = new IntList();

  int size() {
    return keys.size();
  }

  void add(String key, String text, double weight) {
    byte[] keyBytes = Utf8.bytes(key);
    if (size() > 0 && keys.compare(size() - 1, keyBytes, 0, keyBytes.length) >= 0) {
      throw new IllegalArgumentException("keys must be distinct and sorted by their UTF-8 bytes");
    }
    byte[] patch = key.equals(text) ? new byte[0] : Patch.between(keyBytes, Utf8.bytes(text));
    keys.add(keyBytes, 0, keyBytes.length);
    patches.add(patch, 0, patch.length);
    weights.add(Float.floatToIntBits((float) Weights.round(weight)));
  }

  void write(
      ContainerWriter out, Set<MatchKind> kinds, NearDuplicates nearDuplicates, Layout layout)
      throws IOException {
    int[] distinct = Arrays.stream(weights.toArray()).sorted().distinct().toArray();
    int[] ranks = new int[size()];
    Arrays.setAll(ranks, entry -> Arrays.binarySearch(distinct, weights.get(entry)));
    Entries entries = new Entries(keys, patches, ranks, distinct);
    IntToLongFunction priorities = entries::priority;
    Outline outline = new Outline(keys, layout.maxLight);
    TopListsWriter lists = new TopListsWriter(outline, entries);
    BitSet marks = TwinMarks.find(nearDuplicates, entries, lists.lists(), outline.lightRanges());

    new LexiconWriter(keys, patches, marks, entry -> ranks[entry]).write(out, "keys", outline);
    out.write("weights", distinct.length, i -> distinct[i]);
    TopTree.write(out, "tree", size(), priorities);
    lists.write(out, layout, marks);
    if (kinds.contains(MatchKind.WORD)) {
      writeWords(out, priorities);
    }
    if (kinds.contains(MatchKind.TYPO)) {
      out.writeWords("filter", PrefixFilter.build(keys));
    }
    if (kinds.contains(MatchKind.SOUND)) {
      writeSounds(out, priorities);
    }
  }

  /** A word that starts its key needs no posting, because the keys are sorted by it already. */
  private void writeWords(ContainerWriter out, IntToLongFunction priorities) throws IOException {
    TermIndexWriter index = new TermIndexWriter();
    int[] signatures = new int[size()];
    int[] bounds = new int[2 * Words.MOST];
    byte[] term = new byte[Lexicon.MAX_ENTRY_BYTES];
    byte[] bytes = keys.bytes();
    for (int entry : bestFirst(priorities)) {
      int count = Words.split(bytes, keys.start(entry), keys.end(entry), bounds);
      for (int word = 0; word < count; word++) {
        int from = bounds[2 * word];
        int length = bounds[2 * word + 1] - from;
        signatures[entry] |= WordSignature.of(bytes, from, from + length, true);
        if (from > keys.start(entry)) {
          System.arraycopy(bytes, from, term, 0, length);
          term[length] = ' ';
          index.add(term, 0, length + 1, entry);
        }
      }
    }
    index.write(out, "words", priorities);
    out.write("signatures", size(), entry -> Integer.toUnsignedLong(signatures[entry]));
  }

  private void writeSounds(ContainerWriter out, IntToLongFunction priorities) throws IOException {
    TermIndexWriter index = new TermIndexWriter();
    Sounds sounds = new Sounds();
    for (int entry : bestFirst(priorities)) {
      for (byte[] code : sounds.indexed(keys.bytes(), keys.start(entry), keys.end(entry))) {
        index.add(code, 0, code.length, entry);
      }
    }
    index.write(out, "sounds", priorities);
  }

  private int[] bestFirst(IntToLongFunction priorities) {
    return IntStream.range(0, size())
        .mapToLong(entry -> -priorities.applyAsLong(entry))
        .sorted()
        .mapToInt(negated -> Table.entryOf(-negated))
        .toArray();
  }
}
