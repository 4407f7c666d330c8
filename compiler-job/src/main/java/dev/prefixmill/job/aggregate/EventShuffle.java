package dev.prefixmill.job.aggregate;

import static dev.prefixmill.job.runtime.InternalRowRelation.rowsOf;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.least;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.pmod;
import static org.apache.spark.sql.functions.spark_partition_id;
import static org.apache.spark.sql.functions.when;

import dev.prefixmill.job.ingest.InputStats;
import dev.prefixmill.job.ingest.QueryEvents;
import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.job.runtime.InternalRowRelation;
import dev.prefixmill.job.runtime.Partitions;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.PartitionPruningRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;
import scala.Function1;

/**
 * The query events of one run, shuffled so that all of a person's searches for a query are in one
 * partition.
 *
 * <p>The first {@link #partitions} each hold the keys of one range of {@link KeyHash}, whole. A hot
 * key would make one of them the straggler, so hot keys are spread by person over as many further
 * partitions, and their partial sums are merged afterwards.
 *
 * <p>Counting needs the newest day of the logs, which is known only once they have been read. So
 * {@link #run} writes the shuffle's files, the other methods read them, and the logs are parsed
 * once.
 */
public final class EventShuffle implements AutoCloseable {
  private static final int SAMPLE_SIZE = 50_000;

  private final SparkSession spark;
  private final RDD<InternalRow> shuffled;
  private final boolean hasUsers;
  private final int partitions;

  private EventShuffle(
      SparkSession spark, RDD<InternalRow> shuffled, boolean hasUsers, int partitions) {
    this.hasUsers = hasUsers;
    this.spark = spark;
    this.shuffled = shuffled;
    this.partitions = partitions;
  }

  /**
   * Reads the logs and writes the shuffle's files.
   *
   * @param carried the events that an earlier compile handed on, if there is one to add to
   * @param hadUsers whether the earlier logs of this site named any user
   */
  public static EventShuffle run(
      QueryEvents events, @Nullable Dataset<Row> carried, boolean hadUsers, int partitions) {
    Dataset<Row> counted = events.toDataFrame();
    Dataset<Row> all = carried == null ? counted : counted.unionByName(carried);
    RDD<InternalRow> shuffled =
        distribute(all, hotKeys(events, partitions), partitions).queryExecution().toRdd();
    // An action that reads no row makes Spark run the map stage, and nothing after it.
    shuffled
        .toJavaRDD()
        .mapPartitions(unread -> Collections.emptyIterator())
        .collectPartitions(new int[] {0});
    return new EventShuffle(
        all.sparkSession(), shuffled, hadUsers || events.stats().hasUsers(), partitions);
  }

  /** How many ranges of {@link KeyHash} there are. */
  public int partitions() {
    return partitions;
  }

  /**
   * The events of the keys that are not hot, with a partition for each range that starts below a
   * hash. Only those below it are there, which are a fair sample of the keys.
   */
  public JavaRDD<InternalRow> sorted(long hashLimit) {
    return sorted(0, KeyHash.partition(hashLimit - 1, partitions) + 1, hashLimit);
  }

  /** Likewise for the hot keys, of which each partition has some events; null if no key is hot. */
  public @Nullable JavaRDD<InternalRow> sortedHot(long hashLimit) {
    return hasHotKeys() ? sorted(partitions, 2 * partitions, hashLimit) : null;
  }

  /** What turns a sorted partition into tallies. */
  public Summing summing(CountPolicy policy, CountingPeriod period) {
    return new Summing(policy, period, hasUsers);
  }

  /** The tallies of the retypes; null unless the logs have users and times. */
  public @Nullable JavaRDD<Tally> retypes(InputStats stats, UserHasher hasher, Summing summing) {
    return stats.days().stream().noneMatch(InputStats.Day::hasUsers)
        ? null
        : RetypeFinder.find(spark, unpacked(shuffled), stats, hasher, summing.period())
            .mapPartitions(summing::ofVotes);
  }

  /**
   * Removes the shuffle's files. Spark would wait for the driver to collect its garbage, which an
   * idle one does every half hour.
   */
  @Override
  public void close() {
    shuffled.cleanShuffleDependencies(true);
  }

  private JavaRDD<InternalRow> sorted(int from, int until, long hashLimit) {
    RDD<InternalRow> some =
        PartitionPruningRDD.create(
            shuffled,
            (Function1<Object, Object> & Serializable) i -> from <= (int) i && (int) i < until);
    JavaRDD<InternalRow> events = unpacked(some);
    if (hashLimit < KeyHash.END) {
      events = events.filter(event -> KeyHash.of(event.getUTF8String(QueryEvents.KEY)) < hashLimit);
    }
    return rowsOf(
        InternalRowRelation.toDataFrame(spark, events.rdd(), QueryEvents.SCHEMA)
            .sortWithinPartitions(VoteDeduplicator.sortOrder()));
  }

  private JavaRDD<InternalRow> unpacked(RDD<InternalRow> rows) {
    return hasHotKeys()
        ? rows.toJavaRDD().mapPartitions(HotEventBatches::unpack)
        : rows.toJavaRDD();
  }

  static Column namesUser() {
    return coalesce(col("person").lt(0), lit(false));
  }

  private boolean hasHotKeys() {
    return shuffled.getNumPartitions() > partitions;
  }

  /**
   * The keys that would fill a partition on their own, going by a sample. A wrong guess costs time
   * and changes no result.
   */
  private static List<String> hotKeys(QueryEvents events, int partitions) {
    List<String> sample = partitions == 1 ? List.of() : events.sampleKeys(SAMPLE_SIZE);
    long least = Math.max(10, sample.size() / Math.max(4, partitions));
    Map<String, Long> counts =
        sample.stream().collect(Collectors.groupingBy(key -> key, Collectors.counting()));
    return counts.keySet().stream().filter(key -> counts.getOrDefault(key, 0L) >= least).toList();
  }

  private static Dataset<Row> distribute(
      Dataset<Row> events, List<String> hotKeys, int partitions) {
    Column byKey = KeyHash.partition(KeyHash.of(col("key")), partitions);
    if (hotKeys.isEmpty()) {
      return events.repartition(partitions, Partitions.hashingTo(byKey, partitions));
    }
    // An anonymous event is merged with no other, so it may go anywhere.
    Column person = when(namesUser(), col("person")).otherwise(spark_partition_id().cast("long"));
    Column salt = when(col("key").isin(hotKeys.toArray()), pmod(person, lit(partitions)));
    JavaRDD<InternalRow> batched =
        rowsOf(
                events
                    .withColumn("salt", salt.cast("int"))
                    .withColumn("batch", lit(null).cast("binary")))
            .mapPartitions(rows -> HotEventBatches.pack(rows, partitions));
    Column number = coalesce(col("salt").plus(partitions), byKey);
    return InternalRowRelation.toDataFrame(
            events.sparkSession(), batched.rdd(), HotEventBatches.SCHEMA)
        .repartition(2 * partitions, Partitions.hashingTo(number, 2 * partitions));
  }
}
