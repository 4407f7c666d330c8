package dev.prefixmill.job.aggregate;

import static dev.prefixmill.job.runtime.Columns.nullIf;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.least;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.not;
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
import org.apache.spark.sql.types.StructType;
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
  /**
   * The columns of an event that is counted, and so of the votes that are handed on. They are as in
   * {@link QueryEvents}, but the spelling is null where the text equals the key.
   */
  public static final StructType EVENT_SCHEMA =
      StructType.fromDDL(
          "context string, key string, spelling string, person bigint, time bigint, count bigint,"
              + " clicks bigint, visitor int");

  private static final int SAMPLE_SIZE = 50_000;

  private final SparkSession spark;
  private final RDD<InternalRow> shuffled;
  private final boolean hasUsers;
  private final int partitions;
  private final long hashLimit;

  private EventShuffle(
      SparkSession spark,
      RDD<InternalRow> shuffled,
      boolean hasUsers,
      int partitions,
      long hashLimit) {
    this.hashLimit = hashLimit;
    this.hasUsers = hasUsers;
    this.spark = spark;
    this.shuffled = shuffled;
    this.partitions = partitions;
  }

  /**
   * Reads the logs and writes the shuffle's files.
   *
   * @param carried the {@link #carriedVotes} of an earlier compile, if there is one to add to
   * @param hadUsers whether the earlier logs of this site named any user
   */
  public static EventShuffle run(
      QueryEvents events, @Nullable Dataset<Row> carried, boolean hadUsers, int partitions) {
    Dataset<Row> counted = countable(events.toDataFrame());
    Dataset<Row> all = carried == null ? counted : counted.unionByName(carried);
    RDD<InternalRow> shuffled =
        distribute(all, hotKeys(events, partitions), partitions).queryExecution().toRdd();
    // An action that reads no row makes Spark run the map stage, and nothing after it.
    shuffled
        .toJavaRDD()
        .mapPartitions(unread -> Collections.emptyIterator())
        .collectPartitions(new int[] {0});
    return new EventShuffle(
        all.sparkSession(),
        shuffled,
        hadUsers || events.stats().hasUsers(),
        partitions,
        KeyHash.END);
  }

  /** How many ranges of {@link KeyHash} there are. */
  public int partitions() {
    return partitions;
  }

  /** The sums of the keys that are not hot: one row for each context and key. */
  Dataset<Row> wholeSums(CountPolicy policy, CountingPeriod period) {
    return sums(0, KeyHash.partition(hashLimit - 1, partitions) + 1, policy, period);
  }

  /** The sums of the retypes, in one partition; null unless the logs have users and times. */
  public @Nullable Dataset<Row> retypeSums(
      InputStats stats, UserHasher hasher, CountPolicy policy, CountingPeriod period) {
    if (stats.days().stream().noneMatch(InputStats.Day::hasUsers)) {
      return null;
    }
    Dataset<Row> events = events(shuffled, Long.MIN_VALUE).filter(not(period.isAfterEnd()));
    return sums(RetypeFinder.find(events, stats, hasher), policy, period);
  }

  /** A view of the keys whose {@link KeyHash} is below a limit. It must not be closed. */
  public EventShuffle below(long limit) {
    return new EventShuffle(spark, shuffled, hasUsers, partitions, limit);
  }

  /** The sums of the hot keys, with a row from each partition; null if no key is hot. */
  @Nullable Dataset<Row> partialSums(CountPolicy policy, CountingPeriod period) {
    return hasHotKeys() ? sums(partitions, 2 * partitions, policy, period) : null;
  }

  /**
   * What the next compile must see again, in {@link #EVENT_SCHEMA}: the votes of the open days, and
   * the events that are at or after the end of this one.
   */
  public Dataset<Row> carriedVotes(CountingPeriod period) {
    Dataset<Row> events = events(shuffled, Math.min(period.openFrom(), period.until()));
    JavaRDD<InternalRow> open =
        votes(events.filter(period.isOpen()).filter(not(period.isAfterEnd())), false)
            .map(Vote::toEvent);
    Dataset<Row> carried = InternalRowRelation.toDataFrame(spark, open.rdd(), EVENT_SCHEMA);
    return period.until() == Long.MAX_VALUE
        ? carried
        : carried.union(events.filter(period.isAfterEnd()));
  }

  /**
   * Removes the shuffle's files. Spark would wait for the driver to collect its garbage, which an
   * idle one does every half hour.
   */
  @Override
  public void close() {
    shuffled.cleanShuffleDependencies(true);
  }

  private Dataset<Row> sums(int from, int until, CountPolicy policy, CountingPeriod period) {
    RDD<InternalRow> some =
        PartitionPruningRDD.create(
            shuffled,
            (Function1<Object, Object> & Serializable) i -> from <= (int) i && (int) i < until);
    Dataset<Row> events = KeyHash.below(hashLimit, events(some, Long.MIN_VALUE));
    if (!hasUsers) {
      // A column of users that is always empty is as good as none. Picks may have users even so.
      events = events.withColumn("person", when(namesUser(), col("person")));
    }
    return sums(events.filter(not(period.isAfterEnd())), policy, period);
  }

  private Dataset<Row> sums(Dataset<Row> events, CountPolicy policy, CountingPeriod period) {
    Decay decay = policy.decay();
    int votersKept = policy.votersKept();
    JavaRDD<InternalRow> sums =
        votes(events, true)
            .mapPartitions(votes -> new VoteSummer(votes, decay, votersKept, period));
    return InternalRowRelation.toDataFrame(spark, sums.rdd(), VoteSummer.SCHEMA);
  }

  /** The events of some partitions: all those from a time on, and perhaps earlier ones. */
  private Dataset<Row> events(RDD<InternalRow> rows, long from) {
    RDD<InternalRow> events =
        hasHotKeys()
            ? rows.toJavaRDD().mapPartitions(some -> HotEventBatches.unpack(some, from)).rdd()
            : rows;
    return InternalRowRelation.toDataFrame(spark, events, EVENT_SCHEMA);
  }

  static Column namesUser() {
    return coalesce(col("person").lt(0), lit(false));
  }

  private boolean hasHotKeys() {
    return shuffled.getNumPartitions() > partitions;
  }

  private static JavaRDD<Vote> votes(Dataset<Row> events, boolean forGlobalList) {
    return events
        .sortWithinPartitions(VoteDeduplicator.sortOrder())
        .queryExecution()
        .toRdd()
        .toJavaRDD()
        .mapPartitions(sorted -> new VoteDeduplicator(sorted, forGlobalList));
  }

  /** A row that names a user is one search, whatever its count says. */
  private static Dataset<Row> countable(Dataset<Row> events) {
    return events
        .filter(col("excluded").isNull())
        .withColumn("spelling", nullIf(col("text"), col("key")))
        .withColumn("count", when(namesUser(), 1).otherwise(col("count")))
        .withColumn("clicks", least(col("clicks"), col("count")))
        .selectExpr(EVENT_SCHEMA.fieldNames());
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
        events
            .withColumn("salt", salt.cast("int"))
            .withColumn("batch", lit(null).cast("binary"))
            .queryExecution()
            .toRdd()
            .toJavaRDD()
            .mapPartitions(rows -> HotEventBatches.pack(rows, partitions));
    Column number = coalesce(col("salt").plus(partitions), byKey);
    return InternalRowRelation.toDataFrame(
            events.sparkSession(), batched.rdd(), HotEventBatches.SCHEMA)
        .repartition(2 * partitions, Partitions.hashingTo(number, 2 * partitions));
  }
}
