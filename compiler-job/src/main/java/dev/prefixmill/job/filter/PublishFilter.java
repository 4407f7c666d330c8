package dev.prefixmill.job.filter;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.least;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.ingest.QueryEvents;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.types.DataTypes;

/** Decides which of the counted queries may be shown, by their words and by the user floor. */
public final class PublishFilter {
  private PublishFilter() {}

  /**
   * Adds the column {@code verdict}, a {@link Verdict}, to rows that have a {@code key} and {@code
   * people}. People are known exactly only up to the floor, so they are capped at it.
   */
  public static Dataset<Row> withVerdict(Dataset<Row> queries, CountPolicy policy) {
    Broadcast<TextFilter> filter =
        JavaSparkContext.fromSparkContext(queries.sparkSession().sparkContext())
            .broadcast(new TextFilter(policy.lists(), policy.folding()));
    int floor = policy.minUsers();
    UDF2<String, Long, String> judge =
        (key, people) -> {
          if (key.startsWith(QueryEvents.ITEM_PREFIX)) {
            return ofOtherRow(key).name();
          }
          Verdict verdict = filter.value().judge(key);
          return (verdict.isPublished() && people < floor ? Verdict.TOO_FEW_USERS : verdict).name();
        };
    Column verdict =
        udf(judge, DataTypes.StringType)
            .withName("judge")
            .asNondeterministic() // Otherwise Spark calls it again wherever the verdict is used.
            .apply(col("key"), col("people"));
    return queries
        .withColumn("verdict", verdict)
        .withColumn("people", least(col("people"), lit(policy.minUsers())));
  }

  /** Whether a row's verdict lets it into a shard. */
  public static Column isPublished() {
    return col("verdict").isin(Verdict.PUBLISHED.name(), Verdict.DEMOTED.name());
  }

  /** Whether a row is a query whose words may be shown, however few people searched for it. */
  public static Column isAllowed() {
    return isPublished().or(col("verdict").equalTo(Verdict.TOO_FEW_USERS.name()));
  }

  private static Verdict ofOtherRow(String key) {
    if (key.startsWith(QueryEvents.PICK_PREFIX)) {
      return Verdict.PICKS;
    }
    if (key.startsWith(QueryEvents.NO_RESULTS_PREFIX)) {
      return Verdict.NO_RESULTS;
    }
    return key.startsWith(QueryEvents.ITEM_PREFIX, 1) ? Verdict.EVIDENCE : Verdict.ITEM;
  }
}
