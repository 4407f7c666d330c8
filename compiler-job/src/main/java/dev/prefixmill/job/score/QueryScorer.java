package dev.prefixmill.job.score;

import static dev.prefixmill.job.runtime.Columns.nullIf;
import static org.apache.spark.sql.functions.aggregate;
import static org.apache.spark.sql.functions.array_min;
import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.size;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.transform;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.aggregate.QueryAggregator;
import dev.prefixmill.job.filter.Verdict;
import java.util.stream.LongStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.expressions.UserDefinedFunction;
import org.apache.spark.sql.types.DataTypes;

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
 * <p>A sum of doubles depends on its order. Each query's ticks are summed oldest first, so a weight
 * is the same on every machine and under every partitioning.
 */
public final class QueryScorer {
  /** The factor for a query that {@code --demote} names. */
  public static final double DEMOTION = 0.01;

  private static final double MAX_CLICK_LIFT = 0.5;
  private static final int TABLED_AGES = 10_000;

  private QueryScorer() {}

  /**
   * Adds the four columns. It drops the ticks, and the spellings where the key is the only one.
   *
   * @param queries from {@link QueryAggregator#aggregate}, with a {@code verdict}
   * @param now from when age is measured, in epoch milliseconds
   */
  public static Dataset<Row> score(Dataset<Row> queries, Decay decay, long now) {
    UserDefinedFunction worthAt = worthAt(decay, now);
    Column clickShare =
        decayedSum("clicks", worthAt).multiply(MAX_CLICK_LIFT).divide(col("decayed"));
    Column demotion = when(col("verdict").equalTo(Verdict.DEMOTED.name()), DEMOTION).otherwise(1.0);
    return queries
        .withColumn("text", commonestSpelling())
        .withColumn("decayed", decayedSum("votes", worthAt))
        .withColumn("lift", clickShare.plus(1))
        .withColumn("weight", col("decayed").multiply(col("lift")).multiply(demotion))
        .withColumn(
            "spellings",
            when(
                size(col("spellings")).gt(1).or(col("text").notEqual(col("key"))),
                col("spellings")))
        .drop("ticks");
  }

  /** The share of a scored query's votes that led to a click. */
  public static Column clickShare() {
    return col("lift").minus(1).divide(MAX_CLICK_LIFT);
  }

  private static Column decayedSum(String field, UserDefinedFunction worthAt) {
    return aggregate(
        col("ticks"),
        lit(0.0),
        (sum, tick) -> {
          Column count = tick.getField(field);
          Column worth = worthAt.apply(tick.getField("tick"));
          return when(count.equalTo(0), sum).otherwise(sum.plus(count.multiply(worth)));
        });
  }

  static double[] worthByAge(Decay decay) {
    return LongStream.range(0, TABLED_AGES).mapToDouble(decay::worth).toArray();
  }

  /** The function from a tick to what is left of one vote that was cast then. */
  private static UserDefinedFunction worthAt(Decay decay, long now) {
    long nowTick = decay.tick(now);
    // Looking the powers up is several times cheaper than working them out for every tick.
    double[] byAge = worthByAge(decay);
    UDF1<Long, Double> worth =
        tick -> {
          long age = Math.max(0, nowTick - tick);
          return age < byAge.length ? byAge[(int) age] : decay.worth(age);
        };
    return udf(worth, DataTypes.DoubleType).withName("worth_at").asNonNullable();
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
    return coalesce(nullIf(array_min(ranked).getField("spelling"), lit("")), col("key"));
  }
}
