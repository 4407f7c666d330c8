package dev.prefixmill.job.ingest.kafka;

import dev.prefixmill.job.ingest.detect.ColumnMapping;
import dev.prefixmill.job.ingest.detect.LogSchema;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.format.FormatSpec;
import dev.prefixmill.job.ingest.format.LineParser;
import dev.prefixmill.job.ingest.format.LineReader;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RowReader;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.source.SafeText;
import java.util.Iterator;
import org.apache.spark.TaskKilledException;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** The connector's records as rows. */
final class KafkaRowReader implements RowReader {
  private final Iterator<Row> records;
  private final LogSchema layout;
  private final LineParser parser;
  private int partition;
  private long offset;

  /** Each record holds a value, a partition, an offset and a timestamp in epoch milliseconds. */
  KafkaRowReader(Iterator<Row> records, LogSchema layout) {
    this.records = records;
    this.layout = layout;
    this.parser = ((FormatSpec.LineBased) layout.source().syntax()).parser();
  }

  @Override
  public boolean next(RawRow row) {
    Row record;
    try {
      if (!records.hasNext()) {
        return false;
      }
      record = records.next();
    } catch (TaskKilledException e) {
      throw e;
    } catch (Exception e) {
      // Spark throws its checked exceptions undeclared.
      throw TopicClient.failure(SafeText.name(layout.source().file()), e);
    }
    partition = record.getInt(1);
    offset = record.getLong(2);
    fill(row, parser, (byte[]) record.get(0), record.getLong(3), layout.columns());
    return true;
  }

  static void fill(
      RawRow row,
      LineParser parser,
      byte @Nullable [] value,
      long timestamp,
      ColumnMapping columns) {
    row.clear();
    int from = 0;
    while (value != null && from < value.length && value[from] >= 0 && value[from] <= ' ') {
      from++;
    }
    if (value != null && value.length > LineReader.MAX_BYTES) {
      row.skip(SkipReason.LONG_LINE, "");
    } else if (value != null && from < value.length) {
      parser.parse(value, from, value.length, row);
    }
    int time = columns.of(Role.TIME);
    if (row.isBlank()) {
      row.skip(SkipReason.NO_QUERY, "");
    } else if (columns.headings().get(time).equals(KafkaLog.TIMESTAMP)) {
      row.set(time, Long.toString(timestamp), RawRow.CellKind.NUMBER);
    }
  }

  @Override
  public String place() {
    return "partition " + partition + ", offset " + offset;
  }

  /** Spark closes its own consumers. */
  @Override
  public void close() {}
}
