package dev.prefixmill.bench.scale;

import dev.prefixmill.job.CompileOptions;
import dev.prefixmill.shard.ShardSummary;
import dev.prefixmill.shard.ShardWriter;
import dev.prefixmill.store.Context;
import dev.prefixmill.store.DraftVersion;
import dev.prefixmill.store.Head;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Supplement;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A base of {@link GeneratedQueries}, written straight through the shard writer and laid out as the
 * job would lay it out. The weight of a query is inversely proportional to its rank.
 *
 * @param ranks how many queries are drawn; a few in a hundred are drawn twice
 */
record GeneratedBase(int ranks) {
  private static final int LONGEST_PREFIX = 20;
  private static final int HEAD = CompileOptions.DEFAULT_HEAD;

  private record Ranked(String text, int rank) {}

  /** The first 1 to 20 characters of queries drawn by popularity. */
  List<String> prefixes(int count) {
    SplittableRandom random = new SplittableRandom(1);
    return Stream.generate(() -> GeneratedQueries.query(GeneratedQueries.draw(ranks, random)))
        .map(text -> text.substring(0, 1 + random.nextInt(Math.min(LONGEST_PREFIX, text.length()))))
        .limit(count)
        .toList();
  }

  void publish(Store store) {
    String[] starts = shardStarts();
    byte[] shardOfRank = new byte[ranks + 1];
    IntStream.rangeClosed(1, ranks)
        .parallel()
        .forEach(
            rank -> {
              int at = Arrays.binarySearch(starts, GeneratedQueries.firstWord(rank));
              shardOfRank[rank] = (byte) (at >= 0 ? at : -at - 2);
            });
    boolean tiered = starts.length > 1;
    try (DraftVersion draft = store.begin(Layer.BASE)) {
      List<ShardFile> files =
          IntStream.range(0, starts.length)
              .parallel()
              .mapToObj(
                  shard ->
                      write(
                          draft,
                          ShardFile.name(shard),
                          starts[shard],
                          tiered ? Head.tailKinds(MatchKind.ALL, weight(HEAD)) : MatchKind.ALL,
                          rank -> shardOfRank[rank] == shard))
              .toList();
      double floor = weight(HEAD);
      Head head =
          tiered
              ? new Head(
                  write(
                      draft,
                      ShardFile.name(0, Head.EXTENSION),
                      "",
                      MatchKind.ALL,
                      rank -> weight(rank) > floor),
                  floor)
              : null;
      List<Context> everywhere = List.of(new Context("", "", ranks * Math.log(ranks)));
      draft.seal(
          draft
              .describe(
                  Folding.WITHOUT_ACCENTS,
                  MatchKind.ALL,
                  NearDuplicatePolicy.FOLD,
                  everywhere,
                  files,
                  Map.of())
              .with(Supplement.NONE.with(head, Supplement.DEFAULT_BUDGET)));
      draft.publish();
    }
  }

  private String[] shardStarts() {
    int shards = (ranks - 1) / HEAD + 1;
    List<String> sample =
        IntStream.rangeClosed(1, 100_000).mapToObj(GeneratedQueries::firstWord).sorted().toList();
    return IntStream.range(0, shards)
        .mapToObj(i -> i == 0 ? "" : sample.get(i * sample.size() / shards))
        .toArray(String[]::new);
  }

  private ShardFile write(
      DraftVersion draft, String file, String start, Set<MatchKind> kinds, IntPredicate wanted) {
    Ranked[] sorted =
        IntStream.rangeClosed(1, ranks)
            .filter(wanted)
            .mapToObj(rank -> new Ranked(GeneratedQueries.query(rank), rank))
            .toArray(Ranked[]::new);
    Arrays.sort(sorted, Comparator.comparing(Ranked::text));
    try (ByteArrayOutputStream bytes = new ByteArrayOutputStream()) {
      ShardWriter writer = new ShardWriter(bytes, kinds, NearDuplicatePolicy.FOLD);
      for (int i = 0; i < sorted.length; i++) {
        if (i == 0 || !sorted[i].text.equals(sorted[i - 1].text)) {
          writer.add("", sorted[i].text, sorted[i].text, weight(sorted[i].rank));
        }
      }
      ShardSummary summary = writer.finish();
      synchronized (draft) {
        draft.write(file, bytes.toByteArray());
      }
      return new ShardFile(file, start, summary.queries(), summary.bytes(), summary.crc32c());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private double weight(int rank) {
    return Math.ceil((double) ranks / rank);
  }
}
