package dev.prefixmill.job.ingest;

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
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.CollectionAccumulator;

/**
 * Where ingest ends: logs of any format as one DataFrame, with a row for each usable row of a log.
 *
 * <pre>
 * kind      tinyint  the code of an {@link EventKind}
 * context   string   the folded name of the context, or '' for none
 * key       string   the folded text, under which its spellings are counted together
 * target    string   the item, category or words that the kind pairs with the key, or null
 * spelling  string   the text as typed, without control characters and padding; null if it is the key
 * person    bigint   a keyed hash of the key and the user together, which is negative;
 *                    {@link #UNNAMED} if the row names no user, or null if its log has no users
 * time      bigint   epoch milliseconds, or null if the log has no times
 * count     bigint   how many searches the row stands for, which is 1 if it names a user
 * clicks    bigint   how many of those led to a click, from 0 to count
 * visitor   int      a hash of the user alone, {@link UserHasher#mask masked}; null without a user
 * </pre>
 *
 * <p>A row of a log may give several events, such as a search and a click. A search with an {@link
 * Exclusion} gives none.
 *
 * <p>No user id enters the DataFrame. Every action on it reads the logs again.
 */
public final class QueryEvents {
  public static final StructType SCHEMA =
      StructType.fromDDL(
          "kind tinyint, context string, key string, target string, spelling string, person bigint,"
              + " time bigint, count bigint, clicks bigint, visitor int");

  // The positions of the columns.
  public static final int KIND = 0;
  public static final int CONTEXT = 1;
  public static final int KEY = 2;
  public static final int TARGET = 3;
  public static final int SPELLING = 4;
  public static final int PERSON = 5;
  public static final int TIME = 6;
  public static final int COUNT = 7;
  public static final int CLICKS = 8;
  public static final int VISITOR = 9;

  /** The person of a row that names no user, in a log that has a column for them. */
  public static final long UNNAMED = 1;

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

  /** About how large the logs are as plain text. */
  public long bytes() {
    return bytes;
  }

  /** The events. The first action that reads them all also gathers their {@link #stats}. */
  public Dataset<Row> toDataFrame() {
    CollectionAccumulator<TaskStats> reported = reports;
    EventNormalizer.StatsSink sink = (task, stats) -> reported.add(new TaskStats(task, stats));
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
}
