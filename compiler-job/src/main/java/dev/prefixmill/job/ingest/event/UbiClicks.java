package dev.prefixmill.job.ingest.event;

import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.detect.column.ColumnMapping;
import dev.prefixmill.job.ingest.detect.schema.LogSchema;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.value.NumberParser;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.TreeSet;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Joins the click events of User Behavior Insights (UBI) to their searches, by the query id. */
public final class UbiClicks {
  /** More different items than this after one search are a robot's, or the ids are not unique. */
  private static final int MAX_ITEMS = 20;

  /**
   * A search, or a click with an item that is empty if the event names none.
   *
   * @param queryId empty if a search has none
   */
  public record UbiRecord(String queryId, @Nullable QueryEvent search, String item)
      implements Serializable {}

  private UbiClicks() {}

  public static boolean areIn(LogSchema schema) {
    return schema.columns().has(Role.ACTION);
  }

  /** Whether a log has searches that a click in another could belong to. */
  public static boolean mayJoin(LogSchema schema) {
    return schema.columns().has(Role.QUERY_ID);
  }

  public static RecordParser.Factory<UbiRecord> parsers(ReadContext context) {
    return schema -> {
      EventParser searches = new EventParser(schema, context);
      ColumnMapping columns = schema.columns();
      return new RecordParser<>() {
        @Override
        public @Nullable UbiRecord parse(RawRow row) {
          String id = row.cell(columns.indexOf(Role.QUERY_ID));
          id = NumberParser.isAbsent(id) ? "" : id;
          if (row.skipReason() == SkipReason.NOT_A_SEARCH
              && !id.isEmpty()
              && row.cell(columns.indexOf(Role.ACTION))
                  .toLowerCase(Locale.ROOT)
                  .contains("click")) {
            row.unskip();
            return new UbiRecord(
                id,
                null,
                Objects.requireNonNullElse(
                    EventParser.itemId(row, columns.indexOf(Role.ITEM)), ""));
          }
          QueryEvent search = searches.parse(row);
          return search == null ? null : new UbiRecord(id, search, "");
        }

        @Override
        public boolean isFeedback(UbiRecord record) {
          return record.search == null || record.search.count() == 0;
        }

        @Override
        public AddressTally addresses() {
          return searches.addresses();
        }
      };
    };
  }

  /**
   * Returns the searches with their clicks. A click whose search is not among the records is
   * dropped.
   */
  public static JavaRDD<QueryEvent> join(JavaRDD<UbiRecord> records) {
    return records
        .mapToPair(
            record ->
                new Tuple2<>(
                    record.queryId.isEmpty() ? String.valueOf(record.search) : record.queryId,
                    record))
        .groupByKey(Math.max(1, records.getNumPartitions()))
        .values()
        .flatMap(group -> withClicks(group).iterator());
  }

  /**
   * Takes the records of one query id. If the id was used again, the clicks go to its first search.
   */
  public static List<QueryEvent> withClicks(Iterable<UbiRecord> records) {
    List<QueryEvent> searches = new ArrayList<>();
    TreeSet<String> items = new TreeSet<>();
    for (UbiRecord record : records) {
      if (record.search != null) {
        searches.add(record.search);
      } else {
        items.add(record.item);
      }
    }
    if (!searches.isEmpty() && !items.isEmpty()) {
      QueryEvent first =
          Collections.min(
              searches,
              Comparator.comparingLong(QueryEvent::time).thenComparing(QueryEvent::toString));
      searches.set(searches.indexOf(first), first.clicked(first.count(), first.item()));
      items.stream()
          .filter(item -> !item.isEmpty() && !item.equals(first.item()))
          .limit(MAX_ITEMS)
          .forEach(item -> searches.add(first.clicked(0, item)));
    }
    return searches;
  }
}
