package dev.prefixmill.job.ingest;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.Detector.Detected;
import dev.prefixmill.job.ingest.TaskSearches.Sent;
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
  private final Reading reading;
  private final Executors executors;
  private final CollectionAccumulator<Sent> tallies;
  private final List<String> warnings = new ArrayList<>();
  private final Map<LogFile, KafkaLog> topics = new LinkedHashMap<>();
  private final List<Layout> layouts;
  private final long splitBytes;
  private @Nullable JavaRDD<QueryEvent> fromFiles;

  /** A split size of 0 suits the size to the logs and the cluster. */
  Logs(SparkSession spark, List<LogFile> files, ReadOptions options, long splitBytes) {
    this.spark = spark;
    this.files = files;
    this.splitBytes = splitBytes;
    reading = new Reading(options, System.currentTimeMillis());
    executors = new Executors(spark);
    tallies = spark.sparkContext().collectionAccumulator();
    layouts = Agreement.settle(detect(options), options, warnings);
  }

  /** Expands files, folders and globs into files, each once, in a fixed order. */
  public static List<LogFile> list(Configuration hadoop, List<String> paths) {
    Listing listing = new Listing(hadoop, Integer.MAX_VALUE);
    paths.forEach(listing::add);
    return listing.files();
  }

  /** Throws if a path names no log. It needs no running Spark. */
  public static void checkPresent(List<String> paths) {
    // Hadoop keeps a file system with the settings it was first opened with, so these are Spark's.
    Listing listing = new Listing(SparkHadoopUtil.get().newConfiguration(new SparkConf()), 1);
    paths.forEach(listing::add);
    for (LogFile file : listing.files()) {
      if (file.isTopic()) {
        connect(() -> new Broker(Topic.of(file.uri())).spans());
      }
    }
  }

  /** The file system to open a log on. Unlike Hadoop's default, it takes a colon in a name. */
  public static FileSystem fileSystem(Path log, Configuration hadoop) throws IOException {
    return HadoopOpener.system(log, hadoop);
  }

  public static Logs open(SparkSession spark, List<String> paths, ReadOptions options) {
    return ofFiles(spark, list(spark.sparkContext().hadoopConfiguration(), paths), options);
  }

  /** Detects each file's format and columns. The list may be empty. */
  public static Logs ofFiles(SparkSession spark, List<LogFile> files, ReadOptions options) {
    return new Logs(spark, files, options, 0);
  }

  private List<Layout> detect(ReadOptions options) {
    List<Layout> found = new ArrayList<>();
    List<LogFile> parquet = new ArrayList<>();
    List<LogFile> stored = new ArrayList<>();
    for (LogFile file : files) {
      if (file.isTopic()) {
        KafkaLog topic = connect(() -> new KafkaLog(file));
        topics.put(file, topic);
        Layout layout = topic.layout(options, warnings);
        if (layout != null) {
          found.add(layout);
        }
      } else {
        stored.add(file);
      }
    }
    for (Detected detected :
        executors.peek(
            stored, (file, hadoop) -> Detector.detect(file, options, new HadoopOpener(hadoop)))) {
      if (detected.failure() != null) {
        throw new Failure(detected.failure());
      }
      found.addAll(detected.layouts());
      warnings.addAll(detected.warnings());
      if (detected.parquet()) {
        parquet.add(detected.file());
      }
    }
    List<String> shapes = executors.peek(parquet, ParquetLogs::shape);
    Map<String, List<LogFile>> tables = new LinkedHashMap<>();
    for (int i = 0; i < parquet.size(); i++) {
      tables.computeIfAbsent(shapes.get(i), shape -> new ArrayList<>()).add(parquet.get(i));
    }
    for (List<LogFile> table : tables.values()) {
      found.add(new ParquetLogs(spark, options).layout(table, warnings));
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
  public Offsets resume(Offsets earlier) {
    Offsets reached = earlier;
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
                .filter(l -> !(l.source().syntax() instanceof Syntax.Parquet))
                .toList());
    for (int i = 0; i < layouts.size(); i++) {
      if (layouts.get(i).source().syntax() instanceof Syntax.Parquet) {
        ParquetLogs parquet = new ParquetLogs(spark, reading.options());
        all = all.union(parquet.searches(layouts.get(i), reading, tallies, i));
      }
    }
    return all;
  }

  private JavaRDD<QueryEvent> fromStreams(List<Layout> streams) {
    long bytes = splitBytes > 0 ? splitBytes : Splitter.taskBytes(streams, executors.cores());
    List<Split> splits =
        Splitter.split(
            streams,
            bytes,
            ranges ->
                executors.map(
                    ranges, (range, hadoop) -> Splitter.survey(range, new HadoopOpener(hadoop))));
    return executors.read(Splitter.pack(splits, bytes), reading, tallies);
  }

  /** What reading found. Call it after an action has run over all the searches. */
  public ReadReport report() {
    var once = new TreeSet<>(Comparator.comparingInt(Sent::group).thenComparingInt(Sent::task));
    once.addAll(tallies.value());
    RowTally total = new RowTally();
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
