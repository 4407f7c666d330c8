package dev.prefixmill.job.score;

import static org.apache.spark.sql.functions.aggregate;
import static org.apache.spark.sql.functions.array_min;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.greatest;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.nullif;
import static org.apache.spark.sql.functions.pow;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.transform;
import static org.apache.spark.sql.functions.when;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.aggregate.QueryAggregator;
import dev.prefixmill.job.filter.Verdict;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * Weighs each query and chooses the spelling to show for it.
 *
 * <pre>
 * decayed   the votes, each worth less the older it is
 * lift      the factor for clicks, from 1 to 1.5
 * weight    decayed * lift, and a hundredth of that for a demoted query
 * text      the commonest spelling
 * </pre>
 *
 * <p>A sum of doubles depends on its order. Each query's ticks are summed oldest first, and Spark's
 * {@code pow} is strict, so a weight is the same on every machine and under every partitioning.
 */
public final class QueryScorer {
  /** The factor for a query that {@code --demote} names. */
  public static final double DEMOTION = 0.01;

  private static final double MAX_CLICK_LIFT = 0.5;

  private QueryScorer() {}

  /**
   * @param queries from {@link QueryAggregator#merge}, with a {@code verdict}
   * @param now from when age is measured, in epoch milliseconds
   */
  public static Dataset<Row> score(Dataset<Row> queries, Decay decay, long now) {
    Column clickShare =
        decayedSum("clicks", decay, now).multiply(MAX_CLICK_LIFT).divide(col("decayed"));
    Column demotion = when(col("verdict").equalTo(Verdict.DEMOTED.name()), DEMOTION).otherwise(1.0);
    return queries
        .withColumn("text", commonestSpelling())
        .withColumn("decayed", decayedSum("votes", decay, now))
        .withColumn("lift", clickShare.plus(1))
        .withColumn("weight", col("decayed").multiply(col("lift")).multiply(demotion))
        .drop("ticks", "spellings");
  }

  private static Column decayedSum(String field, Decay decay, long now) {
    return aggregate(
        col("ticks"),
        lit(0.0),
        (sum, tick) -> {
          Column count = tick.getField(field);
          Column worth = worth(tick.getField("tick"), decay, now);
          return when(count.equalTo(0), sum).otherwise(sum.plus(count.multiply(worth)));
        });
  }

  /** What is left of one vote that was cast at a tick. */
  private static Column worth(Column tick, Decay decay, long now) {
    if (decay.equals(Decay.NONE)) {
      return lit(1.0);
    }
    Column ticksOld = greatest(lit(0L), lit(decay.tick(now)).minus(tick));
    Column age = ticksOld.cast("double").multiply(decay.tickMillis());
    Column fast = pow(0.5, age.divide(decay.fast()));
    Column slow = pow(0.5, age.divide(decay.slow()));
    return fast.plus(slow.minus(fast).multiply(Decay.SLOW_SHARE));
  }

  /**
   * The spelling with the most votes. Until a few people have used a spelling its people count
   * instead, so that one user who returns every day does not decide. Ties go to the first in byte
   * order, and the key itself, which is spelled '', comes before all others.
   */
  private static Column commonestSpelling() {
    Column ranked =
        transform(
            col("spellings"),
            each -> {
              Column people = each.getField("people");
              Column support =
                  when(people.lt(CountPolicy.SPELLING_QUORUM), people)
                      .otherwise(each.getField("votes"));
              return struct(support.multiply(-1), each.getField("spelling").as("spelling"));
            });
    return coalesce(nullif(array_min(ranked).getField("spelling"), lit("")), col("key"));
  }
}
