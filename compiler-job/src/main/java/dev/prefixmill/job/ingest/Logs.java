package dev.prefixmill.job.ingest;

import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.detect.schema.LogSchema;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.ingest.event.ReadContext;
import dev.prefixmill.job.ingest.event.RecordParser;
import dev.prefixmill.job.ingest.event.RowCountAccumulator;
import dev.prefixmill.job.ingest.event.RowCounts;
import dev.prefixmill.job.ingest.event.ShardCopies;
import dev.prefixmill.job.ingest.event.TimeRange;
import dev.prefixmill.job.ingest.event.UbiClicks;
import dev.prefixmill.job.ingest.format.spec.FormatSpec;
import dev.prefixmill.job.ingest.kafka.KafkaLog;
import dev.prefixmill.job.ingest.kafka.KafkaOffsets;
import dev.prefixmill.job.ingest.parquet.ParquetLog;
import dev.prefixmill.job.ingest.source.HadoopLogOpener;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.ingest.source.LogLister;
import dev.prefixmill.job.ingest.split.FileTasks;
import dev.prefixmill.job.ingest.table.TableLog;
import dev.prefixmill.job.runtime.Sessions;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * A set of logs whose schemas are known, and the query events in them.
 *
 * <p>Opening samples each log to infer its schema. The rows are read later, by whichever Spark
 * action runs over {@link #searches}, and {@link #report} then says what was read and skipped.
 */
public final class Logs {
  /**
   * The input number of all the text files and workbooks. Any other input has the index of its
   * schema.
   */
  private static final int SPLIT_FILES = -1;

  /** That of the files among them whose clicks are joined to their searches. */
  private static final int UBI_FILES = -2;

  /** Those of the slow logs, and of the step that merges their lines, which reports last. */
  private static final int SLOW_LOGS = -3;

  private static final int SHARD_COPIES = Integer.MAX_VALUE;

  private final SparkSession spark;
  private final FileTasks tasks;
  private final RowCountAccumulator counts;
  private final ReadContext context;
  private final DetectedLogs logs;
  private final long splitBytes;

  /**
   * The events of all but the topics. They are planned once, because planning splits can run a job.
   */
  private @Nullable JavaRDD<QueryEvent> fileEvents;

  private Logs(
      SparkSession spark,
      FileTasks tasks,
      RowCountAccumulator counts,
      ReadContext context,
      DetectedLogs logs,
      long splitBytes) {
    this.spark = spark;
    this.tasks = tasks;
    this.counts = counts;
    this.context = context;
    this.logs = logs;
    this.splitBytes = splitBytes;
  }

  /** Expands files, folders and globs into files, each once, in a fixed order. */
  public static List<LogFile> list(Configuration hadoop, List<String> paths) {
    return list(hadoop, paths, Instant.MIN);
  }

  /** The same, without the folders whose names date them well before a time. */
  public static List<LogFile> list(Configuration hadoop, List<String> paths, Instant since) {
    return LogLister.list(hadoop, paths, since, Integer.MAX_VALUE);
  }

  /** Throws if a path names no log. It needs no running Spark. */
  public static void checkPresent(List<String> paths) {
    Configuration hadoop = Sessions.hadoop();
    for (LogFile file : LogLister.list(hadoop, paths, Instant.now(), 1)) {
      if (file.isTopic()) {
        try {
          KafkaLog.checkExists(file);
        } catch (NoClassDefFoundError e) {
          throw DetectedLogs.missingKafkaConnector(e);
        }
      }
    }
  }

  /** The file system to open a log on. Unlike Hadoop's default, it takes a colon in a name. */
  public static FileSystem fileSystem(Path log, Configuration hadoop) throws IOException {
    return HadoopLogOpener.fileSystem(log, hadoop);
  }

  /** Lists the logs at the paths, and infers their schemas. */
  public static Logs open(SparkSession spark, List<String> paths, ReadOptions options) {
    return ofFiles(spark, list(spark.sparkContext().hadoopConfiguration(), paths), options);
  }

  /** Infers the schemas of logs that are already listed. The list may be empty. */
  public static Logs ofFiles(SparkSession spark, List<LogFile> files, ReadOptions options) {
    return ofFiles(spark, files, options, 0);
  }

  /** A split size of 0 suits the size to the logs and the cluster. */
  public static Logs ofFiles(
      SparkSession spark, List<LogFile> files, ReadOptions options, long splitBytes) {
    ReadContext context = new ReadContext(options, System.currentTimeMillis(), false);
    FileTasks tasks = FileTasks.create(spark);
    DetectedLogs logs = DetectedLogs.detect(spark, tasks, files, options);
    return new Logs(spark, tasks, RowCountAccumulator.register(spark), context, logs, splitBytes);
  }

  /** The same logs, in which a whole network is one user, whatever ids its rows have. */
  public Logs byNetwork() {
    return new Logs(
        spark,
        tasks,
        counts,
        new ReadContext(context.options(), context.now(), true),
        logs,
        splitBytes);
  }

  /**
   * Makes the topics among the logs start at the offsets. Call it before {@link #searches}.
   *
   * @return where the next run should start, for these topics and all the earlier ones
   */
  public KafkaOffsets resume(KafkaOffsets earlier) {
    KafkaOffsets reached = earlier;
    for (KafkaLog topic : logs.topics().values()) {
      reached = topic.resume(reached, logs.warnings());
    }
    return reached;
  }

  /**
   * Passes over the rows of some files that start before these positions. Call it before {@link
   * #searches}.
   */
  public void resumeFiles(Map<LogFile, Long> positions) {
    logs.schemas()
        .replaceAll(
            schema ->
                schema.with(
                    schema
                        .source()
                        .resumingAt(positions.getOrDefault(schema.source().file(), 0L))));
  }

  /** Leaves the rows of tables unread from a time on. Call it before {@link #searches}. */
  public void endTablesAt(long millis) {
    logs.tables().values().forEach(table -> table.endAt(millis));
  }

  /** Whether there is no log, or none with anything in it. */
  public boolean isEmpty() {
    return logs.schemas().isEmpty();
  }

  /** Whether any of the logs has a column in this role. */
  public boolean has(Role role) {
    return logs.schemas().stream().anyMatch(schema -> schema.columns().has(role));
  }

  /** Returns all the query events. */
  public JavaRDD<QueryEvent> searches() {
    return searches(TimeRange.ALL);
  }

  /**
   * Returns at least the query events in a time range. Only a topic or a table can seek by time.
   * Files are read whole, so the caller must still filter. For the report to be right, ask for one
   * range only.
   */
  public JavaRDD<QueryEvent> searches(TimeRange needed) {
    if (fileEvents == null) {
      Predicate<LogSchema> joined =
          logs.schemas().stream().anyMatch(UbiClicks::areIn) ? UbiClicks::mayJoin : schema -> false;
      fileEvents = readFiles(context, needed, joined.or(ShardCopies::areIn).negate());
      if (logs.schemas().stream().anyMatch(ShardCopies::areIn)) {
        JavaRDD<Row> lines =
            readSplits(SLOW_LOGS, ShardCopies.parsers(context), ShardCopies::areIn);
        fileEvents = fileEvents.union(ShardCopies.merge(spark, lines, counts, SHARD_COPIES));
      }
      if (logs.schemas().stream().anyMatch(joined)) {
        fileEvents =
            fileEvents.union(
                UbiClicks.join(readSplits(UBI_FILES, UbiClicks.parsers(context), joined)));
      }
    }
    JavaRDD<QueryEvent> events = fileEvents;
    for (int input = 0; input < logs.schemas().size(); input++) {
      LogSchema schema = logs.schemas().get(input);
      KafkaLog topic = logs.topics().get(schema.source().file());
      if (topic != null) {
        events = events.union(topic.events(spark, schema, needed, context, counts, input));
      }
    }
    return events;
  }

  /** Parses the rows of all but the topics. */
  public <T> JavaRDD<T> readFiles(RecordParser.Factory<T> parsers) {
    return readFiles(parsers, TimeRange.ALL, schema -> true);
  }

  private <T> JavaRDD<T> readSplits(
      int input, RecordParser.Factory<T> parsers, Predicate<LogSchema> wanted) {
    List<LogSchema> toSplit =
        logs.schemas().stream()
            .filter(schema -> schema.source().file().size() >= 0 && !isParquet(schema))
            .filter(wanted)
            .toList();
    return counts.readAndCount(
        input, tasks.planSplits(toSplit, splitBytes), tasks.splitReaders(parsers));
  }

  private <T> JavaRDD<T> readFiles(
      RecordParser.Factory<T> parsers, TimeRange needed, Predicate<LogSchema> wantedSplits) {
    JavaRDD<T> events = readSplits(SPLIT_FILES, parsers, wantedSplits);
    for (int input = 0; input < logs.schemas().size(); input++) {
      LogSchema schema = logs.schemas().get(input);
      TableLog table = logs.tables().get(schema.source().file());
      if (table != null) {
        events = events.union(table.records(schema, needed, parsers, counts, input));
      } else if (isParquet(schema)) {
        ParquetLog parquet = ParquetLog.create(spark, context.options());
        events = events.union(parquet.records(schema, parsers, counts, input));
      }
    }
    return events;
  }

  private static boolean isParquet(LogSchema schema) {
    return schema.source().spec() instanceof FormatSpec.ParquetFiles;
  }

  /** Estimates the uncompressed bytes that the last call of {@link #searches} reads. */
  public long bytes() {
    long bytes =
        logs.topics().values().stream().mapToLong(KafkaLog::bytes).sum()
            + logs.tables().values().stream().mapToLong(TableLog::bytes).sum();
    for (LogFile file : logs.files()) {
      boolean compressed = file.uri().matches(".*\\.(gz|bz2|zst|parquet|xlsx)");
      bytes += Math.max(0, file.size()) * (compressed ? LogFile.USUAL_COMPRESSION : 1);
    }
    return bytes;
  }

  /** Says what was read and skipped. Call it after an action has run over all the events. */
  public ReadReport report() {
    RowCounts total = new RowCounts();
    logs.warnings().forEach(total::warn);
    total.add(counts.total());
    for (int input = 0; input < logs.schemas().size(); input++) {
      KafkaLog topic = logs.topics().get(logs.schemas().get(input).source().file());
      if (topic != null) {
        topic.checkRetention(counts.rowsOf(input), total::warn);
      }
    }
    return new ReadReport(logs.schemas(), total);
  }
}
