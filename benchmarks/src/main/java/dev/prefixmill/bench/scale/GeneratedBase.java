package dev.prefixmill.bench.scale;

import dev.prefixmill.shard.ShardSummary;
import dev.prefixmill.shard.ShardWriter;
import dev.prefixmill.store.Context;
import dev.prefixmill.store.DraftVersion;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.store.Store;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.SurfaceForm;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A base of {@link GeneratedQueries}, written straight through the shard writer.
 *
 * @param padded whether each query goes on with random Chinese up to the longest allowed, which
 *     does not compress and so makes a large store out of few queries
 */
record GeneratedBase(int queries, int shards, Set<MatchKind> kinds, boolean padded) {
  private static final int LONGEST_PREFIX = 20;

  private record Ranked(String text, int rank) {}

  /** The first 1 to 20 characters of queries drawn by popularity. */
  List<String> prefixes(int count) {
    SplittableRandom random = new SplittableRandom(1);
    return Stream.generate(() -> GeneratedQueries.query(GeneratedQueries.draw(queries, random)))
        .map(text -> text.substring(0, 1 + random.nextInt(Math.min(LONGEST_PREFIX, text.length()))))
        .limit(count)
        .toList();
  }

  void publish(Store store) {
    Ranked[] sorted = sorted();
    try (DraftVersion draft = store.begin(Layer.BASE)) {
      List<ShardFile> files =
          IntStream.range(0, shards).parallel().mapToObj(i -> write(draft, sorted, i)).toList();
      List<Context> everywhere =
          List.of(new Context("", "", Arrays.stream(sorted).mapToDouble(this::weight).sum()));
      draft.seal(
          draft.describe(
              Folding.WITHOUT_ACCENTS,
              kinds,
              NearDuplicatePolicy.FOLD,
              everywhere,
              files,
              Map.of()));
      draft.publish();
    }
  }

  private Ranked[] sorted() {
    Ranked[] all = new Ranked[queries];
    Set<String> seen = new HashSet<>();
    for (int rank = 1; seen.size() < queries; rank++) {
      String text = GeneratedQueries.query(rank);
      if (seen.add(text)) {
        all[seen.size() - 1] = new Ranked(text, rank);
      }
    }
    Arrays.parallelSort(all, Comparator.comparing(Ranked::text));
    return all;
  }

  private ShardFile write(DraftVersion draft, Ranked[] sorted, int shard) {
    int from = (int) ((long) queries * shard / shards);
    int to = (int) ((long) queries * (shard + 1) / shards);
    try (ByteArrayOutputStream bytes = new ByteArrayOutputStream()) {
      ShardWriter writer = new ShardWriter(bytes, kinds, NearDuplicatePolicy.FOLD);
      for (int i = from; i < to; i++) {
        String text = text(sorted[i]);
        writer.add("", text, text, weight(sorted[i]));
      }
      ShardSummary summary = writer.finish();
      String file = ShardFile.name(shard);
      synchronized (draft) {
        draft.write(file, bytes.toByteArray());
      }
      String start = shard == 0 ? "" : sorted[from].text();
      return new ShardFile(file, start, summary.queries(), summary.bytes(), summary.crc32c());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Padding starts with a space and a "!", so it leaves the order of the queries alone. */
  private String text(Ranked query) {
    if (!padded) {
      return query.text();
    }
    StringBuilder text = new StringBuilder(query.text()).append(" !");
    SplittableRandom random = new SplittableRandom(query.rank());
    while (text.length() < SurfaceForm.MAX_CHARACTERS) {
      text.append((char) random.nextInt('\u4E00', '\uA000'));
    }
    return text.toString();
  }

  private double weight(Ranked query) {
    return Math.ceil((double) queries / query.rank());
  }
}
