package dev.prefixmill.job;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.aggregate.EventShuffle;
import dev.prefixmill.job.ingest.InputStats;
import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.ingest.QueryEvents;
import dev.prefixmill.job.ingest.ReadReport;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.event.TimeRange;
import dev.prefixmill.job.ingest.kafka.KafkaOffsets;
import dev.prefixmill.job.ingest.source.HadoopLogOpener;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.runtime.Partitions;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.job.state.CountTable;
import dev.prefixmill.job.state.CountTables;
import dev.prefixmill.job.state.CountedLog;
import dev.prefixmill.job.state.IncrementalPlan;
import dev.prefixmill.job.state.IngestCheckpoint;
import dev.prefixmill.job.state.OlderCounts;
import dev.prefixmill.job.state.UserSecret;
import dev.prefixmill.store.storage.Parallel;
import dev.prefixmill.text.Wording;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * The logs of one compile, once they have been read and shuffled.
 *
 * @param earlier the counts that they are added to; null if every log is counted afresh
 * @param stats the days and contexts of these logs and the earlier counts, and the rows of these
 * @param countedLogs like {@code offsets}, all that the new counts will hold
 * @param report what was read, for the summary
 * @param extendedRows how many rows {@code --as-you-type} dropped
 * @param reopensSettledDay whether they have users on a day that the earlier counts have settled
 */
record CompileInput(
    @Nullable IngestCheckpoint earlier,
    UserSecret secret,
    EventShuffle events,
    InputStats stats,
    List<CountedLog> countedLogs,
    KafkaOffsets offsets,
    List<String> report,
    long extendedRows,
    boolean reopensSettledDay) {

  /**
   * Reads the new logs, or all of them where adding to the counts would not give the answers of a
   * full compile.
   *
   * @param earlier the counts to add to; null to count every log
   */
  static CompileInput read(
      SparkRuntime spark,
      CompileOptions options,
      List<LogFile> files,
      @Nullable IngestCheckpoint earlier) {
    if (earlier != null) {
      IncrementalPlan plan = IncrementalPlan.of(earlier, files, spark.hadoop());
      String reason = plan.reasonToRebuild(options.countSettings(), options.until());
      if (reason == null) {
        CompileInput added =
            earlier
                .tables()
                .namingDamage(
                    () -> shuffle(spark, options, plan.newLogs(), plan.positions(), earlier))
                .addedTo(earlier, plan);
        if (!added.reopensSettledDay) {
          return added;
        }
        reason = "the new logs reach back before " + Instant.ofEpochMilli(earlier.openFrom());
        if (!plan.canRebuild()) {
          spark.say(
              "Warning: "
                  + reason
                  + ", so a user may get a second vote for a query on such a day.");
          return added;
        }
        added.events.close();
      }
      spark.say("Counting every log afresh, because " + reason + ".");
    }
    return shuffle(spark, options, files, Map.of(), null);
  }

  private static CompileInput shuffle(
      SparkRuntime spark,
      CompileOptions options,
      List<LogFile> files,
      Map<LogFile, Long> positions,
      @Nullable IngestCheckpoint earlier) {
    CountPolicy policy = options.policy;
    SparkSession session = spark.session();
    UserSecret secret = earlier == null ? UserSecret.create() : UserSecret.of(earlier);
    Logs logs = Logs.ofFiles(session, files, options.reading);
    KafkaOffsets offsets = logs.resume(earlier == null ? KafkaOffsets.NONE : earlier.offsets());
    logs.endTablesAt(options.until());
    logs.resumeFiles(positions);
    if (!logs.isEmpty()) {
      checkColumns(spark, options, logs);
      spark.say("Reading " + Wording.count(files.size(), "log", "logs") + "...");
    }
    List<CountedLog> counted =
        Parallel.map(
            files.stream().filter(file -> !file.isTopic()).toList(),
            file ->
                CountedLog.identify(
                    file, logs.has(Role.TIME), new HadoopLogOpener(spark.hadoop())));
    // Rows past --as-of are read too, because they wait in the counts for a compile that wants
    // them.
    QueryEvents events =
        QueryEvents.of(
            session,
            logs,
            TimeRange.ALL,
            policy.folding(),
            policy.asYouType(),
            secret.hasher(),
            policy.lists().codes());
    EventShuffle shuffled =
        EventShuffle.run(
            events,
            earlier == null ? null : handedOn(session, earlier.tables(), secret, policy),
            earlier != null && earlier.stats().hasUsers(),
            partitions(session, events.bytes(), earlier == null ? null : earlier.tables()));
    ReadReport read = logs.report();
    InputStats stats = events.stats();
    if (!options.logs.isEmpty()) {
      checkRows(spark, read, stats, earlier != null);
    }
    return new CompileInput(
        earlier,
        secret,
        shuffled,
        stats,
        counted.stream().map(log -> log.readTo(read.endOf(log.file()))).toList(),
        offsets,
        read.rows() > 0 ? read.lines() : List.of(),
        policy.asYouType() ? read.searches() - stats.rows() : 0,
        earlier != null && stats.sharesDayBefore(earlier.openFrom(), earlier.stats()));
  }

  private static Dataset<Row> handedOn(
      SparkSession session, CountTables earlier, UserSecret secret, CountPolicy policy) {
    return earlier.isOlder()
        ? new OlderCounts(earlier, secret.hasher(), policy.lists().codes()).events(session)
        : earlier.votes(session);
  }

  /** The number stays while it suits, since the archive must be written again when it changes. */
  private static int partitions(
      SparkSession session, long logBytes, @Nullable CountTables earlier) {
    if (earlier == null || earlier.isOlder()) {
      return Partitions.forBytes(
          session, logBytes + (earlier == null ? 0 : earlier.bytes() * LogFile.USUAL_COMPRESSION));
    }
    int suitable = Partitions.forBytes(session, logBytes + earlier.bytes());
    return earlier.has(CountTable.ARCHIVE) && suitable <= 2 * earlier.partitions()
        ? earlier.partitions()
        : suitable;
  }

  /** Adds what the earlier counts hold to the account of the new logs. */
  private CompileInput addedTo(IngestCheckpoint checkpoint, IncrementalPlan plan) {
    InputStats all = new InputStats();
    all.addAll(checkpoint.stats());
    all.addAll(stats);
    String started =
        plan.givenAgain() == 0
            ? "Started from the live base's counts."
            : "Started from the live base's counts, and passed over %s that they hold."
                .formatted(Wording.count(plan.givenAgain(), "log", "logs"));
    return new CompileInput(
        earlier,
        secret,
        events,
        all,
        Stream.concat(plan.countedLogs().stream(), countedLogs.stream()).toList(),
        offsets,
        Stream.concat(Stream.of(started), report.stream()).toList(),
        extendedRows,
        reopensSettledDay);
  }

  private static void checkColumns(SparkRuntime spark, CompileOptions options, Logs logs) {
    if (options.policy.asYouType() && !(logs.has(Role.USER) && logs.has(Role.TIME))) {
      throw new Failure(
          "--as-you-type needs users and times, and the logs lack one; name it with --column"
              + " user=NAME or --column time=NAME");
    }
    Decay decay = options.policy.decay();
    boolean needsTimes =
        options.asOf != null || !(decay.equals(Decay.DEFAULT) || decay.equals(Decay.NONE));
    if (needsTimes && !logs.has(Role.TIME)) {
      spark.say(
          "Warning: the logs have no times, so --as-of and --half-life do nothing; --column"
              + " time=NAME names the column.");
    }
  }

  /** An incremental compile may have nothing new to count, but a full one needs some search. */
  private static void checkRows(
      SparkRuntime spark, ReadReport read, InputStats stats, boolean incremental) {
    read.warnings().forEach(spark::say);
    if (!incremental) {
      read.check();
      return;
    }
    read.checkReadable();
    if (stats.searchRows() == 0) {
      spark.say("Warning: there is no new search to count.");
    }
  }
}
