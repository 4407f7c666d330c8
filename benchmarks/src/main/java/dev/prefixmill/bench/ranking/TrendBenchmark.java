package dev.prefixmill.bench.ranking;

import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.evaluate.Replay;
import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.job.trend.TrendJob;
import dev.prefixmill.job.trend.TrendOptions;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Replays 27 to 29 February 2012 of Wikipedia's hourly views: a base to each midnight, then every
 * third hour a round of trend over the hour before, tested on the hour after.
 */
public final class TrendBenchmark {
  private static final Duration HOUR = Duration.ofHours(1);
  private static final Instant FIRST_DAY = Instant.parse("2012-02-27T00:00:00Z");

  private TrendBenchmark() {}

  public static void main(String[] arguments) {
    if (arguments.length != 2) {
      System.err.println("Arguments: SCRATCH-FOLDER WIKIPEDIA-LOG");
      System.exit(2);
    }
    Store store = Store.local(Path.of(arguments[0]));
    List<String> log = List.of(arguments[1]);
    ReadOptions reading = ReadOptions.defaults();
    DoubleSummaryStatistics alone = new DoubleSummaryStatistics();
    DoubleSummaryStatistics merged = new DoubleSummaryStatistics();
    SparkRuntime.configureLog(false);
    try (SparkRuntime cluster = SparkRuntime.start(null, line -> {})) {
      long from = FIRST_DAY.toEpochMilli();
      List<QueryEvent> later =
          Logs.open(cluster.session(), log, reading)
              .searches()
              .filter(s -> s.time() >= from)
              .collect();
      for (int day = 0; day < 3; day++) {
        Instant midnight = FIRST_DAY.plus(Duration.ofDays(day));
        RankingBenchmark.compile(cluster, store, arguments[1], reading, Decay.DEFAULT, midnight);
        for (int hour = 2; hour < 24; hour += 3) {
          Instant now = midnight.plus(HOUR.multipliedBy(hour));
          long start = now.toEpochMilli();
          List<QueryEvent> next =
              later.stream()
                  .filter(s -> s.time() >= start && s.time() < start + HOUR.toMillis())
                  .toList();
          TrendOptions round = new TrendOptions(log, reading, HOUR, now, HOUR, true);
          if (!next.isEmpty() && TrendJob.run(cluster, store, round).overlay() != null) {
            try (Version base = Objects.requireNonNull(store.openCurrent(Layer.BASE));
                Version overlay = store.openCurrent(Layer.OVERLAY)) {
              alone.accept(mrr(base, null, next));
              merged.accept(mrr(base, overlay, next));
            }
          }
        }
      }
    }
    System.out.println("| Hours tested | Mean MRR, base alone | With trends |\n|---|---|---|");
    System.out.printf(
        Locale.ROOT,
        "| %d | %.4f | %.4f |%n",
        alone.getCount(),
        alone.getAverage(),
        merged.getAverage());
  }

  private static double mrr(Version base, @Nullable Version overlay, List<QueryEvent> searches) {
    Replay replay = Replay.of(base, overlay, Rules.NONE, RankingBenchmark.PREFIX);
    searches.forEach(search -> replay.add(search.text(), "", search.count()));
    return replay.scorecard().mrr();
  }
}
