package dev.prefixmill.job.ingest.split;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.event.EventReader;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.ingest.event.ReadContext;
import dev.prefixmill.job.ingest.event.TaskEventIterator;
import dev.prefixmill.job.ingest.event.TaskEventIterator.TaskRowCounts;
import dev.prefixmill.job.ingest.source.HadoopLogOpener;
import dev.prefixmill.job.ingest.source.LogOpener;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.CollectionAccumulator;
import org.apache.spark.util.SerializableConfiguration;

/** Runs the reading of files on Spark's executors, with the driver's Hadoop settings. */
public final class FileTasks {
  /** Work on one file or part of one. */
  @FunctionalInterface
  public interface FileFunction<T, R> extends Serializable {
    R apply(T item, Configuration hadoop);
  }

  /** A Spark job costs more than looking into this many files. */
  private static final int FEW = 8;

  private final JavaSparkContext spark;
  private final Broadcast<SerializableConfiguration> settings;

  public FileTasks(SparkSession session) {
    spark = JavaSparkContext.fromSparkContext(session.sparkContext());
    settings = spark.broadcast(new SerializableConfiguration(spark.hadoopConfiguration()));
  }

  public int cores() {
    return spark.defaultParallelism();
  }

  /** As {@link #map}, for work so light that a little of it is done on the driver. */
  public <T, R> List<R> peek(List<T> items, FileFunction<T, R> work) {
    return items.size() > FEW
        ? map(items, work, 4 * cores())
        : items.stream().map(item -> work.apply(item, spark.hadoopConfiguration())).toList();
  }

  /** The results in the items' order. */
  public <T, R> List<R> map(List<T> items, FileFunction<T, R> work) {
    return map(items, work, 10_000);
  }

  private <T, R> List<R> map(List<T> items, FileFunction<T, R> work, int mostTasks) {
    Broadcast<SerializableConfiguration> hadoop = settings;
    try {
      return spark
          .parallelize(new ArrayList<>(items), Math.min(items.size(), mostTasks))
          .map(item -> work.apply(item, hadoop.value().value()))
          .collect();
    } catch (Exception e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof Failure failure) {
          throw failure;
        }
      }
      throw e;
    }
  }

  public JavaRDD<QueryEvent> read(
      List<List<LogSplit>> tasks,
      ReadContext reading,
      CollectionAccumulator<TaskRowCounts> tallies) {
    if (tasks.isEmpty()) {
      return spark.emptyRDD();
    }
    Broadcast<SerializableConfiguration> hadoop = settings;
    return spark
        .parallelize(tasks, tasks.size())
        .mapPartitionsWithIndex(
            (task, one) -> {
              LogOpener opener = new HadoopLogOpener(hadoop.value().value());
              Iterator<EventReader> readers =
                  one.next().stream()
                      .map(
                          s -> new EventReader(s.layout(), SplitRowReader.open(s, opener), reading))
                      .iterator();
              return new TaskEventIterator(readers, tallies, -1, task);
            },
            false);
  }
}
