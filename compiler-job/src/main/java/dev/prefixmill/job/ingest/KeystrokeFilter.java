package dev.prefixmill.job.ingest;

import static org.apache.spark.sql.functions.col;

import dev.prefixmill.job.ingest.event.Pick;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.runtime.LookaheadIterator;
import dev.prefixmill.text.Folding;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Drops each search that its user extended within seconds, for a box that logs as people type.
 * Spark sorts the searches by user and time, and one pass then compares each with its user's last
 * few.
 */
final class KeystrokeFilter extends LookaheadIterator<QueryEvent> {
  private static final long PAUSE_MILLIS = 5_000;

  /** No person types more within a pause. The limit keeps a robot from filling the memory. */
  private static final int MAX_PENDING = 256;

  private record Pending(QueryEvent search, String key) {}

  private final Iterator<Row> rows;
  private final Deque<Pending> pending = new ArrayDeque<>();
  private final Deque<QueryEvent> finished = new ArrayDeque<>();

  private KeystrokeFilter(Iterator<Row> rows) {
    this.rows = rows;
  }

  static JavaRDD<QueryEvent> apply(
      SparkSession spark, JavaRDD<QueryEvent> searches, Folding folding, int partitions) {
    StructType schema =
        StructType.fromDDL(
            "who long, time long, key string, text string, user string, count long, clicks long,"
                + " results long, context string, item string, category string, pick string");
    JavaRDD<Row> rows =
        searches.map(
            s ->
                RowFactory.create(
                    Utf8Hash.of(
                        s.user() == null || !s.namesUser() ? s.text() + s.time() : s.user()),
                    s.time(),
                    folding.key(s.text()),
                    s.text(),
                    s.user(),
                    s.count(),
                    s.clicks(),
                    s.results(),
                    s.context(),
                    s.item(),
                    s.category(),
                    Objects.toString(s.pick(), null)));
    return spark
        .createDataFrame(rows, schema)
        .repartition(partitions, col("who"))
        .sortWithinPartitions("who", "time", "key", "text")
        .javaRDD()
        .mapPartitions(KeystrokeFilter::new);
  }

  @Override
  protected @Nullable QueryEvent fetch() {
    while (finished.isEmpty() && rows.hasNext()) {
      take(rows.next());
    }
    if (finished.isEmpty() && !pending.isEmpty()) {
      return pending.remove().search;
    }
    return finished.poll();
  }

  private void take(Row row) {
    QueryEvent search =
        new QueryEvent(
            row.getString(3),
            row.getLong(1),
            row.getString(4),
            row.getLong(5),
            row.getLong(6),
            row.getLong(7),
            row.getString(8),
            row.getString(9),
            row.getString(10),
            row.isNullAt(11) ? null : Pick.parse(row.getString(11)));
    String user = search.user();
    if (user == null
        || !search.namesUser()
        || search.time() == QueryEvent.NO_TIME
        || search.count() == 0) {
      finished.add(search);
      return;
    }
    while (!pending.isEmpty()) {
      QueryEvent oldest = pending.element().search;
      if (user.equals(oldest.user())
          && search.time() - oldest.time() <= PAUSE_MILLIS
          && pending.size() < MAX_PENDING) {
        break;
      }
      finished.add(pending.remove().search);
    }
    String key = row.getString(2);
    pending.removeIf(typed -> key.length() > typed.key.length() && key.startsWith(typed.key));
    pending.add(new Pending(search, key));
  }
}
