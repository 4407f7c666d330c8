package dev.prefixmill.job.score;

import static org.apache.spark.sql.functions.col;

import dev.prefixmill.job.ingest.event.Pick;
import java.util.HashMap;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * The factor by which picks lift a published query.
 *
 * <pre>
 * picks  = the decayed picks, each times min(position, 8)
 * rate   = picks / (the query's weight + 3)
 * factor = 1 + rate / (rate + 4)
 * </pre>
 *
 * <p>A row is seen about 1 / position as often as the first, so this is inverse propensity
 * weighting (Joachims, Swaminathan and Schnabel, 2017), clipped so that one lucky pick cannot
 * decide. A first row that gets all its searches from picks gains a fifth, and no factor reaches 2.
 */
public final class PickLift {
  private static final int MAX_POSITION_WEIGHT = 8;
  private static final double PRIOR_WEIGHT = 3;
  private static final double RATE_OF_HALF_LIFT = 4;
  private static final int MAX_QUERIES = 100_000;

  private PickLift() {}

  /**
   * The weighted picks of the most picked texts, by key. Like a query, a text needs enough
   * different people.
   */
  public static Map<String, Double> collect(Dataset<Row> table, int floor) {
    Map<String, Double> picks = new HashMap<>();
    for (Row row :
        table
            .filter(col("people").geq(floor))
            .select("key", "decayed", "votes", "spellings")
            .orderBy(col("decayed").desc(), col("key"))
            .limit(MAX_QUERIES)
            .collectAsList()) {
      double weighted =
          row.<Row>getList(3).stream()
              .mapToDouble(
                  way ->
                      (double) way.getLong(1)
                          * Math.min(Pick.parse(way.getString(0)).position(), MAX_POSITION_WEIGHT))
              .sum();
      picks.put(row.getString(0), row.getDouble(1) * weighted / (double) row.getLong(2));
    }
    return picks;
  }

  public static double factor(double picks, double weight) {
    double rate = picks / (weight + PRIOR_WEIGHT);
    return 1 + rate / (rate + RATE_OF_HALF_LIFT);
  }
}
