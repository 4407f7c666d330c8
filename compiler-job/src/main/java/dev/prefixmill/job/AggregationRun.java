package dev.prefixmill.job;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.CountingPeriod;
import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.aggregate.EventShuffle;
import dev.prefixmill.job.aggregate.QueryAggregator;
import dev.prefixmill.job.filter.FilterSummary;
import dev.prefixmill.job.filter.PublishFilter;
import dev.prefixmill.job.ingest.InputStats;
import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.ingest.QueryEvents;
import dev.prefixmill.job.ingest.ReadReport;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.event.TimeRange;
import dev.prefixmill.job.ingest.kafka.KafkaOffsets;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.job.runtime.Partitions;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.job.score.ContextTotals;
import dev.prefixmill.job.score.QueryScorer;
import dev.prefixmill.job.state.CountTables;
import dev.prefixmill.job.state.CountedLog;
import dev.prefixmill.job.state.IncrementalPlan;
import dev.prefixmill.job.state.IngestCheckpoint;
import dev.prefixmill.text.Wording;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * The counting of one compile, in two steps. {@link #ingest} reads the logs that the counts lack,
 * and {@link #countAndScore} writes the new counts.
 */
final class AggregationRun {
  private final SparkRuntime spark;
  private final CompileOptions options;
  private final @Nullable IngestCheckpoint earlier;
  private final List<CountedLog> countedLogs = new ArrayList<>();
  private final List<String> report = new ArrayList<>();
  private final InputStats stats = new InputStats();
  private KafkaOffsets offsets = KafkaOffsets.NONE;
  private OptionalLong newest = OptionalLong.empty();
  private @Nullable EventShuffle shuffle;

  private boolean reopensSettledDay;
  private long extendedRows;
  private long waitingRows;

  private AggregationRun(
      SparkRuntime spark, CompileOptions options, @Nullable IngestCheckpoint earlier) {
    this.spark = spark;
    this.options = options;
    this.earlier = earlier;
  }

  /**
   * Reads the new logs, or all of them where adding to the counts would not give the answers of a
   * full compile.
   *
   * @param earlier the counts to add to; null to count every log
   */
  static AggregationRun ingest(
      SparkRuntime spark,
      CompileOptions options,
      List<LogFile> files,
      @Nullable IngestCheckpoint earlier) {
    if (earlier != null) {
      IncrementalPlan plan = IncrementalPlan.of(earlier, files, spark.hadoop());
      String reason = plan.reasonToRebuild(options.countSettings(), options.until());
      if (reason == null) {
        AggregationRun run = new AggregationRun(spark, options, earlier);
        run.startFrom(earlier, plan);
        earlier.tables().reading(() -> run.read(plan.newLogs()));
        if (!run.reopensSettledDay) {
          return run;
        }
        reason = "the new logs reach back before " + Instant.ofEpochMilli(earlier.openFrom());
        if (!plan.canRebuild()) {
          spark.say(
              "Warning: "
                  + reason
                  + ", so a user may get a second vote for a query on such a day.");
          return run;
        }
      }
      spark.say("Counting every log afresh, because " + reason + ".");
    }
    return new AggregationRun(spark, options, null).read(files);
  }

  /** Counts the votes, scores every query, and writes the counts and then their checkpoint. */
  CountTables countAndScore(HadoopFolder folder) {
    CountingPeriod period = period();
    spark.say("Counting...");
    CountTables tables =
        earlier == null
            ? write(period, folder)
            : earlier.tables().reading(() -> write(period, folder));
    if (options.asOf() != null) {
      waitingRows = tables.votes(spark.session()).filter(period.isLate()).count();
    }
    new IngestCheckpoint(
            tables,
            options.countSettings(),
            period.now(),
            period.openFrom(),
            stats,
            countedLogs,
            offsets)
        .write();
    return tables;
  }

  private CountTables write(CountingPeriod period, HadoopFolder folder) {
    CountPolicy policy = options.policy();
    Dataset<Row> before = earlier == null ? null : earlier.tables().queries(spark.session());
    try (EventShuffle events = Objects.requireNonNull(shuffle)) {
      Dataset<Row> queries = QueryAggregator.aggregate(events, before, policy, period);
      Dataset<Row> judged = PublishFilter.withVerdict(queries, policy);
      Dataset<Row> scored = QueryScorer.score(judged, policy.decay(), period.now());
      return CountTables.write(folder, scored, events.partitions(), events.carriedVotes(period));
    }
  }

  /** From when age is measured; null if neither {@code --as-of} nor any row gives a time. */
  @Nullable Instant asOf() {
    return options.asOf() == null && newest.isPresent()
        ? Instant.ofEpochMilli(newest.getAsLong())
        : options.asOf();
  }

  /** The first moment after the counted rows. {@code --as-of} is not counted; the newest row is. */
  @Nullable Instant until() {
    Instant asOf = asOf();
    return asOf == null || options.asOf() != null ? asOf : asOf.plusMillis(1);
  }

  /** The days and contexts of all the logs in the counts, and the rows of this run. */
  InputStats stats() {
    return stats;
  }

  /** What was read, for the summary. */
  List<String> report() {
    return report;
  }

  FilterSummary leftOut(ContextTotals.Totals global) {
    return new FilterSummary(
        stats,
        options.policy().minUsers(),
        global.tooFewUsers(),
        global.blocked(),
        extendedRows,
        waitingRows,
        options.until());
  }

  private void startFrom(IngestCheckpoint checkpoint, IncrementalPlan plan) {
    countedLogs.addAll(plan.countedLogs());
    stats.addAll(checkpoint.stats());
    offsets = checkpoint.offsets();
    report.add(
        plan.givenAgain() == 0
            ? "Started from the live base's counts."
            : "Started from the live base's counts, and passed over %s that they hold."
                .formatted(Wording.count(plan.givenAgain(), "log", "logs")));
  }

  private AggregationRun read(List<LogFile> files) {
    CountPolicy policy = options.policy();
    SparkSession session = spark.session();
    Logs logs = open(files);
    // Rows past --as-of are read too, because they wait in the counts for a compile that wants
    // them.
    QueryEvents events =
        QueryEvents.of(session, logs, TimeRange.ALL, policy.folding(), policy.asYouType());
    long earlierBytes = earlier == null ? 0 : earlier.tables().bytes() * LogFile.USUAL_COMPRESSION;
    int partitions = Partitions.forBytes(session, events.bytes() + earlierBytes);
    shuffle =
        EventShuffle.run(
            events, earlier == null ? null : earlier.tables().votes(session), partitions);
    InputStats found = events.stats();
    check(logs.report(), found);
    reopensSettledDay =
        earlier != null && found.sharesDayBefore(earlier.openFrom(), earlier.stats());
    stats.addAll(found);
    newest = stats.newest(System.currentTimeMillis());
    return this;
  }

  private Logs open(List<LogFile> files) {
    Logs logs = Logs.ofFiles(spark.session(), files, options.reading());
    offsets = logs.resume(offsets);
    if (!logs.isEmpty()) {
      checkColumns(logs);
      spark.say("Reading " + Wording.count(files.size(), "log", "logs") + "...");
    }
    for (LogFile file : files) {
      if (!file.isTopic()) {
        countedLogs.add(CountedLog.read(file, logs.has(Role.TIME), spark.hadoop()));
      }
    }
    return logs;
  }

  private void check(ReadReport read, InputStats found) {
    read.warnings().forEach(spark::say);
    if (earlier == null) {
      read.check();
    } else {
      read.checkReadable();
      if (found.searchRows() == 0) {
        spark.say("Warning: there is no new search to count.");
      }
    }
    if (read.rows() > 0) {
      report.addAll(read.lines());
    }
    extendedRows = options.policy().asYouType() ? read.usable() - found.rows() : 0;
  }

  private void checkColumns(Logs logs) {
    if (options.policy().asYouType() && !(logs.has(Role.USER) && logs.has(Role.TIME))) {
      throw new Failure(
          "--as-you-type needs users and times, and the logs lack one; name it with --column"
              + " user=NAME or --column time=NAME");
    }
    Decay decay = options.policy().decay();
    boolean needsTimes =
        options.asOf() != null || !(decay.equals(Decay.DEFAULT) || decay.equals(Decay.NONE));
    if (needsTimes && !logs.has(Role.TIME)) {
      spark.say(
          "Warning: the logs have no times, so --as-of and --half-life do nothing; --column"
              + " time=NAME names the column.");
    }
  }

  /** The newest day and the one before it stay open, and a day that was settled stays settled. */
  private CountingPeriod period() {
    Instant asOf = asOf();
    long now = asOf == null ? 0 : asOf.toEpochMilli();
    long openFrom = InputStats.startOfPreviousDay(Math.min(now, newest.orElse(now)));
    long strays = options.asOf() == null ? stats.rowsAfterDayOf(now) : 0;
    if (strays > 0) {
      spark.say(
          "Warning: %s dated far after the rest, so age is measured from %s; --as-of sets another time."
              .formatted(Wording.count(strays, "row is", "rows are"), asOf));
    }
    return new CountingPeriod(
        now, options.until(), earlier == null ? openFrom : Math.max(openFrom, earlier.openFrom()));
  }
}
