package dev.prefixmill.job.spelling;

import static dev.prefixmill.job.runtime.InternalRowRelation.rowsOf;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.not;

import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.job.runtime.InternalRowRelation;
import dev.prefixmill.text.spelling.Tokens;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * The queries of the global list that a {@link LogSample} has no room for. They stay on the
 * executors, and the driver gets only what they add up to.
 */
public final class RestOfLog {
  public static final RestOfLog NONE = new RestOfLog(null, null, 0, UserHasher.unkeyed());

  /** So many queries make one task's share of a shuffle. */
  private static final int QUERIES_PER_PARTITION = 500_000;

  /** Of each kind of sum, the driver gets the heaviest so many. */
  private static final int MAX_BIGRAMS = 4_000_000;

  private static final int MAX_SPACINGS = 200_000;

  private final @Nullable Dataset<Row> whole;
  private final @Nullable Dataset<Row> rest;
  private final long size;
  private final UserHasher hasher;

  /**
   * Takes rows as {@link LogSampler#query} does.
   *
   * @param whole about {@code size} queries, of which {@code rest} are not in the sample
   */
  RestOfLog(
      @Nullable Dataset<Row> whole, @Nullable Dataset<Row> rest, long size, UserHasher hasher) {
    this.whole = whole;
    this.rest = rest;
    this.size = size;
    this.hasher = hasher;
  }

  /**
   * These queries and the sample's, as {@link #plain} gives them; null if the sample has them all.
   */
  public @Nullable JavaRDD<LogSample.Query> withSample() {
    return whole == null ? null : plain(whole);
  }

  RestOfLog without(Column isUnwanted) {
    return whole == null || rest == null
        ? this
        : new RestOfLog(whole.filter(not(isUnwanted)), rest.filter(not(isUnwanted)), size, hasher);
  }

  /** Null if the sample has them all. */
  @Nullable JavaRDD<LogSample.Query> queries() {
    UserHasher users = hasher;
    return rest == null ? null : rest.javaRDD().map(row -> LogSampler.query(row, users));
  }

  /** Call it only if there are any queries. */
  public SparkSession spark() {
    return Objects.requireNonNull(whole).sparkSession();
  }

  public int partitions() {
    // What is kept must not depend on the number of cores.
    return (int) (size / QUERIES_PER_PARTITION) + 2;
  }

  /** How often each word follows each other. */
  Bigrams bigrams() {
    if (rest == null) {
      return Bigrams.NONE;
    }
    JavaRDD<InternalRow> uses =
        rowsOf(rest.select("key", "votes"))
            .flatMap(
                query -> {
                  String[] words = Tokens.words(query.getString(0));
                  double votes = (double) query.getLong(1);
                  return IntStream.rangeClosed(0, words.length)
                      .<InternalRow>mapToObj(
                          i ->
                              new GenericInternalRow(
                                  new Object[] {
                                    Bigrams.pair(
                                        WordStats.neighbour(words, i - 1),
                                        WordStats.neighbour(words, i)),
                                    votes
                                  }))
                      .iterator();
                });
    int share = MAX_BIGRAMS / partitions();
    return Bigrams.of(
        rowsOf(
                InternalRowRelation.toDataFrame(
                        rest.sparkSession(),
                        uses.rdd(),
                        StructType.fromDDL("pair bigint, votes double"))
                    .repartition(partitions(), col("pair"))
                    .groupBy("pair")
                    .sum("votes"))
            .mapPartitions(sums -> List.of(Bigrams.heaviest(sums, share)).iterator())
            .collect());
  }

  /** The statistics of the pairs of words that are also written as one of some words. */
  Map<String, WordStats> spacings(Set<String> joined) {
    if (rest == null) {
      return Map.of();
    }
    JavaRDD<LogSample.Query> queries = plain(rest);
    Broadcast<Set<String>> words =
        JavaSparkContext.fromSparkContext(queries.context()).broadcast(joined);
    Map<String, WordStats> found = new HashMap<>();
    queries
        .mapPartitionsToPair(
            some -> {
              Map<String, WordStats> pairs = new HashMap<>();
              some.forEachRemaining(
                  query -> SpacingVariants.addPairs(query, words.value()::contains, pairs));
              return pairs.entrySet().stream()
                  .map(pair -> new Tuple2<>(pair.getKey(), pair.getValue()))
                  .iterator();
            })
        .reduceByKey((a, b) -> a.addAll(b, 0), partitions())
        .takeOrdered(MAX_SPACINGS, new WordCounter.CommonestFirst())
        .forEach(pair -> found.put(pair._1(), pair._2()));
    return found;
  }

  /**
   * Queries without their spellings, people and clicks, which take longer to read than the rest.
   */
  private static JavaRDD<LogSample.Query> plain(Dataset<Row> queries) {
    return rowsOf(queries.select("key", "text", "votes", "weight", "published"))
        .map(
            row ->
                new LogSample.Query(
                    "",
                    row.getString(0),
                    row.getString(1),
                    row.getLong(2),
                    row.getDouble(3),
                    row.getBoolean(4),
                    Map.of(),
                    false,
                    List.of(),
                    0));
  }
}
