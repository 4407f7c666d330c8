package dev.prefixmill.job.state;

import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.job.runtime.LookaheadIterator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.filter2.compat.FilterCompat;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/**
 * Reads the open votes of counts in format 1, which packs each vote into one binary column. Spark's
 * own reader passes over these files, because their names start with an underscore.
 *
 * <p>The column {@code sighting} has the Avro strings {@code key}, {@code spelling} and {@code
 * context}, and the longs {@code person}, {@code time}, {@code count} and {@code clicks}. The
 * person is 0 without a user, and the time is -2^63 without a time.
 */
final class Format1Votes extends LookaheadIterator<Row> {
  private final ParquetRecords records;

  private Format1Votes(ParquetRecords records) {
    this.records = records;
  }

  /** The votes in {@link OlderCounts#VOTES}. */
  static Dataset<Row> read(SparkSession spark, HadoopFolder folder, List<String> files) {
    JavaRDD<Row> votes =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(files, files.size())
            .flatMap(
                file -> {
                  ParquetRecords records = new ParquetRecords(folder, file, FilterCompat.NOOP);
                  TaskContext.get()
                      .addTaskCompletionListener((TaskCompletionListener) task -> records.close());
                  return new Format1Votes(records);
                });
    return spark.createDataFrame(votes, OlderCounts.VOTES);
  }

  @Override
  protected @Nullable Row fetch() {
    return records.hasNext() ? unpack(records.next()) : null;
  }

  private static Row unpack(Group record) {
    BinaryDecoder in =
        DecoderFactory.get().binaryDecoder(record.getBinary("sighting", 0).getBytes(), null);
    try {
      String key = in.readString();
      String spelling = in.readString();
      String context = in.readString();
      long person = in.readLong();
      long time = in.readLong();
      return RowFactory.create(
          context,
          key,
          spelling.isEmpty() ? null : spelling,
          person == 0 ? null : person,
          time == Long.MIN_VALUE ? null : time,
          in.readLong(),
          in.readLong(),
          null);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
