package dev.prefixmill.job.ingest.kafka;

import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.detect.column.ColumnMapping;
import dev.prefixmill.job.ingest.detect.schema.LogSchema;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RowReader;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.format.spec.FormatSpec;
import dev.prefixmill.job.ingest.format.text.LineParser;
import dev.prefixmill.job.ingest.format.text.LineReader;
import dev.prefixmill.job.ingest.source.SafeText;
import java.util.Iterator;
import org.apache.spark.TaskKilledException;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Reads the records that Spark's Kafka connector gives as rows, with the parser for their format.
 */
final class KafkaRowReader implements RowReader {
  private final Iterator<Row> records;
  private final LogSchema schema;
  private final LineParser parser;
  private int partition;
  private long offset;

  /** Each record holds a value, a partition, an offset and a timestamp in epoch milliseconds. */
  KafkaRowReader(Iterator<Row> records, LogSchema schema) {
    this.records = records;
    this.schema = schema;
    this.parser = parserFor(schema);
  }

  static LineParser parserFor(LogSchema schema) {
    return ((FormatSpec.LineBased) schema.source().spec()).parser();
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
      throw TopicClient.failure(SafeText.name(schema.source().file()), e);
    }
    partition = record.getInt(1);
    offset = record.getLong(2);
    fill(row, parser, (byte[]) record.get(0), record.getLong(3), schema.columns());
    return true;
  }

  /** Parses a record's value into the row, with the timestamp as the time if the schema says so. */
  static void fill(
      RawRow row,
      LineParser parser,
      byte @Nullable [] value,
      long timestamp,
      ColumnMapping columns) {
    row.clear();
    int from = value == null ? 0 : SchemaRegistry.textStart(value);
    while (value != null && from < value.length && value[from] >= 0 && value[from] <= ' ') {
      from++;
    }
    if (value != null && value.length > LineReader.MAX_BYTES) {
      row.skip(SkipReason.LONG_LINE);
    } else if (value != null && SchemaRegistry.isBinary(value)) {
      row.skip(SkipReason.INVALID_BYTES);
    } else if (value != null && from < value.length) {
      parser.parse(value, from, value.length, row);
    }
    int time = columns.indexOf(Role.TIME);
    if (row.isBlank()) {
      row.skip(SkipReason.NO_QUERY);
    } else if (columns.headings().get(time).equals(TopicSample.TIMESTAMP)) {
      row.set(time, Long.toString(timestamp), RawRow.CellKind.NUMBER);
    }
  }

  @Override
  public String location() {
    return "partition " + partition + ", offset " + offset;
  }
}
