package dev.prefixmill.job.aggregate;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.length;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udaf;
import static org.apache.spark.sql.functions.udf;

import dev.prefixmill.job.runtime.Partitions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.expressions.UserDefinedFunction;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Aggregates the shuffled events, and the counts of an earlier compile, into one row for each query
 * in each context.
 *
 * <pre>
 * hash, context, key   which query it is; the global list has the context ''
 * history              its settled votes, as a {@link VoteHistory} for the next compile
 * votes                how many votes it has, settled or open
 * people               how many people cast them, exact up to the user floor
 * anonymous            how many of the votes are from logs without users
 * visitors             who cast them, if the query is below the floor: for a user, the high half of
 *                      the person and then the masked visitor; otherwise the unnamed of a day, or
 *                      the minute of an anonymous vote
 * ticks                array of (tick, votes, clicks), oldest first
 * spellings            array of (spelling, votes, people); the spelling is '' if it equals the key
 * </pre>
 */
public final class QueryAggregator {
  private static final StructType DECODED =
      StructType.fromDDL(
          "votes bigint, people bigint, anonymous bigint, visitors array<bigint>,"
              + " ticks array<struct<tick bigint, votes bigint, clicks bigint>>,"
              + " spellings array<struct<spelling string, votes bigint, people bigint>>");

  private QueryAggregator() {}

  /**
   * Each of the first {@link EventShuffle#partitions} of the result holds one range of {@link
   * KeyHash}. Hot keys may follow in one more.
   *
   * @param earlier the table of queries of the compile to add to, if any
   */
  public static Dataset<Row> aggregate(
      EventShuffle events,
      @Nullable Dataset<Row> earlier,
      CountPolicy policy,
      CountingPeriod period) {
    return aggregate(events, earlier, null, policy, period);
  }

  /** The same with the {@link EventShuffle#retypeSums}, which may follow in a further partition. */
  public static Dataset<Row> aggregate(
      EventShuffle events,
      @Nullable Dataset<Row> earlier,
      @Nullable Dataset<Row> retypes,
      CountPolicy policy,
      CountingPeriod period) {
    Dataset<Row> sums = events.wholeSums(policy, period);
    sums = retypes == null ? sums : sums.union(retypes);
    Dataset<Row> partial = events.partialSums(policy, period);
    if (earlier != null) {
      sums = sums.union(unexpiredSums(earlier, policy, period.now()));
      sums = merge(partial == null ? sums : sums.union(partial), policy, events.partitions());
    } else if (partial != null) {
      sums = sums.union(merge(partial, policy, 1));
    }
    int votersKept = policy.votersKept();
    int floor = policy.minUsers();
    UserDefinedFunction decode =
        udf((UDF2<byte[], byte[], Row>) (a, b) -> decode(a, b, votersKept, floor), DECODED)
            .withName("decode_history")
            .asNondeterministic(); // Otherwise Spark may call it once for each field that is used.
    return sums.withColumn("hash", KeyHash.of(col("key")))
        .withColumn("decoded", decode.apply(col("settled"), col("open")))
        .selectExpr("hash", "context", "key", "settled as history", "decoded.*");
  }

  /** Adds up the rows that each query has. Grouping by the hash first leaves them in its order. */
  private static Dataset<Row> merge(Dataset<Row> sums, CountPolicy policy, int partitions) {
    UserDefinedFunction merge = udaf(new HistoryMerger(policy.votersKept()), Encoders.BINARY());
    return sums.withColumn("hash", KeyHash.of(col("key")))
        .withColumn(
            "range", Partitions.hashingTo(KeyHash.partition(col("hash"), partitions), partitions))
        .repartition(partitions, col("range"))
        .groupBy("hash", "context", "key", "range")
        .agg(merge.apply(col("settled")).as("settled"), merge.apply(col("open")).as("open"))
        .drop("hash", "range");
  }

  /** The settled votes of an earlier compile as partial sums, less those too old to count now. */
  private static Dataset<Row> unexpiredSums(Dataset<Row> earlier, CountPolicy policy, long now) {
    int votersKept = policy.votersKept();
    long oldestTick = policy.decay().oldestTick(now);
    UDF1<byte[], byte[]> expire =
        history -> new VoteHistory(votersKept).addBytes(history, oldestTick).toBytes();
    Column settled =
        udf(expire, DataTypes.BinaryType)
            .withName("expire_history")
            .asNondeterministic() // Otherwise Spark calls it again for the filter.
            .apply(col("history"));
    return earlier
        .select(col("context"), col("key"), settled.as("settled"))
        .filter(length(col("settled")).gt(0))
        .withColumn("open", lit(new byte[0]));
  }

  private static Row decode(byte[] settled, byte[] open, int votersKept, int floor) {
    VoteHistory history = new VoteHistory(votersKept).addBytes(settled).addBytes(open);
    List<Row> spellings = new ArrayList<>();
    history.forEach(
        (spelling, its) -> spellings.add(RowFactory.create(spelling, its.votes(), its.people())));
    VoteHistogram all = history.total();
    Row[] ticks = new Row[all.size()];
    Arrays.setAll(ticks, i -> RowFactory.create(all.tickAt(i), all.votesAt(i), all.clicksAt(i)));
    long[] visitors = all.people() < floor ? all.visitors() : new long[0];
    Arrays.sort(visitors);
    return RowFactory.create(
        all.votes(), all.people(), all.anonymous(), visitors, ticks, spellings.toArray(Row[]::new));
  }
}
