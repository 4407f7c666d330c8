package dev.prefixmill.bench.ranking;

import dev.prefixmill.job.CompileJob;
import dev.prefixmill.job.CompileOptions;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.evaluate.EvaluateJob;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.job.state.BuildInfo;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Store;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The MRR of fixed half-lives and of the chosen one on three public logs, each tested on its last
 * days.
 */
public final class RankingBenchmark {
  static final Set<MatchKind> PREFIX = Set.of(MatchKind.PREFIX);

  private RankingBenchmark() {}

  public static void main(String[] arguments) {
    if (arguments.length != 4) {
      System.err.println("Arguments: SCRATCH-FOLDER SHOP-LOG BING-LOG WIKIPEDIA-LOG");
      System.exit(2);
    }
    Path scratch = Path.of(arguments[0]);
    ReadOptions plain = ReadOptions.defaults();
    SparkRuntime.configureLog(false);
    try (SparkRuntime cluster = SparkRuntime.start(null, line -> {})) {
      System.out.println(
          "| Log, and first day tested | 1d | 3d | 7d | 30d | none | auto | Its choice |");
      System.out.println("|---|---|---|---|---|---|---|---|");
      row(cluster, scratch, arguments[1], plain, "2011-10-25");
      row(
          cluster,
          scratch,
          arguments[2],
          plain.withColumn(Role.COUNT, "PopularityScore"),
          "2020-01-31");
      row(cluster, scratch, arguments[3], plain, "2012-02-29");
    }
  }

  /** Publishes a base with no floor, no folding of twins and no guesses. */
  static Manifest compile(
      SparkRuntime cluster,
      Store store,
      String log,
      ReadOptions reading,
      Decay decay,
      Instant asOf) {
    CountPolicy policy = CountPolicy.defaults().withMinUsers(1).withDecay(decay);
    return CompileJob.run(
            cluster,
            store,
            CompileOptions.of(List.of(log), reading, policy, asOf)
                .withIndex(PREFIX, NearDuplicatePolicy.KEEP, null)
                .withRun(false, true))
        .base();
  }

  private static void row(
      SparkRuntime cluster, Path scratch, String log, ReadOptions reading, String day) {
    Instant split = Instant.parse(day + "T00:00:00Z");
    StringBuilder row = new StringBuilder("| " + Path.of(log).getFileName() + ", " + day + " |");
    List<Decay> decays = new ArrayList<>();
    IntStream.of(1, 3, 7, 30).forEach(days -> decays.add(Decay.halfLife(Duration.ofDays(days))));
    decays.addAll(List.of(Decay.NONE, Decay.DEFAULT));
    String chosen = "";
    for (Decay decay : decays) {
      // The choice of a half-life starts from the live base's, so each compile gets a new store.
      Store store = Store.local(scratch.resolve(day + "-" + decays.indexOf(decay)));
      chosen = BuildInfo.of(compile(cluster, store, log, reading, decay, split)).halfLife();
      double mrr = new EvaluateJob(List.of(log), reading, split, PREFIX).run(cluster, store).mrr();
      row.append(String.format(Locale.ROOT, " %.4f |", mrr));
    }
    System.out.println(row + " " + chosen + " |");
  }
}
