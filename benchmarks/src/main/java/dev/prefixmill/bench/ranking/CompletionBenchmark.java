package dev.prefixmill.bench.ranking;

import dev.prefixmill.job.CompileJob;
import dev.prefixmill.job.CompileOptions;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.evaluate.EvaluateJob;
import dev.prefixmill.job.evaluate.Scorecard;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.store.Store;
import dev.prefixmill.text.MatchKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The MRR over every prefix and the share of empty lists, with and without composing, in three
 * trials.
 */
public final class CompletionBenchmark {
  private static final int LONG_TAIL_GIVEN = 40_000;
  private static final Instant MID_FORTNIGHT = Instant.parse("2026-03-20T00:00:00Z");
  private static final Instant SHOP_SPLIT = Instant.parse("2011-10-25T00:00:00Z");

  private final SparkRuntime spark;
  private final Path scratch;

  private CompletionBenchmark(SparkRuntime spark, Path scratch) {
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
      System.out.println(
          "| Trial | Whole queries: MRR | Empty lists | With composing: MRR | Empty lists | Unlinked rows | In the catalogue: MRR | Dead ends |\n|---|---|---|---|---|---|---|---|");
      new CompletionBenchmark(spark, Path.of(arguments[0])).run(Path.of(arguments[1]));
    }
  }

  private void run(Path data) throws IOException {
    List<String> meant =
        Files.readAllLines(data.resolve("web-spelling.tsv")).stream()
            .skip(1)
            .map(line -> line.split("\t", -1)[1])
            .toList();
    Path given = Files.write(scratch.resolve("given.txt"), meant.subList(0, LONG_TAIL_GIVEN));
    Path asked =
        Files.write(scratch.resolve("asked.txt"), meant.subList(LONG_TAIL_GIVEN, meant.size()));
    trial("Long tail", defaults(List.of(given.toString()), null), asked);
    List<String> dated = new ArrayList<>(List.of("time\tuser\tquery"));
    for (int i = 0; i < LONG_TAIL_GIVEN; i++) {
      Duration age = Duration.ofDays(90).multipliedBy(i).dividedBy(LONG_TAIL_GIVEN);
      dated.add(MID_FORTNIGHT.minus(age) + "\tu" + i + "\t" + meant.get(i));
    }
    CompileOptions quarter =
        defaults(List.of(Files.write(scratch.resolve("dated.tsv"), dated).toString()), null);
    trial("Long tail over 90 days", quarter, asked);
    trial("The same with an archive", quarter.withArchiveFrom(1), asked);
    // The ranker was fitted on the other half.
    List<String> hardware = Files.readAllLines(data.resolve("hardware-searches.txt"));
    List<String> even =
        IntStream.range(0, hardware.size() / 2).mapToObj(i -> hardware.get(2 * i + 1)).toList();
    trial(
        "Catalogue alone",
        defaults(List.of(), null)
            .withCatalog(data.resolve("hardware-catalog.csv.gz").toString(), false),
        Files.write(scratch.resolve("even.txt"), even));
    Path shop = data.resolve("shop-clicks.csv");
    CompileOptions beforeSplit = defaults(List.of(shop.toString()), SHOP_SPLIT);
    trial("Shop", beforeSplit, shop);
    trial("Shop with an archive", beforeSplit.withArchiveFrom(1), shop);
    trial(
        "Shop with its catalogue",
        beforeSplit.withCatalog(data.resolve("shop-catalog.csv").toString(), false),
        shop);
  }

  private static CompileOptions defaults(List<String> logs, @Nullable Instant asOf) {
    return CompileOptions.of(logs, ReadOptions.defaults(), CountPolicy.defaults(), asOf);
  }

  private void trial(String name, CompileOptions options, Path asked) throws IOException {
    Store store = Store.local(Files.createTempDirectory(scratch, "store"));
    CompileJob.run(spark, store, options);
    StringBuilder row = new StringBuilder("| " + name + " |");
    for (Set<MatchKind> kinds :
        List.of(EnumSet.complementOf(EnumSet.of(MatchKind.PHRASE)), MatchKind.ALL)) {
      Scorecard scores =
          new EvaluateJob(List.of(asked.toString()), ReadOptions.defaults(), options.asOf(), kinds)
              .run(spark, store);
      JsonObject every = JsonObject.of(scores.toJson()).object("everyPrefix");
      row.append(
          String.format(
              Locale.ROOT,
              " %.3f | %.1f%% |",
              every.number("mrr"),
              100 * every.number("emptyLists")));
      if (kinds.contains(MatchKind.PHRASE)) {
        row.append(
            every.has("unlinkedRows")
                ? String.format(Locale.ROOT, " %.2f |", every.number("unlinkedRows"))
                : " |");
        row.append(
            every.has("inCatalog")
                ? String.format(
                    Locale.ROOT,
                    " %.3f | %.1f%% |",
                    every.object("inCatalog").number("mrr"),
                    100 * every.number("deadEnds"))
                : " | |");
      }
    }
    System.out.println(row);
  }
}
