package dev.prefixmill.job.ingest.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.detect.schema.LogSchema;
import dev.prefixmill.job.ingest.event.RecordParser;
import dev.prefixmill.job.ingest.event.RowCountAccumulator;
import dev.prefixmill.job.ingest.event.TimeRange;
import dev.prefixmill.job.ingest.format.spec.FormatSpec;
import dev.prefixmill.job.ingest.format.spec.RowSource;
import dev.prefixmill.job.ingest.parquet.FrameLog;
import dev.prefixmill.job.ingest.source.HadoopLogOpener;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.ingest.source.SafeText;
import dev.prefixmill.job.ingest.source.TableAddress;
import dev.prefixmill.job.ingest.source.TableFormat;
import java.util.List;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/** A table as a log. Its own reader decides which rows it has, so deleted ones are never seen. */
public final class TableLog {
  /** What a partition is taken to hold when the source gives no size. */
  private static final long USUAL_PARTITION_BYTES = 64 << 20;

  private final LogFile file;
  private final TableAddress address;
  private final Dataset<Row> table;
  private final ReadOptions options;
  private long until = Long.MAX_VALUE;
  private long bytes;

  private TableLog(LogFile file, TableAddress address, Dataset<Row> table, ReadOptions options) {
    this.file = file;
    this.address = address;
    this.table = table;
    this.options = options;
  }

  public static TableLog open(SparkSession spark, LogFile file, ReadOptions options) {
    TableAddress address = TableAddress.of(file);
    TableFormat format = address.format();
    try {
      return new TableLog(
          file,
          address,
          format == null
              ? spark.table(address.name())
              : spark
                  .read()
                  .format(format.source())
                  .load(HadoopLogOpener.path(new LogFile(address.name(), 0, 0)).toString()),
          options);
    } catch (Exception | LinkageError e) { // Spark throws its checked exceptions undeclared.
      if (format != null
          && (e instanceof LinkageError
              || ExceptionUtils.indexOfType(e, ClassNotFoundException.class) >= 0)) {
        throw new Failure(
            "%s is a table in %s format, whose files still hold deleted rows, and this Spark lacks its reader; run the job jar with spark-submit --packages %s:VERSION, in the version that its makers list for your Spark"
                .formatted(address, format, format.connector()),
            e);
      }
      throw new Failure(
          "cannot open %s (%s); %s"
              .formatted(
                  address,
                  SafeText.firstLine(e),
                  format == null
                      ? "check its name, and that Spark has its catalogue and connector"
                      : "if a catalogue manages it, name it as table:NAME"),
          e);
    }
  }

  public LogSchema detectSchema(List<String> warnings) {
    TableFormat format = address.format();
    FormatSpec spec = new FormatSpec.SparkTable(format == null ? "table" : format + " table");
    try {
      return asLog(table)
          .detectSchema(RowSource.ofText(file, false, UTF_8).with(spec), List.of(), warnings);
    } catch (Failure e) {
      throw e;
    } catch (Exception e) {
      throw SafeText.readFailure(file, e);
    }
  }

  /**
   * Leaves later rows unread. Those of a DataFrame are kept, since no later compile is given them.
   */
  public void endAt(long millis) {
    until = address.isDataset() ? Long.MAX_VALUE : millis;
  }

  /**
   * Reads at least the records in a range of time, and counts the rows under the input's number.
   */
  public <T> JavaRDD<T> records(
      LogSchema schema,
      TimeRange needed,
      RecordParser.Factory<T> parsers,
      RowCountAccumulator counts,
      int input) {
    FrameLog log =
        asLog(within(schema, new TimeRange(needed.from(), Math.min(until, needed.until()))));
    JavaRDD<T> records = log.records(schema, parsers, counts, input);
    double stored =
        log.select(schema.columns().usedHeadings())
            .queryExecution()
            .optimizedPlan()
            .stats()
            .sizeInBytes()
            .doubleValue();
    bytes =
        LogFile.USUAL_COMPRESSION
            * (long) Math.min(stored, (double) USUAL_PARTITION_BYTES * records.getNumPartitions());
    return records;
  }

  /** The table with a filter that Spark can hand to the source. */
  Dataset<Row> within(LogSchema schema, TimeRange range) {
    return range.equals(TimeRange.ALL) || !schema.columns().has(Role.TIME)
        ? table
        : table.where(TimeFilter.of(asLog(table), schema, options, range));
  }

  /** Estimates the uncompressed bytes that the last call of {@link #records} reads. */
  public long bytes() {
    return bytes;
  }

  private FrameLog asLog(Dataset<Row> rows) {
    return new FrameLog(rows, functions.lit(file.uri()), options);
  }
}
