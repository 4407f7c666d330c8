package dev.prefixmill.bench.compile;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.collect_list;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.sum;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.CountingPeriod;
import dev.prefixmill.job.aggregate.EventShuffle;
import dev.prefixmill.job.aggregate.KeyHash;
import dev.prefixmill.job.count.VoteSources;
import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.ingest.QueryEvents;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.event.TimeRange;
import dev.prefixmill.job.privacy.CatalogCodes;
import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.job.runtime.Partitions;
import dev.prefixmill.text.Folding;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Two ways from logs to the votes of each query by hour: the job's own, which deduplicates and sums
 * the votes by hand, and the fastest exact one that was found in Spark SQL alone. Neither writes
 * anything.
 */
record VoteCounting(SparkSession spark, List<String> logs) {
  String byHand() {
    QueryEvents events = events(spark);
    try (EventShuffle shuffle =
        EventShuffle.run(events, null, false, Partitions.forBytes(spark, events.bytes()))) {
      new VoteSources(
              shuffle,
              CountPolicy.defaults(),
              CountingPeriod.closed(GeneratedLog.START.toEpochMilli()))
          .below(KeyHash.END)
          .count();
    }
    return "";
  }

  /**
   * This does less than the job needs, since it neither counts the people of a query nor spreads a
   * hot one. One shuffle serves all three aggregations, and the number that the first groups by
   * lets Spark's sort compare few rows.
   */
  String inSql() {
    SparkSession tuned = spark.newSession();
    tuned.conf().set("spark.sql.objectHashAggregate.sortBased.fallbackThreshold", 1_000_000);
    QueryEvents events = events(tuned);
    Column order = expr("shiftleft(xxhash64(key), 24) | (person & 16777215)");
    discard(
        events
            .toDataFrame()
            .selectExpr("context", "key", "spelling as text", "person", "time", "clicks")
            .repartition(Partitions.forBytes(spark, events.bytes()), col("key"))
            .groupBy(order, col("key"), col("context"), col("person"), expr("time div 86400000"))
            .agg(min(struct("time", "text")).as("first"), max("clicks").as("clicks"))
            .groupBy(
                col("key"),
                col("context"),
                col("first.text"),
                expr("first.time div 3600000").as("tick"))
            .agg(count(lit(1)).as("votes"), sum("clicks").as("clicks"))
            .groupBy("key", "context")
            .agg(collect_list(struct("text", "tick", "votes", "clicks"))));
    return "";
  }

  private QueryEvents events(SparkSession session) {
    Logs opened = Logs.open(session, logs, ReadOptions.defaults());
    return QueryEvents.of(
        session,
        opened,
        TimeRange.ALL,
        Folding.WITHOUT_ACCENTS,
        false,
        UserHasher.unkeyed(),
        CatalogCodes.NONE);
  }

  private static void discard(Dataset<Row> rows) {
    rows.write().format("noop").mode("overwrite").save();
  }
}
