package dev.prefixmill.job.ingest;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.not;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.ingest.event.TimeRange;
import dev.prefixmill.job.privacy.CatalogCodes;
import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.job.runtime.InternalRowRelation;
import dev.prefixmill.job.runtime.Partitions;
import dev.prefixmill.text.Folding;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.CollectionAccumulator;
import org.jspecify.annotations.Nullable;

/**
 * Where ingest ends: logs of any format as one DataFrame, with a row for each usable row of a log.
 *
 * <pre>
 * text      string   the query as it was spelled, cleaned of control characters and padding
 * key       string   the folded text, under which its spellings are counted together
 * context   string   the folded name of the context, or '' for none
 * person    bigint   a keyed hash of the key and the user together, which is negative;
 *                    {@link #UNNAMED} if the row names no user, or null if its log has no users
 * visitor   int      a hash of the user alone, {@link UserHasher#mask masked}; null without a user
 * time      bigint   epoch milliseconds, or null if the log has no times
 * count     bigint   how many searches the row stands for, at least 1
 * clicks    bigint   how many of those led to a click, from 0 to count
 * excluded  string   an {@link Exclusion}, or null if the row is to be counted
 * </pre>
 *
 * <p>A row that names a clicked item gives two more events: one whose key is {@link #ITEM_PREFIX}
 * and the id, and one under {@link #CLICK_PREFIX}. Clicks thus get the same votes and ageing as
 * searches.
 *
 * <p>No user id enters the DataFrame. Every action on it reads the logs again.
 */
public final class QueryEvents {
  public static final StructType SCHEMA =
      StructType.fromDDL(
          "text string not null, key string not null, context string not null, person bigint,"
              + " time bigint, count bigint not null, clicks bigint not null, excluded string, visitor int");

  /** The person of a row that names no user, in a log that has a column for them. */
  public static final long UNNAMED = 1;

  /** No query's key has a control character. */
  public static final String ITEM_PREFIX = "\t";

  /** Starts the key of a query and an item clicked after it, with a tab between the two. */
  public static final String CLICK_PREFIX = "\t\tc";

  /**
   * Likewise for a query and the {@link CategoryNames#key} of a category, whose name is the text.
   */
  public static final String CATEGORY_PREFIX = "\t\tk";

  /** Starts the key of some words and those that a user changed them into, likewise. */
  public static final String RETYPE_PREFIX = "\t\tr";

  /**
   * Starts the key of a suggestion that was picked. The text of such an event is its {@link Pick}.
   */
  public static final String PICK_PREFIX = "\t\tp";

  /** Starts the key of a search that found nothing. */
  public static final String NO_RESULTS_PREFIX = "\t\tz";

  private static final int SAMPLED_PARTITIONS = 32;

  /** What one task found. A task that runs twice reports twice, under the same number. */
  private record TaskStats(int task, InputStats stats) implements Serializable {}

  private final SparkSession spark;
  private final JavaRDD<QueryEvent> parsed;
  private final TimeRange range;
  private final long bytes;
  private final Folding folding;
  private final boolean asYouType;
  private final UserHasher hasher;
  private final CatalogCodes codes;
  private final CollectionAccumulator<TaskStats> reports;

  private QueryEvents(
      SparkSession spark,
      JavaRDD<QueryEvent> parsed,
      TimeRange range,
      long bytes,
      Folding folding,
      boolean asYouType,
      UserHasher hasher,
      CatalogCodes codes,
      CollectionAccumulator<TaskStats> reports) {
    this.spark = spark;
    this.parsed = parsed;
    this.range = range;
    this.bytes = bytes;
    this.folding = folding;
    this.asYouType = asYouType;
    this.hasher = hasher;
    this.codes = codes;
    this.reports = reports;
  }

  /**
   * The events of some logs within a range of time. The range is applied as the rows are parsed, so
   * the rest cost no folding, and a Kafka topic is read only there.
   *
   * @param asYouType whether to drop the searches that their user went on to extend
   */
  public static QueryEvents of(
      SparkSession spark,
      Logs logs,
      TimeRange range,
      Folding folding,
      boolean asYouType,
      UserHasher hasher,
      CatalogCodes codes) {
    JavaRDD<QueryEvent> parsed = logs.searches(range);
    return new QueryEvents(
        spark,
        parsed,
        range,
        logs.bytes(),
        folding,
        asYouType,
        hasher,
        codes,
        spark.sparkContext().collectionAccumulator());
  }

  /** Whether a row's {@code key} is that of a query, and not of a click or a retype. */
  public static Column isSearch() {
    return not(col("key").startsWith(ITEM_PREFIX));
  }

  /** The typed text in a counted row of any kind. It is empty for the clicks on an item. */
  public static String queryIn(String key, String text) {
    if (!key.startsWith(ITEM_PREFIX) || key.startsWith(NO_RESULTS_PREFIX)) {
      return text;
    }
    String texts = key.startsWith(ITEM_PREFIX, 1) ? key.substring(CLICK_PREFIX.length()) : "";
    return StringUtils.substringBefore(texts, '\t');
  }

  /** About how large the logs are as plain text. */
  public long bytes() {
    return bytes;
  }

  /** The events. The first action that reads them all also gathers their {@link #stats}. */
  public Dataset<Row> toDataFrame() {
    CollectionAccumulator<TaskStats> sink = reports;
    return normalize((task, stats) -> sink.add(new TaskStats(task, stats)));
  }

  /** The searches alone, for a job that needs no {@link #stats} and so has no limit on contexts. */
  public Dataset<Row> toDataFrameWithoutStats() {
    return normalize(null);
  }

  /** What the events held. Call it after an action has run over {@link #toDataFrame}. */
  public InputStats stats() {
    Map<Integer, InputStats> byTask = new HashMap<>();
    reports.value().forEach(report -> byTask.put(report.task(), report.stats()));
    InputStats all = new InputStats();
    byTask.values().forEach(all::addAll);
    return all;
  }

  /**
   * The keys of about so many events, from the first rows of a few partitions across the logs. They
   * may lie outside the range of time, since finding those within it could mean reading everything.
   */
  public List<String> sampleKeys(int size) {
    int partitions = parsed.getNumPartitions();
    int sampled = Math.min(partitions, SAMPLED_PARTITIONS);
    if (sampled == 0) {
      return List.of();
    }
    Folding keys = folding;
    List<String>[] samples =
        parsed
            .mapPartitions(
                events -> {
                  List<String> first = new ArrayList<>();
                  while (first.size() < size / sampled && events.hasNext()) {
                    first.add(keys.key(events.next().text()));
                  }
                  return first.iterator();
                })
            .collectPartitions(
                IntStream.range(0, sampled).map(i -> i * partitions / sampled).toArray());
    return Arrays.stream(samples).flatMap(List::stream).toList();
  }

  private Dataset<Row> normalize(EventNormalizer.@Nullable StatsSink sink) {
    Folding keys = folding;
    String fingerprint = folding.fingerprint();
    TimeRange wanted = range;
    UserHasher users = hasher;
    Broadcast<CatalogCodes> vouched =
        JavaSparkContext.fromSparkContext(spark.sparkContext()).broadcast(codes);
    JavaRDD<QueryEvent> inRange =
        wanted.equals(TimeRange.ALL)
            ? parsed
            : parsed.filter(
                event -> event.time() >= wanted.from() && event.time() < wanted.until());
    JavaRDD<QueryEvent> events =
        asYouType
            ? KeystrokeFilter.apply(spark, inRange, folding, Partitions.forBytes(spark, bytes))
            : inRange;
    JavaRDD<InternalRow> rows =
        events.mapPartitionsWithIndex(
            (task, some) -> {
              if (!keys.fingerprint().equals(fingerprint)) {
                throw new Failure(
                    "an executor folds text differently from the driver; give both the same"
                        + " version of ICU4J");
              }
              return new EventNormalizer(some, keys, users, vouched.value(), task, sink);
            },
            false);
    return InternalRowRelation.toDataFrame(spark, rows.rdd(), SCHEMA);
  }
}
