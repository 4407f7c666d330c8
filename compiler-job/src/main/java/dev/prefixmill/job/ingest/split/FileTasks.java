package dev.prefixmill.job.ingest.split;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.detect.schema.LogSchema;
import dev.prefixmill.job.ingest.event.RecordParser;
import dev.prefixmill.job.ingest.event.RecordReader;
import dev.prefixmill.job.ingest.source.HadoopLogOpener;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.ingest.source.LogOpener;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/** Runs work on files as Spark tasks, with the driver's Hadoop settings. */
public final class FileTasks {
  /** Work on one file or split. */
  @FunctionalInterface
  public interface FileFunction<T, R> extends Serializable {
    R apply(T item, Configuration hadoop);
  }

  /** Starting a Spark job takes longer than inspecting this many files on the driver. */
  private static final int MAX_FILES_ON_DRIVER = 8;

  private static final int MAX_SCAN_TASKS = 10_000;

  private final JavaSparkContext spark;
  private final Broadcast<SerializableConfiguration> settings;

  private FileTasks(JavaSparkContext spark, Broadcast<SerializableConfiguration> settings) {
    this.spark = spark;
    this.settings = settings;
  }

  public static FileTasks create(SparkSession session) {
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(session.sparkContext());
    return new FileTasks(
        spark, spark.broadcast(new SerializableConfiguration(spark.hadoopConfiguration())));
  }

  /**
   * Applies light work, such as reading a header, to each file. The results are in the files'
   * order.
   */
  public <R> List<R> inspect(List<LogFile> files, FileFunction<LogFile, R> work) {
    return files.size() > MAX_FILES_ON_DRIVER
        ? collect(files, work, 4 * spark.defaultParallelism())
        : files.stream().map(file -> work.apply(file, spark.hadoopConfiguration())).toList();
  }

  /**
   * Plans the splits of text files and workbooks, and groups them into tasks.
   *
   * @param splitBytes the size of a split, or 0 to suit it to the logs and the cluster
   */
  public JavaRDD<List<LogSplit>> planSplits(List<LogSchema> schemas, long splitBytes) {
    long bytes =
        splitBytes > 0 ? splitBytes : SplitPlanner.taskBytes(schemas, spark.defaultParallelism());
    FileFunction<LogSplit, SplitPlanner.SplitBounds> scan =
        (range, hadoop) -> SplitPlanner.scanBounds(range, new HadoopLogOpener(hadoop));
    List<LogSplit> splits =
        SplitPlanner.plan(schemas, bytes, ranges -> collect(ranges, scan, MAX_SCAN_TASKS));
    List<List<LogSplit>> tasks = SplitPlanner.pack(splits, bytes);
    return tasks.isEmpty() ? spark.emptyRDD() : spark.parallelize(tasks, tasks.size());
  }

  /** Returns the function that opens the splits of one planned task, each when it is reached. */
  public <T> FlatMapFunction<Iterator<List<LogSplit>>, RecordReader<T>> splitReaders(
      RecordParser.Factory<T> parsers) {
    Broadcast<SerializableConfiguration> hadoop = settings;
    return task -> {
      LogOpener opener = new HadoopLogOpener(hadoop.value().value());
      return task.next().stream()
          .map(
              split -> RecordReader.of(split.schema(), SplitRowReader.open(split, opener), parsers))
          .iterator();
    };
  }

  private <T, R> List<R> collect(List<T> items, FileFunction<T, R> work, int maxTasks) {
    Broadcast<SerializableConfiguration> hadoop = settings;
    try {
      return spark
          .parallelize(new ArrayList<>(items), Math.min(items.size(), maxTasks))
          .map(item -> work.apply(item, hadoop.value().value()))
          .collect();
    } catch (Exception e) {
      // Spark wraps what a task throws in a checked exception that it does not declare.
      Failure failure = ExceptionUtils.throwableOfType(e, Failure.class);
      if (failure != null) {
        throw failure;
      }
      throw e;
    }
  }
}
