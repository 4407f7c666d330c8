package dev.prefixmill.shard;

import dev.prefixmill.shard.lexicon.LexiconWriter;
import dev.prefixmill.shard.lexicon.PrefixTrieBuilder;
import dev.prefixmill.shard.pack.ContainerWriter;
import dev.prefixmill.shard.pack.IntList;
import dev.prefixmill.shard.pack.RangeMaxTree;
import dev.prefixmill.shard.pack.TextList;
import dev.prefixmill.shard.token.TokenListsWriter;
import dev.prefixmill.shard.words.NumberedWordsWriter;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.PhoneticEncoder;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.WordTokenizer;
import dev.prefixmill.text.analysis.Token;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Collects the entries of one context, and writes the sections of a {@link TopKTable}. */
final class TopKTableWriter {
  private final TextList keys = new TextList();
  private final TextList diffs = new TextList();

  /**
   * The bits of each weight as a float. For positive floats, these sort in the same order as the
   * values.
   */
  private final IntList weights = new IntList();

  private final Set<MatchKind> kinds;
  private final NumberedWordsWriter words = new NumberedWordsWriter();
  private final TokenListsWriter tokenLists = new TokenListsWriter();
  private boolean isAnalyzed;
  private boolean hasReadings;

  TopKTableWriter(Set<MatchKind> kinds) {
    this.kinds = kinds;
  }

  int size() {
    return keys.size();
  }

  /** The tokens are null in a table that is not analyzed, and only a title has a head. */
  void add(String key, String text, double weight, @Nullable List<Token> tokens, String head) {
    byte[] keyBytes = Utf8.bytes(key);
    if (size() > 0 && keys.compare(size() - 1, keyBytes, 0, keyBytes.length) >= 0) {
      throw new IllegalArgumentException("keys must be distinct and sorted by their UTF-8 bytes");
    }
    byte[] diff =
        key.equals(text) ? new byte[0] : SurfaceFormDiff.between(keyBytes, Utf8.bytes(text));
    keys.add(keyBytes, 0, keyBytes.length);
    words.addHead(head);
    addWords(key, keyBytes, tokens);
    diffs.add(diff, 0, diff.length);
    weights.add(Float.floatToIntBits((float) Weights.round(weight)));
  }

  /** Without {@code word} matching, only the keys that have tokens are indexed. */
  private void addWords(String key, byte[] keyBytes, @Nullable List<Token> tokens) {
    if (tokens != null) {
      isAnalyzed = true;
      tokenLists.add(key, tokens);
      hasReadings =
          hasReadings
              || WordTokenizer.hasUnspaced(key)
              || tokens.stream().anyMatch(token -> token.kind().isReading());
    }
    if (kinds.contains(MatchKind.WORD) || (tokens != null && !tokens.isEmpty())) {
      words.add(key, keyBytes, tokens == null ? List.of() : tokens);
    } else if (tokens != null) {
      words.skip();
    }
  }

  void write(ContainerWriter out, NearDuplicatePolicy nearDuplicates, ShardLayout layout)
      throws IOException {
    int[] distinct = Arrays.stream(weights.toArray()).sorted().distinct().toArray();
    int[] ranks = new int[size()];
    Arrays.setAll(ranks, entry -> Arrays.binarySearch(distinct, weights.get(entry)));
    SortedEntries entries = new SortedEntries(keys, diffs, ranks, distinct);
    IntToLongFunction priorities = entries::priority;
    PrefixTrieBuilder trie = PrefixTrieBuilder.build(keys, layout.maxLight);
    TopKListsWriter lists = TopKListsWriter.select(trie, entries);
    BitSet marks =
        NearDuplicateMarks.find(nearDuplicates, entries, lists.lists(), trie.lightRanges());

    LexiconWriter.frontCode(keys, diffs, marks, entry -> ranks[entry]).write(out, "keys", trie);
    out.write("weights", distinct.length, i -> distinct[i]);
    RangeMaxTree.write(out, "tree", size(), priorities);
    lists.write(out, layout, marks);
    if (kinds.contains(MatchKind.WORD) || isAnalyzed) {
      words.write(out, bestFirst(priorities));
    }
    if (isAnalyzed) {
      tokenLists.write(out);
    }
    if (hasReadings) {
      out.write("readings", new byte[0]);
    }
    if (kinds.contains(MatchKind.TYPO)) {
      out.writeWords("filter", PrefixBloomFilter.build(keys));
    }
    if (kinds.contains(MatchKind.SOUND)) {
      writePhoneticIndex(out, priorities);
    }
  }

  private void writePhoneticIndex(ContainerWriter out, IntToLongFunction priorities)
      throws IOException {
    TermIndexWriter index = new TermIndexWriter();
    PhoneticEncoder encoder = new PhoneticEncoder();
    for (int entry : bestFirst(priorities)) {
      for (byte[] code : encoder.indexTerms(keys.bytes(), keys.start(entry), keys.end(entry))) {
        index.add(code, entry);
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
