package dev.prefixmill.job.ingest;

import dev.prefixmill.job.ingest.row.LineParser;
import dev.prefixmill.job.ingest.row.Lines;
import dev.prefixmill.job.ingest.row.Row;
import dev.prefixmill.job.ingest.row.Rows;
import dev.prefixmill.job.ingest.row.Skip;
import java.util.Iterator;
import org.apache.spark.TaskKilledException;
import org.jspecify.annotations.Nullable;

/** The connector's records as rows. */
final class KafkaRows implements Rows {
  private final Iterator<org.apache.spark.sql.Row> records;
  private final Layout layout;
  private final LineParser parser;
  private int partition;
  private long offset;

  /** Each record holds a value, a partition, an offset and a timestamp in epoch milliseconds. */
  KafkaRows(Iterator<org.apache.spark.sql.Row> records, Layout layout) {
    this.records = records;
    this.layout = layout;
    this.parser = ((Syntax.ByLine) layout.source().syntax()).parser();
  }

  @Override
  public boolean next(Row row) {
    org.apache.spark.sql.Row record;
    try {
      if (!records.hasNext()) {
        return false;
      }
      record = records.next();
    } catch (TaskKilledException e) {
      throw e;
    } catch (Exception e) {
      // Spark throws its checked exceptions undeclared.
      throw Broker.failure(Quotes.name(layout.source().file()), e);
    }
    partition = record.getInt(1);
    offset = record.getLong(2);
    fill(row, parser, (byte[]) record.get(0), record.getLong(3), layout.columns());
    return true;
  }

  static void fill(
      Row row, LineParser parser, byte @Nullable [] value, long timestamp, Columns columns) {
    row.clear();
    int from = 0;
    while (value != null && from < value.length && value[from] >= 0 && value[from] <= ' ') {
      from++;
    }
    if (value != null && value.length > Lines.MAX_BYTES) {
      row.skip(Skip.LONG_LINE, "");
    } else if (value != null && from < value.length) {
      parser.parse(value, from, value.length, row);
    }
    int time = columns.of(Role.TIME);
    if (row.isBlank()) {
      row.skip(Skip.NO_QUERY, "");
    } else if (columns.headings().get(time).equals(KafkaLog.TIMESTAMP)) {
      row.set(time, Long.toString(timestamp), Row.Kind.NUMBER);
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
