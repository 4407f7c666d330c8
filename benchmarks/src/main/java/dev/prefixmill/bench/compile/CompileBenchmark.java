package dev.prefixmill.bench.compile;

import dev.prefixmill.job.CompileJob;
import dev.prefixmill.job.CompileOptions;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.job.trend.TrendJob;
import dev.prefixmill.job.trend.TrendOptions;
import dev.prefixmill.store.Store;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Supplier;

/** Times the jobs beside a bare Spark aggregation of the same log, in one warm application. */
public final class CompileBenchmark {
  private static final int DAYS = 31;
  private static final long WARM_UP_ROWS = 1_000_000;

  private static final long TREND_EVENTS = 3_000_000;
  private static final Set<MatchKind> PREFIX = Set.of(MatchKind.PREFIX);

  private final SparkRuntime runtime;
  private final long rows;
  private final Path folder;
  private final Store store;
  private final List<String> logs;

  private CompileBenchmark(SparkRuntime runtime, Path scratch, long rows) throws IOException {
    this.runtime = runtime;
    this.rows = rows;
    this.folder = scratch.resolve(rows + "-rows");
    this.store = Store.local(folder.resolve("store"));
    this.logs =
        new GeneratedLog(rows, 0, 0)
            .write(folder.resolve("logs"), GeneratedLog.START, DAYS, Duration.ofDays(1));
  }

  public static void main(String[] arguments) throws IOException {
    if (arguments.length < 3) {
      System.err.println("Arguments: SCRATCH-FOLDER ROWS STEP... [ROWS STEP...]...");
      System.err.println("Steps: bare, prefix, default, votes, trend (after a compile)");
      System.exit(2);
    }
    Path scratch = Path.of(arguments[0]);
    SparkRuntime.configureLog(false);
    try (SparkRuntime runtime = SparkRuntime.start(null, line -> {})) {
      CompileBenchmark warmUp = new CompileBenchmark(runtime, scratch, WARM_UP_ROWS);
      warmUp.bare();
      warmUp.compile(warmUp.logs, PREFIX, 1);
      CompileBenchmark benchmark = warmUp;
      System.out.println("| Rows | Step | Seconds | Result |\n|---|---|---|---|");
      for (String word : Arrays.asList(arguments).subList(1, arguments.length)) {
        if (word.matches("\\d+")) {
          benchmark = new CompileBenchmark(runtime, scratch, Long.parseLong(word));
        } else {
          benchmark.run(word);
        }
      }
    }
  }

  private void run(String step) throws IOException {
    switch (step) {
      case "bare" -> time("Spark: read, group, count, sort, write", this::bare);
      case "prefix" ->
          time(
              "compile --min-users 1 --match prefix --near-duplicates keep",
              () -> compile(logs, PREFIX, 1));
      case "default" ->
          time("compile", () -> compile(logs, MatchKind.ALL, CountPolicy.DEFAULT_MIN_USERS));

      case "votes" -> {
        VoteCounting votes = new VoteCounting(runtime.session(), logs);
        for (int turn = 0; turn < 2; turn++) {
          time("read and count votes, by hand", votes::byHand);
          time("read and count votes, in Spark SQL alone", votes::inSql);
        }
      }
      case "trend" -> trend();
      default -> throw new IllegalArgumentException("there is no step " + step);
    }
  }

  /** With adaptive execution, as anyone would run it. */
  private String bare() {
    var spark = runtime.session().newSession();
    spark.conf().set("spark.sql.adaptive.enabled", true);
    spark
        .read()
        .option("header", true)
        .schema("time string, user string, query string")
        .csv(logs.toArray(String[]::new))
        .groupBy("query")
        .count()
        .sort("query")
        .write()
        .mode("overwrite")
        .parquet(folder.resolve("bare").toString());
    return "";
  }

  private String compile(List<String> files, Set<MatchKind> kinds, int minUsers) {
    CompileOptions options =
        CompileOptions.of(
                files, ReadOptions.defaults(), CountPolicy.defaults().withMinUsers(minUsers), null)
            .withIndex(
                kinds,
                kinds.equals(PREFIX) ? NearDuplicatePolicy.KEEP : NearDuplicatePolicy.FOLD,
                null)
            .withRun(false, true);
    return compile(options);
  }

  private String compile(CompileOptions options) {
    CompileJob.CompileResult result = CompileJob.run(runtime, store, options);
    return result.base().queries()
        + " queries. "
        + result.summary().stream()
            .filter(line -> line.startsWith("Took"))
            .findFirst()
            .orElseThrow();
  }

  private void trend() throws IOException {
    Instant start = GeneratedLog.START.plus(Duration.ofDays(DAYS));
    Duration window = TrendOptions.DEFAULT_WINDOW;
    List<String> events =
        new GeneratedLog(TREND_EVENTS, 0.05, 0)
            .write(folder.resolve("window"), start, 5, window.dividedBy(5));
    TrendOptions round =
        new TrendOptions(
            events,
            ReadOptions.defaults(),
            window,
            start.plus(window),
            TrendOptions.DEFAULT_TTL,
            true);
    time("trend, 3 million events", () -> TrendJob.run(runtime, store, round).summary().get(0));
  }

  private void time(String what, Supplier<String> step) {
    long started = System.nanoTime();
    String result = step.get();
    double seconds = (double) (System.nanoTime() - started) / 1e9;
    System.out.printf(Locale.ROOT, "| %,d | %s | %.1f | %s |%n", rows, what, seconds, result);
  }
}
