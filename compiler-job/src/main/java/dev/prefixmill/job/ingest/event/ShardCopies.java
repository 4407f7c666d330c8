package dev.prefixmill.job.ingest.event;

import static org.apache.spark.sql.functions.col;

import dev.prefixmill.job.ingest.detect.schema.LogSchema;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.engine.SlowLogParser;
import dev.prefixmill.job.ingest.format.spec.FormatSpec;
import dev.prefixmill.job.runtime.LookaheadIterator;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Makes one search of the lines that it left in slow logs. Each node logs it for its own shards,
 * and a results page may ask several indexes. Lines with the same text and nearly the same time are
 * one search for as long as they name different shards.
 */
public final class ShardCopies extends LookaheadIterator<QueryEvent> {
  private static final StructType SCHEMA =
      StructType.fromDDL("text string, time long, shard string, results long");

  /** Bounds the work for a line when a robot floods one text. */
  private static final int MAX_OPEN = 256;

  private static final class Search {
    final String text;
    final long time;
    final Set<String> shards = new HashSet<>();
    long results;

    Search(Row line) {
      text = line.getString(0);
      time = line.getLong(1);
    }

    /** Takes a line unless its shard has answered already. */
    boolean add(Row line) {
      if (!shards.add(line.getString(2))) {
        return false;
      }
      // A search found nothing only if every line is sure of that.
      long found = line.getLong(3);
      results = results == 0 ? found : found == 0 ? results : Math.max(results, found);
      return true;
    }

    boolean endsBefore(Row line) {
      return !text.equals(line.getString(0))
          || line.getLong(1) - time > SlowLogParser.SAME_SEARCH_MILLIS;
    }

    QueryEvent toEvent() {
      return new QueryEvent(text, time, null, 1, QueryEvent.UNKNOWN, results, null);
    }
  }

  private final Iterator<Row> sorted;
  private final Consumer<RowCounts> report;
  private final Deque<Search> open = new ArrayDeque<>();
  private final Deque<Search> closed = new ArrayDeque<>();
  private final RowCounts counts = new RowCounts();

  private ShardCopies(Iterator<Row> sorted, Consumer<RowCounts> report) {
    this.sorted = sorted;
    this.report = report;
  }

  public static boolean areIn(LogSchema schema) {
    return schema.source().spec() instanceof FormatSpec.SlowLog;
  }

  public static RecordParser.Factory<Row> parsers(ReadContext context) {
    return schema -> {
      EventParser searches = new EventParser(schema, context);
      return (RawRow row) -> {
        QueryEvent search = searches.parse(row);
        return search == null
            ? null
            : RowFactory.create(
                search.text(), search.time(), row.cell(SlowLogParser.SHARD), search.results());
      };
    };
  }

  /**
   * Returns the searches of some lines that {@link #parsers} made.
   *
   * @param input the number under which the copies are reported as skipped
   */
  public static JavaRDD<QueryEvent> merge(
      SparkSession spark, JavaRDD<Row> lines, RowCountAccumulator counts, int input) {
    return spark
        .createDataFrame(lines, SCHEMA)
        .repartition(Math.max(1, lines.getNumPartitions()), col("text"))
        .sortWithinPartitions("text", "time", "shard", "results")
        .javaRDD()
        .mapPartitionsWithIndex(
            (partition, rows) ->
                new ShardCopies(rows, copies -> counts.report(input, partition, copies)),
            false);
  }

  @Override
  protected @Nullable QueryEvent fetch() {
    while (closed.isEmpty() && sorted.hasNext()) {
      take(sorted.next());
    }
    Search next = closed.isEmpty() ? open.poll() : closed.remove();
    if (next == null) {
      report.accept(counts);
      return null;
    }
    return next.toEvent();
  }

  private void take(Row line) {
    while (!open.isEmpty() && (open.element().endsBefore(line) || open.size() > MAX_OPEN)) {
      closed.add(open.remove());
    }
    for (Search search : open) {
      if (search.add(line)) {
        counts.recountAsCopy();
        return;
      }
    }
    open.add(new Search(line));
    open.getLast().add(line);
  }
}
