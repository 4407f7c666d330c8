package dev.prefixmill.job.score;

import dev.prefixmill.job.filter.Verdict;
import dev.prefixmill.job.runtime.Saturating;
import java.io.Serializable;

/**
 * One row of the counts, with what its weight is made of.
 *
 * @param context the context's key; empty for the global list
 * @param people how many cast the votes, counted no further than the user floor
 * @param decayed the votes, each worth less the older it is
 * @param lift the factor for clicks, from 1 to 1.5
 * @param weight {@code decayed * lift}, and a hundredth of that for a demoted query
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
    double weight)
    implements Serializable {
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
