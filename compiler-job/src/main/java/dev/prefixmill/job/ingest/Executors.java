package dev.prefixmill.job.ingest;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.TaskSearches.Sent;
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
final class Executors {
  /** Work on one file or part of one. */
  @FunctionalInterface
  interface Work<T, R> extends Serializable {
    R apply(T item, Configuration hadoop);
  }

  /** A Spark job costs more than looking into this many files. */
  private static final int FEW = 8;

  private final JavaSparkContext spark;
  private final Broadcast<SerializableConfiguration> settings;

  Executors(SparkSession session) {
    spark = JavaSparkContext.fromSparkContext(session.sparkContext());
    settings = spark.broadcast(new SerializableConfiguration(spark.hadoopConfiguration()));
  }

  int cores() {
    return spark.defaultParallelism();
  }

  /** As {@link #map}, for work so light that a little of it is done on the driver. */
  <T, R> List<R> peek(List<T> items, Work<T, R> work) {
    return items.size() > FEW
        ? map(items, work, 4 * cores())
        : items.stream().map(item -> work.apply(item, spark.hadoopConfiguration())).toList();
  }

  /** The results in the items' order. */
  <T, R> List<R> map(List<T> items, Work<T, R> work) {
    return map(items, work, 10_000);
  }

  private <T, R> List<R> map(List<T> items, Work<T, R> work, int mostTasks) {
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

  JavaRDD<QueryEvent> read(
      List<List<Split>> tasks, Reading reading, CollectionAccumulator<Sent> tallies) {
    if (tasks.isEmpty()) {
      return spark.emptyRDD();
    }
    Broadcast<SerializableConfiguration> hadoop = settings;
    return spark
        .parallelize(tasks, tasks.size())
        .mapPartitionsWithIndex(
            (task, one) -> {
              Opener opener = new HadoopOpener(hadoop.value().value());
              Iterator<SearchReader> readers =
                  one.next().stream()
                      .map(s -> new SearchReader(s.layout(), SplitRows.open(s, opener), reading))
                      .iterator();
              return new TaskSearches(readers, tallies, -1, task);
            },
            false);
  }
}
