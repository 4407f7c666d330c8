package dev.prefixmill.job.aggregate;

import static org.apache.spark.sql.functions.col;

import dev.prefixmill.job.ingest.event.QueryEvent;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;

/**
 * What {@link VoteCounter} makes of the events. One pass yields two tables, so each row belongs to
 * either {@link #sums} or {@link #carried}. A caller that wants both should {@link #persist} first.
 */
public final class PartialCounts implements AutoCloseable {
  static final StructType SCHEMA =
      StructType.fromDDL(
          "context string not null, key string not null, hash bigint, settled binary, open binary,"
              + " carried struct<text string, person bigint, time bigint, count bigint,"
              + " clicks bigint>");

  private final Dataset<Row> rows;

  PartialCounts(Dataset<Row> rows) {
    this.rows = rows;
  }

  static Row sumsRow(String context, String key, VoteHistory settled, VoteHistory open) {
    return RowFactory.create(
        context, key, KeyHash.of(key), settled.toBytes(), open.toBytes(), null);
  }

  static Row carriedRow(Vote vote) {
    Row carried =
        RowFactory.create(
            vote.text(),
            vote.isAnonymous() ? null : vote.person(),
            vote.time() == QueryEvent.NO_TIME ? null : vote.time(),
            vote.count(),
            vote.clicks());
    return RowFactory.create(vote.context(), vote.key(), null, null, null, carried);
  }

  /** Keeps the rows on the executors' disks until {@link #close}. */
  public PartialCounts persist() {
    rows.persist(StorageLevel.DISK_ONLY());
    return this;
  }

  /**
   * The columns {@code hash, context, key, settled, open}, of which the last two are each a {@link
   * VoteHistory}. A query may have several rows, and a hot one has a row from each partition.
   */
  public Dataset<Row> sums() {
    return rows.filter(col("hash").isNotNull()).select("hash", "context", "key", "settled", "open");
  }

  /**
   * What the next compile must see again, in {@link EventShuffle#EVENT_SCHEMA}: the votes of the
   * open days, and the events at or after {@link CountingPeriod#until}.
   */
  public Dataset<Row> carried() {
    return rows.filter(col("hash").isNull()).select("context", "key", "carried.*");
  }

  @Override
  public void close() {
    rows.unpersist();
  }
}
