package dev.prefixmill.shard;

import dev.prefixmill.shard.lexicon.Lexicon;
import dev.prefixmill.shard.lexicon.LexiconWriter;
import dev.prefixmill.shard.lexicon.PrefixTrieBuilder;
import dev.prefixmill.shard.pack.ContainerWriter;
import dev.prefixmill.shard.pack.IntList;
import dev.prefixmill.shard.pack.TextList;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.PhoneticEncoder;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.WordTokenizer;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Set;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/** Gathers the entries of one context and writes the sections of a {@link TopKTable}. */
final class TopKTableWriter {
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
    byte[] patch =
        key.equals(text) ? new byte[0] : SurfaceFormDiff.between(keyBytes, Utf8.bytes(text));
    keys.add(keyBytes, 0, keyBytes.length);
    patches.add(patch, 0, patch.length);
    weights.add(Float.floatToIntBits((float) Weights.round(weight)));
  }

  void write(
      ContainerWriter out,
      Set<MatchKind> kinds,
      NearDuplicatePolicy nearDuplicates,
      ShardLayout layout)
      throws IOException {
    int[] distinct = Arrays.stream(weights.toArray()).sorted().distinct().toArray();
    int[] ranks = new int[size()];
    Arrays.setAll(ranks, entry -> Arrays.binarySearch(distinct, weights.get(entry)));
    SortedEntries entries = new SortedEntries(keys, patches, ranks, distinct);
    IntToLongFunction priorities = entries::priority;
    PrefixTrieBuilder outline = new PrefixTrieBuilder(keys, layout.maxLight);
    TopKListsWriter lists = new TopKListsWriter(outline, entries);
    BitSet marks =
        NearDuplicateMarks.find(nearDuplicates, entries, lists.lists(), outline.lightRanges());

    new LexiconWriter(keys, patches, marks, entry -> ranks[entry]).write(out, "keys", outline);
    out.write("weights", distinct.length, i -> distinct[i]);
    RangeMaxTree.write(out, "tree", size(), priorities);
    lists.write(out, layout, marks);
    if (kinds.contains(MatchKind.WORD)) {
      writeWords(out, priorities);
    }
    if (kinds.contains(MatchKind.TYPO)) {
      out.writeWords("filter", PrefixBloomFilter.build(keys));
    }
    if (kinds.contains(MatchKind.SOUND)) {
      writeSounds(out, priorities);
    }
  }

  /** A word that starts its key needs no posting, because the keys are sorted by it already. */
  private void writeWords(ContainerWriter out, IntToLongFunction priorities) throws IOException {
    TermIndexWriter index = new TermIndexWriter();
    int[] signatures = new int[size()];
    int[] bounds = new int[2 * WordTokenizer.MOST];
    byte[] term = new byte[Lexicon.MAX_ENTRY_BYTES];
    byte[] bytes = keys.bytes();
    for (int entry : bestFirst(priorities)) {
      int count = WordTokenizer.split(bytes, keys.start(entry), keys.end(entry), bounds);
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
    PhoneticEncoder sounds = new PhoneticEncoder();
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
        .mapToInt(negated -> TopKTable.entryOf(-negated))
        .toArray();
  }
}
