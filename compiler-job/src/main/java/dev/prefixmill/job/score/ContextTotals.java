package dev.prefixmill.job.score;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.floor;
import static org.apache.spark.sql.functions.sum;
import static org.apache.spark.sql.functions.when;

import dev.prefixmill.job.filter.PublishFilter;
import dev.prefixmill.job.filter.Verdict;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Sums over the scored queries of each context. The global list is the context with no name. */
public final class ContextTotals {
  /**
   * The sums of one context.
   *
   * @param published like {@code tooFewUsers} and {@code blocked}, count queries
   * @param traffic the weight, before demotion, of all that are not blocked; a trend's share is
   *     measured against it
   */
  public record Totals(long published, long tooFewUsers, long blocked, double traffic) {}

  private static final Totals NOTHING = new Totals(0, 0, 0, 0);

  // A fraction is cut into three digits in base 2^28. Together they reach far below the least
  // weight, and a long can hold the sum of 2^35 such digits.
  private static final int FRACTION_DIGITS = 3;
  private static final double BASE = 1 << 28;

  private final Map<String, Totals> byContext;

  private ContextTotals(Map<String, Totals> byContext) {
    this.byContext = byContext;
  }

  /** The aggregation, which has a row for each context. */
  public static Dataset<Row> aggregate(Dataset<Row> scored) {
    Column isBlocked = col("verdict").equalTo(Verdict.BLOCKED.name());
    return scored
        .withColumn("traffic", when(isBlocked, 0.0).otherwise(col("decayed").multiply(col("lift"))))
        .groupBy("context")
        .agg(
            count(when(PublishFilter.isPublished(), 1)),
            count(when(col("verdict").equalTo(Verdict.TOO_FEW_USERS.name()), 1)),
            count(when(isBlocked, 1)),
            fixedPointSum(col("traffic")).cast("float"));
  }

  /** Takes the collected rows of {@link #aggregate}. */
  public static ContextTotals of(List<Row> rows) {
    Map<String, Totals> byContext = new HashMap<>();
    for (Row row : rows) {
      byContext.put(
          row.getString(0),
          new Totals(row.getLong(1), row.getLong(2), row.getLong(3), row.getFloat(4)));
    }
    return new ContextTotals(byContext);
  }

  public Totals get(String context) {
    return byContext.getOrDefault(context, NOTHING);
  }

  /**
   * A sum of doubles depends on the order of its terms, and so on the partitioning. This one adds
   * up the whole parts and each digit of the fractions apart, as whole numbers, and so does not.
   */
  private static Column fixedPointSum(Column value) {
    Column whole = expr("1.0D").multiply(floor(value));
    Column total = sum(whole);
    Column rest = value.minus(whole);
    for (int digit = 1; digit <= FRACTION_DIGITS; digit++) {
      Column scaled = rest.multiply(BASE);
      total = total.plus(sum(floor(scaled)).divide(Math.pow(BASE, digit)));
      rest = scaled.minus(floor(scaled));
    }
    return total;
  }
}
