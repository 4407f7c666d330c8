package dev.prefixmill.job.ingest.event;

import java.io.Serializable;
import java.util.Comparator;
import java.util.Iterator;
import java.util.Set;
import java.util.TreeSet;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.CollectionAccumulator;

/**
 * Brings the row counts of Spark tasks back to the driver. A task that is retried, or run again by
 * a second action, reports again, so a plain sum would be too high. Each report is therefore keyed
 * by its input and partition, and counted once.
 */
public final class RowCountAccumulator implements Serializable {
  private static final long serialVersionUID = 1L;

  private record TaskRowCounts(int input, int partition, RowCounts counts)
      implements Serializable {}

  private final CollectionAccumulator<TaskRowCounts> reports;

  private RowCountAccumulator(CollectionAccumulator<TaskRowCounts> reports) {
    this.reports = reports;
  }

  public static RowCountAccumulator register(SparkSession spark) {
    return new RowCountAccumulator(spark.sparkContext().collectionAccumulator());
  }

  /**
   * Maps each partition to the records of its readers, and reports its row counts when it has been
   * read to its end.
   *
   * @param input a number that tells this input from the others that report here
   */
  public <T, R> JavaRDD<R> readAndCount(
      int input, JavaRDD<T> records, FlatMapFunction<Iterator<T>, RecordReader<R>> readers) {
    return records.mapPartitionsWithIndex(
        (partition, rows) ->
            TaskRecordIterator.open(readers.call(rows), counts -> report(input, partition, counts)),
        false);
  }

  void report(int input, int partition, RowCounts counts) {
    reports.add(new TaskRowCounts(input, partition, counts));
  }

  /**
   * Adds up the reports so far, in the order of the inputs, so that the examples are always the
   * same.
   */
  public RowCounts total() {
    RowCounts total = new RowCounts();
    distinctReports().forEach(report -> total.add(report.counts));
    return total;
  }

  /** How many rows of one input have been reported so far. */
  public long rowsOf(int input) {
    return distinctReports().stream()
        .filter(report -> report.input == input)
        .mapToLong(report -> report.counts.rows())
        .sum();
  }

  private Set<TaskRowCounts> distinctReports() {
    var distinct =
        new TreeSet<>(
            Comparator.comparingInt(TaskRowCounts::input)
                .thenComparingInt(TaskRowCounts::partition));
    distinct.addAll(reports.value());
    return distinct;
  }
}
