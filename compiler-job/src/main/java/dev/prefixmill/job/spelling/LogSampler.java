package dev.prefixmill.job.spelling;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.when;
import static org.apache.spark.sql.functions.xxhash64;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.People;
import dev.prefixmill.job.filter.PublishFilter;
import dev.prefixmill.job.ingest.EventKind;
import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.job.score.ContextTotals;
import dev.prefixmill.job.score.QueryScorer;
import dev.prefixmill.job.state.CountTable;
import dev.prefixmill.job.state.CountTables;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Brings a {@link LogSample} to the driver. */
public final class LogSampler {
  /** Each task sends its own heaviest rows, so there must not be many. */
  static final int MAX_TASKS = 16;

  public static final int USUAL_QUERIES = 100_000;
  private static final int MAX_TITLES = 60_000;
  private static final int MAX_PAIRS = 200_000;

  private LogSampler() {}

  /**
   * Collects the sample.
   *
   * @param allowed the queries of the counts whose words may be shown
   * @param titles the catalogue's global list, if there is one
   * @param size how many queries of the global list it may hold, and how many of the others
   */
  public static LogSample collect(
      CountTables counts,
      Dataset<Row> allowed,
      @Nullable Dataset<Row> titles,
      ContextTotals totals,
      int floor,
      boolean hasContexts,
      int size,
      UserHasher hasher) {
    ContextTotals.Totals global = totals.get("");
    // Sorting a large log's rare queries would take long and teach little.
    boolean onlyPublished =
        global.published() >= USUAL_QUERIES / 4 && global.awake() > USUAL_QUERIES;
    Dataset<Row> worthSorting =
        onlyPublished ? allowed.filter(PublishFilter.isPublished()) : allowed;
    Column isGlobal = col("context").equalTo("");
    List<Row> someTitles =
        titles == null
            ? List.of()
            : titles
                .select("key", "text")
                .coalesce(MAX_TASKS)
                .orderBy(xxhash64(col("key")), col("text"))
                .limit(MAX_TITLES)
                .collectAsList();
    SparkSession spark = allowed.sparkSession();
    Dataset<Row> whole = columns(worthSorting.filter(isGlobal));
    List<Row> heaviest = heaviest(whole, col("context"), size);
    return new LogSample(
        queries(heaviest, hasher),
        hasContexts
            ? queries(
                heaviest(
                    columns(allowed.filter(PublishFilter.isPublished()).filter(not(isGlobal))),
                    col("context"),
                    size),
                hasher)
            : List.of(),
        someTitles.stream().map(row -> row.getString(1)).toList(),
        someTitles.stream().map(row -> row.getString(0)).toList(),
        pairs(spark, counts, EventKind.CLICK, 1),
        // One person who retypes the same words every day must not decide.
        pairs(spark, counts, EventKind.RETYPE, Math.min(2, floor)),
        heaviest.size() < size
            ? RestOfLog.NONE
            : new RestOfLog(
                whole,
                whole.filter(comesAfter(heaviest.get(size - 1))),
                onlyPublished ? global.published() : global.awake(),
                hasher));
  }

  private static List<LogSample.Query> queries(List<Row> rows, UserHasher hasher) {
    return rows.stream().map(row -> query(row, hasher)).toList();
  }

  /** The columns that {@link #query} reads. */
  private static Dataset<Row> columns(Dataset<Row> queries) {
    return queries.select(
        col("context"),
        col("key"),
        when(PublishFilter.isPublished(), col("votes")).otherwise(col("people")).as("votes"),
        col("text"),
        col("weight"),
        PublishFilter.isPublished().as("published"),
        col("spellings"),
        col("anonymous").gt(0),
        col("visitors"),
        QueryScorer.clickShare());
  }

  /** Whether a query of the global list follows one in the order of {@link #heaviest}. */
  private static Column comesAfter(Row query) {
    Column key = lit(query.getString(1));
    return struct(
            col("votes").multiply(-1).as("a"), xxhash64(col("key")).as("b"), col("key").as("c"))
        .gt(struct(lit(-query.getLong(2)).as("a"), xxhash64(key).as("b"), key.as("c")));
  }

  /** Ties go by hash, so that a sample of equal queries is spread over the alphabet. */
  private static List<Row> heaviest(Dataset<Row> rows, Column last, int limit) {
    return rows.coalesce(MAX_TASKS)
        .orderBy(col("votes").desc(), xxhash64(col("key")), col("key"), last)
        .limit(limit)
        .collectAsList();
  }

  static LogSample.Query query(Row row, UserHasher hasher) {
    String key = row.getString(1);
    Map<String, Long> spellings = Map.of(key, row.getLong(2));
    if (!row.isNullAt(6)) {
      spellings = new TreeMap<>();
      for (Row spelling : row.<Row>getList(6)) {
        long people = spelling.getLong(2);
        spellings.put(
            spelling.getString(0).isEmpty() ? key : spelling.getString(0),
            people < CountPolicy.SPELLING_QUORUM ? people : spelling.getLong(1));
      }
    }
    long[] voters =
        hasher.unmasked(row.<Long>getList(8).stream().mapToLong(Long::longValue).toArray());
    return new LogSample.Query(
        row.getString(0),
        key,
        row.getString(3),
        row.getLong(2),
        row.getDouble(4),
        row.getBoolean(5),
        spellings,
        row.getBoolean(7),
        Arrays.stream(voters).map(People::roughVisit).boxed().toList(),
        row.getDouble(9));
  }

  private static List<LogSample.Pair> pairs(
      SparkSession spark, CountTables counts, EventKind kind, int leastPeople) {
    if (!counts.has(CountTable.of(kind))) {
      return List.of();
    }
    Dataset<Row> rows =
        counts
            .table(spark, kind)
            .filter(col("people").geq(leastPeople))
            .select("key", "target", "votes");
    return heaviest(rows, col("target"), MAX_PAIRS).stream()
        .map(
            row ->
                new LogSample.Pair(
                    row.getString(0), Objects.toString(row.getString(1), ""), row.getLong(2)))
        .toList();
  }
}
