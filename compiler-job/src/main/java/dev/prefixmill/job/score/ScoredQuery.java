package dev.prefixmill.job.score;

import dev.prefixmill.job.filter.Verdict;
import org.apache.spark.sql.Row;

/**
 * One row of the scored queries, with what its weight is made of. {@link QueryScorer} describes the
 * columns.
 *
 * @param context the context's key; empty for the global list
 * @param people how many cast the votes, counted no further than the user floor
 */
public record ScoredQuery(
    String context,
    String key,
    String text,
    Verdict verdict,
    long votes,
    long people,
    double decayed,
    double lift,
    double weight) {
  public static ScoredQuery of(Row row) {
    return new ScoredQuery(
        row.getAs("context"),
        row.getAs("key"),
        row.getAs("text"),
        Verdict.valueOf(row.getAs("verdict")),
        row.<Long>getAs("votes"),
        row.<Long>getAs("people"),
        row.<Double>getAs("decayed"),
        row.<Double>getAs("lift"),
        row.<Double>getAs("weight"));
  }
}
