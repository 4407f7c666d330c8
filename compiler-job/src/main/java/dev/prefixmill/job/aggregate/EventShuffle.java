package dev.prefixmill.job.aggregate;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.least;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.nullif;
import static org.apache.spark.sql.functions.shiftleft;
import static org.apache.spark.sql.functions.spark_partition_id;
import static org.apache.spark.sql.functions.when;
import static org.apache.spark.sql.functions.xxhash64;

import dev.prefixmill.job.ingest.QueryEvents;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The query events of one run, shuffled so that all of a person's searches for a query are in one
 * partition.
 *
 * <p>Counting needs to know the newest day of the logs, which is known only once they have been
 * read. So {@link #run} executes the first half of the shuffle, and {@link #countVotes} later reads
 * its files. The logs are parsed once.
 */
public final class EventShuffle implements AutoCloseable {
  /** The columns of the events that are counted, and so of the open votes that are handed on. */
  public static final StructType EVENT_SCHEMA =
      StructType.fromDDL(
          "context string, key string, text string, person bigint, time bigint, count bigint,"
              + " clicks bigint");

  private static final int SAMPLE_SIZE = 50_000;
  private static final int PERSON_BITS = 23;

  private final SparkSession spark;
  private final JavaRDD<InternalRow> sorted;

  private EventShuffle(SparkSession spark, JavaRDD<InternalRow> sorted) {
    this.spark = spark;
    this.sorted = sorted;
  }

  /**
   * Reads the logs and writes the shuffle's files.
   *
   * @param carried the open votes of an earlier compile, if there is one to add to
   */
  public static EventShuffle run(
      QueryEvents events, @Nullable Dataset<Row> carried, int partitions) {
    Dataset<Row> counted = countable(events.toDataFrame());
    Dataset<Row> sorted =
        (carried == null ? counted : counted.unionByName(carried))
            .withColumn("text", nullif(col("text"), col("key"))) // This keeps the shuffle small.
            .repartition(partitions, col("key"), salt(hotKeys(events, partitions)))
            .withColumn("order", sortOrder())
            .sortWithinPartitions("order");
    // Spark's own rows let the counter see that a key repeats without decoding it.
    JavaRDD<InternalRow> rows = sorted.queryExecution().toRdd().toJavaRDD();
    // Asking one partition for nothing runs the shuffle's first half, and no more.
    rows.mapPartitions(unread -> Collections.emptyIterator()).collectPartitions(new int[] {0});
    return new EventShuffle(sorted.sparkSession(), rows);
  }

  public int partitions() {
    return sorted.getNumPartitions();
  }

  /** Gives each person one vote a day for a query, and sums the votes within each partition. */
  public PartialCounts countVotes(CountPolicy policy, CountingPeriod period) {
    Decay decay = policy.decay();
    int votersKept = policy.votersKept();
    JavaRDD<Row> rows =
        sorted.mapPartitions(events -> new VoteCounter(events, decay, votersKept, period));
    return new PartialCounts(spark.createDataFrame(rows, PartialCounts.SCHEMA));
  }

  /**
   * Removes the shuffle's files. Spark would wait for the driver to collect its garbage, which an
   * idle one does every half hour.
   */
  @Override
  public void close() {
    sorted.rdd().cleanShuffleDependencies(true);
  }

  /** A row that names a user is one search, whatever its count says. */
  private static Dataset<Row> countable(Dataset<Row> events) {
    return events
        .filter(col("excluded").isNull())
        .withColumn("count", when(col("person").isNull(), col("count")).otherwise(1))
        .withColumn("clicks", least(col("clicks"), col("count")))
        .selectExpr(EVENT_SCHEMA.fieldNames());
  }

  /**
   * The keys that would fill a quarter of a partition or more, going by a sample. A wrong guess
   * costs time and changes no result.
   */
  private static List<String> hotKeys(QueryEvents events, int partitions) {
    List<String> sample = partitions == 1 ? List.of() : events.sampleKeys(SAMPLE_SIZE);
    long least = Math.max(10, sample.size() / (4L * partitions));
    Map<String, Long> counts =
        sample.stream().collect(Collectors.groupingBy(key -> key, Collectors.counting()));
    return counts.keySet().stream().filter(key -> counts.get(key) >= least).toList();
  }

  /**
   * Spreads a hot key over all the partitions, by person. Other keys stay whole, so that their
   * votes are summed into one row before the second shuffle.
   */
  private static Column salt(List<String> hotKeys) {
    Column spread = coalesce(col("person"), spark_partition_id().cast("long"));
    return hotKeys.isEmpty() ? lit(0) : when(col("key").isin(hotKeys.toArray()), spread);
  }

  /**
   * Brings a key's events together, and within them each person's. It is a single number, so that
   * Spark can radix-sort it without comparing rows.
   */
  private static Column sortOrder() {
    Column person = coalesce(col("person"), lit(0L)).bitwiseAND((1L << PERSON_BITS) - 1);
    return shiftleft(xxhash64(col("key")), PERSON_BITS).bitwiseOR(person);
  }
}
