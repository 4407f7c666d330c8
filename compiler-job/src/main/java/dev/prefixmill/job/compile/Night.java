package dev.prefixmill.job.compile;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.count.Census;
import dev.prefixmill.job.count.Counts;
import dev.prefixmill.job.count.Decay;
import dev.prefixmill.job.count.Period;
import dev.prefixmill.job.count.Shuffled;
import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.ingest.ReadReport;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.ingest.kafka.KafkaOffsets;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.text.Wording;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;

/** One run's counting: reads the logs that the counts lack, and writes the new counts. */
final class Night {
  private final SparkRuntime cluster;
  private final CompileOptions options;
  private final @Nullable Ledger earlier;
  private final List<CountedLog> counted = new ArrayList<>();
  private final List<String> report = new ArrayList<>();
  private final Shuffled shuffled;
  private final Census census = new Census();
  private final OptionalLong newest;
  private final KafkaOffsets offsets;
  private final long extended;

  private Night(
      SparkRuntime cluster,
      CompileOptions options,
      List<LogFile> files,
      @Nullable Increment increment) {
    this.cluster = cluster;
    this.options = options;
    this.earlier = increment == null ? null : increment.earlier();
    Logs logs = Logs.ofFiles(cluster.session(), files, options.reading());
    offsets = logs.resume(earlier == null ? KafkaOffsets.NONE : earlier.offsets());
    if (!logs.isEmpty()) {
      checkRoles(logs);
      cluster.say("Reading " + Wording.count(files.size(), "log", "logs") + "...");
    }
    if (increment != null) {
      counted.addAll(increment.counted());
      census.addAll(increment.earlier().census());
      report.add(
          increment.repeated() == 0
              ? "Started from the live base's counts."
              : "Started from the live base's counts, and passed over %s that they hold."
                  .formatted(Wording.count(increment.repeated(), "log", "logs")));
    }
    for (LogFile file : files) {
      if (!file.isTopic()) {
        counted.add(CountedLog.of(LogHead.read(file, cluster.hadoop()), logs.has(Role.TIME)));
      }
    }
    Counts before = earlier == null ? null : earlier.counts();
    // Rows past --as-of are read too: they wait in the counts for a night that reaches them.
    JavaRDD<QueryEvent> searches = logs.searches();
    shuffled = new Shuffled(cluster, searches, logs.bytes(), options.policy(), before);
    ReadReport read = logs.report();
    read.warnings().forEach(cluster::say);
    if (earlier == null) {
      read.check();
    } else {
      read.checkReadable();
      if (shuffled.census().rows() == 0) {
        cluster.say("Warning: there is no new search to count.");
      }
    }
    if (read.rows() > 0) {
      report.addAll(read.lines());
    }
    extended = options.policy().asYouType() ? read.usable() - shuffled.census().received() : 0;
    census.addAll(shuffled.census());
    newest = census.newest(System.currentTimeMillis());
  }

  /**
   * @param earlier the counts to add to; null to count every log
   */
  static Night read(
      SparkRuntime cluster, CompileOptions options, List<LogFile> files, @Nullable Ledger earlier) {
    if (earlier != null) {
      Increment increment = new Increment(earlier, files, cluster.hadoop());
      String need = increment.needForRebuild(options);
      if (need == null) {
        Night night = new Night(cluster, options, increment.fresh(), increment);
        if (!night.shuffled.census().sharesDayBefore(earlier.openFrom(), earlier.census())) {
          return night;
        }
        need = "the new logs reach back before " + Instant.ofEpochMilli(earlier.openFrom());
        if (!increment.canRebuild()) {
          cluster.say(
              "Warning: " + need + ", so a user may get a second vote for a query on such a day.");
          return night;
        }
      }
      cluster.say("Counting every log afresh, because " + need + ".");
    }
    return new Night(cluster, options, files, null);
  }

  /** Scores every query, and writes the counts and then their ledger. */
  Counts.Written count(HadoopFolder folder) {
    Instant asOf = asOf();
    long now = asOf == null ? 0 : asOf.toEpochMilli();
    long openFrom = Census.startOfEve(Math.min(now, newest.orElse(now)));
    if (earlier != null) {
      openFrom = Math.max(openFrom, earlier.openFrom());
    }
    long strays = options.asOf() == null ? census.rowsAfterDayOf(now) : 0;
    if (strays > 0) {
      cluster.say(
          "Warning: %s dated far after the rest, so age is measured from %s; --as-of sets another time."
              .formatted(Wording.count(strays, "row is", "rows are"), asOf));
    }
    cluster.say("Counting...");
    Counts.Written written = shuffled.write(new Period(now, options.until(), openFrom), folder);
    new Ledger(written.counts(), Recipe.of(options), now, openFrom, census, counted, offsets)
        .write();
    return written;
  }

  /** From when age is measured; null if nothing says. */
  @Nullable Instant asOf() {
    return options.asOf() == null && newest.isPresent()
        ? Instant.ofEpochMilli(newest.getAsLong())
        : options.asOf();
  }

  /**
   * The first moment after the counted rows: {@code --as-of} is not counted, but the newest row is.
   */
  @Nullable Instant until() {
    Instant asOf = asOf();
    return asOf == null || options.asOf() != null ? asOf : asOf.plusMillis(1);
  }

  /** Of all the logs that are in the counts. */
  Census census() {
    return census;
  }

  /** How many of this run's rows {@code --as-you-type} dropped. */
  long extended() {
    return extended;
  }

  /** What was read, for the summary. */
  List<String> report() {
    return report;
  }

  private void checkRoles(Logs logs) {
    if (options.policy().asYouType() && !(logs.has(Role.USER) && logs.has(Role.TIME))) {
      throw new Failure(
          "--as-you-type needs users and times, and the logs lack one; name it with --column"
              + " user=NAME or --column time=NAME");
    }
    Decay decay = options.policy().decay();
    boolean needsTimes =
        options.asOf() != null || !(decay.equals(Decay.DEFAULT) || decay.equals(Decay.NONE));
    if (needsTimes && !logs.has(Role.TIME)) {
      cluster.say(
          "Warning: the logs have no times, so --as-of and --half-life do nothing; --column"
              + " time=NAME names the column.");
    }
  }
}
