package dev.prefixmill.job.score;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.floor;
import static org.apache.spark.sql.functions.sum;
import static org.apache.spark.sql.functions.when;

import dev.prefixmill.job.filter.BlockedTwins;
import dev.prefixmill.job.filter.PublishFilter;
import dev.prefixmill.job.filter.Verdict;
import dev.prefixmill.job.ingest.QueryEvents;
import java.util.ArrayList;
import java.util.EnumMap;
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
   * @param queries how many there are with each verdict
   * @param votes how many votes they have
   * @param anonymous how many queries that may be shown have votes from logs without users
   * @param hiders how many are {@link BlockedTwins#isHider hiders}
   * @param categorized how many rows count the searches for a query in a category
   * @param traffic the weight, before demotion, of all that are not banned; a trend's share is
   *     measured against it
   */
  public record Totals(
      Map<Verdict, Long> queries,
      Map<Verdict, Double> votes,
      long anonymous,
      long hiders,
      long categorized,
      double traffic) {
    public long allowed() {
      return published() + queries.getOrDefault(Verdict.TOO_FEW_USERS, 0L);
    }

    public long published() {
      return queries.getOrDefault(Verdict.PUBLISHED, 0L)
          + queries.getOrDefault(Verdict.DEMOTED, 0L);
    }
  }

  private static final Totals NOTHING = new Totals(Map.of(), Map.of(), 0, 0, 0, 0);

  // A fraction is cut into three digits in base 2^28. Together they reach far below the least
  // weight, and a long can hold the sum of 2^35 such digits.
  private static final int FRACTION_DIGITS = 3;
  private static final double BASE = 1 << 28;

  private final Map<String, Totals> byContext;

  private ContextTotals(Map<String, Totals> byContext) {
    this.byContext = byContext;
  }

  /** The aggregation, which has a row for each context. */
  public static Dataset<Row> aggregate(Dataset<Row> scored, int minUsers) {
    List<Column> sums =
        new ArrayList<>(List.of(count(when(BlockedTwins.isHider(minUsers), 1)).as("hiders")));
    sums.add(count(when(PublishFilter.isAllowed().and(col("anonymous").gt(0)), 1)).as("anonymous"));
    sums.add(count(when(col("key").startsWith(QueryEvents.CATEGORY_PREFIX), 1)).as("categorized"));
    for (Verdict verdict : Verdict.values()) {
      Column has = col("verdict").equalTo(verdict.name());
      sums.add(count(when(has, 1)).as(verdict.name()));
      if (verdict.isQuery()) {
        sums.add(sum(when(has, col("votes")).otherwise(0.0)).as(verdict + "_votes"));
      }
    }
    return scored
        .withColumn(
            "traffic",
            when(PublishFilter.isAllowed(), col("decayed").multiply(col("lift"))).otherwise(0.0))
        .groupBy("context")
        .agg(
            fixedPointSum(col("traffic")).cast("float").as("traffic"), sums.toArray(Column[]::new));
  }

  /** Takes the collected rows of {@link #aggregate}. */
  public static ContextTotals of(List<Row> rows) {
    Map<String, Totals> byContext = new HashMap<>();
    for (Row row : rows) {
      Map<Verdict, Long> queries = new EnumMap<>(Verdict.class);
      Map<Verdict, Double> votes = new EnumMap<>(Verdict.class);
      for (Verdict verdict : Verdict.values()) {
        queries.put(verdict, row.<Long>getAs(verdict.name()));
        if (verdict.isQuery()) {
          votes.put(verdict, row.<Double>getAs(verdict + "_votes"));
        }
      }
      byContext.put(
          row.getString(0),
          new Totals(
              queries,
              votes,
              row.<Long>getAs("anonymous"),
              row.<Long>getAs("hiders"),
              row.<Long>getAs("categorized"),
              row.<Float>getAs("traffic")));
    }
    return new ContextTotals(byContext);
  }

  /** Whether any context has a query whose twins must be left out. */
  public boolean anyHider() {
    return byContext.values().stream().anyMatch(totals -> totals.hiders() > 0);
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
