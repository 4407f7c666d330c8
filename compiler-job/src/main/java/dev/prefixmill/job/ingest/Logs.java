package dev.prefixmill.job.ingest;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.detect.FileDetector;
import dev.prefixmill.job.ingest.detect.FileDetector.DetectedFile;
import dev.prefixmill.job.ingest.detect.LogSchema;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.detect.SchemaReconciler;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.ingest.event.ReadContext;
import dev.prefixmill.job.ingest.event.RowCounts;
import dev.prefixmill.job.ingest.event.TaskEventIterator.TaskRowCounts;
import dev.prefixmill.job.ingest.event.TimeRange;
import dev.prefixmill.job.ingest.format.FormatSpec;
import dev.prefixmill.job.ingest.kafka.KafkaLog;
import dev.prefixmill.job.ingest.kafka.KafkaOffsets;
import dev.prefixmill.job.ingest.kafka.TopicClient;
import dev.prefixmill.job.ingest.parquet.ParquetLog;
import dev.prefixmill.job.ingest.source.HadoopLogOpener;
import dev.prefixmill.job.ingest.source.KafkaAddress;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.ingest.source.LogLister;
import dev.prefixmill.job.ingest.split.FileTasks;
import dev.prefixmill.job.ingest.split.LogSplit;
import dev.prefixmill.job.ingest.split.SplitPlanner;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.CollectionAccumulator;
import org.jspecify.annotations.Nullable;

/** A set of logs whose formats and columns are known. */
public final class Logs {

  private final SparkSession spark;
  private final List<LogFile> files;
  private final ReadContext reading;
  private final FileTasks executors;
  private final CollectionAccumulator<TaskRowCounts> tallies;
  private final List<String> warnings = new ArrayList<>();
  private final Map<LogFile, KafkaLog> topics = new LinkedHashMap<>();
  private final List<LogSchema> layouts;
  private final long splitBytes;
  private @Nullable JavaRDD<QueryEvent> fromFiles;

  /** A split size of 0 suits the size to the logs and the cluster. */
  Logs(SparkSession spark, List<LogFile> files, ReadOptions options, long splitBytes) {
    this.spark = spark;
    this.files = files;
    this.splitBytes = splitBytes;
    reading = new ReadContext(options, System.currentTimeMillis());
    executors = new FileTasks(spark);
    tallies = spark.sparkContext().collectionAccumulator();
    layouts = SchemaReconciler.settle(detect(options), options, warnings);
  }

  /** Expands files, folders and globs into files, each once, in a fixed order. */
  public static List<LogFile> list(Configuration hadoop, List<String> paths) {
    LogLister listing = new LogLister(hadoop, Integer.MAX_VALUE);
    paths.forEach(listing::add);
    return listing.files();
  }

  /** Throws if a path names no log. It needs no running Spark. */
  public static void checkPresent(List<String> paths) {
    // Hadoop keeps a file system with the settings it was first opened with, so these are Spark's.
    LogLister listing = new LogLister(SparkHadoopUtil.get().newConfiguration(new SparkConf()), 1);
    paths.forEach(listing::add);
    for (LogFile file : listing.files()) {
      if (file.isTopic()) {
        connect(() -> new TopicClient(KafkaAddress.of(file.uri())).spans());
      }
    }
  }

  /** The file system to open a log on. Unlike Hadoop's default, it takes a colon in a name. */
  public static FileSystem fileSystem(Path log, Configuration hadoop) throws IOException {
    return HadoopLogOpener.system(log, hadoop);
  }

  public static Logs open(SparkSession spark, List<String> paths, ReadOptions options) {
    return ofFiles(spark, list(spark.sparkContext().hadoopConfiguration(), paths), options);
  }

  /** Detects each file's format and columns. The list may be empty. */
  public static Logs ofFiles(SparkSession spark, List<LogFile> files, ReadOptions options) {
    return new Logs(spark, files, options, 0);
  }

  private List<LogSchema> detect(ReadOptions options) {
    List<LogSchema> found = new ArrayList<>();
    List<LogFile> parquet = new ArrayList<>();
    List<LogFile> stored = new ArrayList<>();
    for (LogFile file : files) {
      if (file.isTopic()) {
        KafkaLog topic = connect(() -> new KafkaLog(file));
        topics.put(file, topic);
        LogSchema layout = topic.layout(options, warnings);
        if (layout != null) {
          found.add(layout);
        }
      } else {
        stored.add(file);
      }
    }
    for (DetectedFile detected :
        executors.peek(
            stored,
            (file, hadoop) -> FileDetector.detect(file, options, new HadoopLogOpener(hadoop)))) {
      if (detected.failure() != null) {
        throw new Failure(detected.failure());
      }
      found.addAll(detected.layouts());
      warnings.addAll(detected.warnings());
      if (detected.parquet()) {
        parquet.add(detected.file());
      }
    }
    List<String> shapes = executors.peek(parquet, ParquetLog::shape);
    Map<String, List<LogFile>> tables = new LinkedHashMap<>();
    for (int i = 0; i < parquet.size(); i++) {
      tables.computeIfAbsent(shapes.get(i), shape -> new ArrayList<>()).add(parquet.get(i));
    }
    for (List<LogFile> table : tables.values()) {
      found.add(new ParquetLog(spark, options).layout(table, warnings));
    }
    return found;
  }

  private static <T> T connect(Supplier<T> toKafka) {
    try {
      return toKafka.get();
    } catch (NoClassDefFoundError e) {
      throw new Failure(
          "reading Kafka needs Spark's connector; give spark-submit --packages"
              + " org.apache.spark:spark-sql-kafka-0-10_2.13 with your version of Spark",
          e);
    }
  }

  /**
   * Makes the topics among the logs start at the offsets. Call it before asking for searches.
   *
   * @return where the next reading should start, for these topics and all the earlier ones
   */
  public KafkaOffsets resume(KafkaOffsets earlier) {
    KafkaOffsets reached = earlier;
    for (KafkaLog topic : topics.values()) {
      reached = topic.resume(reached, warnings);
    }
    return reached;
  }

  /** Whether there is no log, or none with anything in it. */
  public boolean isEmpty() {
    return layouts.isEmpty();
  }

  /** Whether any of the logs has a column in this role. */
  public boolean has(Role role) {
    return layouts.stream().anyMatch(layout -> layout.columns().has(role));
  }

  public JavaRDD<QueryEvent> searches() {
    return searches(TimeRange.ALL);
  }

  /**
   * At least the searches in the range. A log that can seek by time is read only there; others are
   * read whole, so the caller still filters. For the report to be right, ask for one range only.
   */
  public JavaRDD<QueryEvent> searches(TimeRange needed) {
    if (fromFiles == null) {
      fromFiles = fromFiles();
    }
    JavaRDD<QueryEvent> all = fromFiles;
    for (int i = 0; i < layouts.size(); i++) {
      KafkaLog topic = topics.get(layouts.get(i).source().file());
      if (topic != null) {
        all = all.union(topic.searches(spark, layouts.get(i), needed, reading, tallies, i));
      }
    }
    return all;
  }

  /** About how many bytes, once unpacked, are read for the searches that were last asked for. */
  public long bytes() {
    long bytes = 0;
    for (LogFile file : files) {
      KafkaLog topic = topics.get(file);
      boolean packed = file.uri().matches(".*\\.(gz|bz2|zst|parquet|xlsx)");
      bytes +=
          topic != null ? topic.bytes() : file.size() * (packed ? LogFile.USUAL_COMPRESSION : 1);
    }
    return bytes;
  }

  private JavaRDD<QueryEvent> fromFiles() {
    JavaRDD<QueryEvent> all =
        fromStreams(
            layouts.stream()
                .filter(l -> !topics.containsKey(l.source().file()))
                .filter(l -> !(l.source().syntax() instanceof FormatSpec.ParquetFiles))
                .toList());
    for (int i = 0; i < layouts.size(); i++) {
      if (layouts.get(i).source().syntax() instanceof FormatSpec.ParquetFiles) {
        ParquetLog parquet = new ParquetLog(spark, reading.options());
        all = all.union(parquet.searches(layouts.get(i), reading, tallies, i));
      }
    }
    return all;
  }

  private JavaRDD<QueryEvent> fromStreams(List<LogSchema> streams) {
    long bytes = splitBytes > 0 ? splitBytes : SplitPlanner.taskBytes(streams, executors.cores());
    List<LogSplit> splits =
        SplitPlanner.split(
            streams,
            bytes,
            ranges ->
                executors.map(
                    ranges,
                    (range, hadoop) -> SplitPlanner.survey(range, new HadoopLogOpener(hadoop))));
    return executors.read(SplitPlanner.pack(splits, bytes), reading, tallies);
  }

  /** What reading found. Call it after an action has run over all the searches. */
  public ReadReport report() {
    var once =
        new TreeSet<>(
            Comparator.comparingInt(TaskRowCounts::group).thenComparingInt(TaskRowCounts::task));
    once.addAll(tallies.value());
    RowCounts total = new RowCounts();
    warnings.forEach(total::warn);
    once.forEach(sent -> total.add(sent.tally()));
    for (int i = 0; i < layouts.size(); i++) {
      int group = i;
      KafkaLog topic = topics.get(layouts.get(group).source().file());
      if (topic != null) {
        topic.checkRetention(
            once.stream()
                .filter(sent -> sent.group() == group)
                .mapToLong(sent -> sent.tally().rows())
                .sum(),
            total::warn);
      }
    }
    return new ReadReport(layouts, total);
  }
}
