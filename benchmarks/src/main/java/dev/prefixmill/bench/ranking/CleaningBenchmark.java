package dev.prefixmill.bench.ranking;

import dev.prefixmill.job.CompileJob;
import dev.prefixmill.job.CompileOptions;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Store;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How clean the lists are, and how often a real mistyped query is corrected. */
public final class CleaningBenchmark {
  private static final Instant SHOP_SPLIT = Instant.parse("2011-10-25T00:00:00Z");

  private final SparkRuntime spark;
  private final Path scratch;

  private CleaningBenchmark(SparkRuntime spark, Path scratch) {
    this.spark = spark;
    this.scratch = scratch;
  }

  public static void main(String[] arguments) throws IOException {
    if (arguments.length != 2) {
      System.err.println("Arguments: SCRATCH-FOLDER DATA-FOLDER");
      System.exit(2);
    }
    SparkRuntime.configureLog(false);
    try (SparkRuntime spark = SparkRuntime.start(null, line -> {})) {
      CleaningBenchmark benchmark = new CleaningBenchmark(spark, Path.of(arguments[0]));
      benchmark.shop(Path.of(arguments[1]));
      benchmark.typos(Path.of(arguments[1]).resolve("web-spelling.tsv"));
    }
  }

  private void shop(Path data) throws IOException {
    Path log = data.resolve("shop-clicks.csv");
    Path labels = data.resolve("shop-misspellings.txt");
    ShopLists lists =
        ShopLists.read(spark, log, Files.exists(labels) ? Files.readAllLines(labels) : List.of());
    CompileOptions options = defaults(log, SHOP_SPLIT);
    System.out.println(
        "| Shop | Lists with a misspelling | MRR of right searches | Item in the top 3 | Needless guesses |\n|---|---|---|---|---|");
    for (NearDuplicatePolicy policy : List.of(NearDuplicatePolicy.KEEP, NearDuplicatePolicy.FOLD)) {
      List<Double> scores =
          lists.score(
              compile(options.withIndex(MatchKind.ALL, policy, null)), SHOP_SPLIT, Instant.MAX);
      System.out.printf(
          Locale.ROOT,
          "| --near-duplicates %s | %s | %.3f | %.3f | %.1f%% |%n",
          policy,
          Files.exists(labels)
              ? String.format(Locale.ROOT, "%.1f%%", 100 * scores.get(0))
              : "no labels",
          scores.get(1),
          scores.get(2),
          100 * scores.get(3));
    }
  }

  /** Each meant query has three people. The settings were tuned on the odd mistyped ones. */
  private void typos(Path file) throws IOException {
    List<String[]> rows =
        Files.readAllLines(file).stream().skip(1).map(line -> line.split("\t", -1)).toList();
    Path log =
        Files.write(
            scratch.resolve("meant.tsv"),
            Stream.concat(Stream.of("query\tcount"), rows.stream().map(row -> row[1] + "\t3"))
                .toList());
    SuggestIndex index = compile(defaults(log, null));
    List<String[]> mistyped = rows.stream().filter(row -> !row[0].equals(row[1])).toList();
    double[] first = new double[2];
    Lookup lookup = new Lookup();
    for (int i = 0; i < mistyped.size(); i++) {
      LookupResult list = lookup.suggest(index, LookupRequest.of(mistyped.get(i)[0]), 0);
      first[i % 2] +=
          list.size() > 0 && list.key(0).equals(Folding.WITHOUT_ACCENTS.key(mistyped.get(i)[1]))
              ? 200.0 / mistyped.size()
              : 0;
    }
    System.out.printf(
        Locale.ROOT,
        "%nMistyped queries corrected first: %.1f%% of the odd ones, and %.1f%% of the even ones.%n",
        first[0],
        first[1]);
  }

  private static CompileOptions defaults(Path log, @Nullable Instant asOf) {
    return CompileOptions.of(
        List.of(log.toString()), ReadOptions.defaults(), CountPolicy.defaults(), asOf);
  }

  /** The base stays mapped until the process ends. */
  private SuggestIndex compile(CompileOptions options) throws IOException {
    Store store = Store.local(Files.createTempDirectory(scratch, "store"));
    CompileJob.run(spark, store, options);
    return SuggestIndex.of(Objects.requireNonNull(store.openCurrent(Layer.BASE)), null, Rules.NONE);
  }
}
