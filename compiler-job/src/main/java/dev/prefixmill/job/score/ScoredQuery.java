package dev.prefixmill.job.score;

import dev.prefixmill.job.filter.Verdict;
import dev.prefixmill.job.runtime.Saturating;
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

  public ScoredQuery as(String otherKey, String otherText) {
    return new ScoredQuery(
        context, otherKey, otherText, verdict, votes, people, decayed, lift, weight);
  }

  /** With the votes of another query, whose people may be the same. */
  public ScoredQuery plus(ScoredQuery other) {
    double sum = decayed + other.decayed;
    return new ScoredQuery(
        context,
        key,
        text,
        verdict,
        Saturating.add(votes, other.votes),
        Math.max(people, other.people),
        sum,
        (decayed * lift + other.decayed * other.lift) / sum,
        weight + other.weight);
  }
}
