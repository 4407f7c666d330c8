package dev.prefixmill.job.score;

import static org.apache.spark.sql.functions.col;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.aggregate.RowId;
import dev.prefixmill.job.aggregate.VoteHistogram;
import dev.prefixmill.job.aggregate.VoteHistory;
import dev.prefixmill.job.filter.TextFilter;
import dev.prefixmill.job.filter.Verdict;
import dev.prefixmill.job.ingest.EventKind;
import dev.prefixmill.text.Utf8;
import java.io.Serializable;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.spark.sql.Column;

/**
 * Judges and weighs the rows of the counts, and chooses the spelling to show for each. It travels
 * to the executors as its policy.
 *
 * <p>A sum of doubles depends on its order. Each row's ticks are summed oldest first, so a weight
 * is the same on every machine and under every partitioning.
 */
public final class QueryScorer implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The factor for a query that {@code --demote} names. */
  public static final double DEMOTION = 0.01;

  private static final double MAX_CLICK_LIFT = 0.5;
  private static final int TABLED_AGES = 10_000;

  private final TextFilter filter;
  private final int floor;
  private final Decay decay;

  /** Looking the powers up is several times cheaper than working them out for every tick. */
  private final double[] byAge;

  /** The decay may be another than the policy's, if it has the same ticks or none. */
  public QueryScorer(CountPolicy policy, Decay decay) {
    this.filter = new TextFilter(policy.lists(), policy.folding());
    this.floor = policy.minUsers();
    this.decay = decay;
    this.byAge = worthByAge(decay);
  }

  /**
   * Scores some votes, of which there must be one. Only a search is judged by its words.
   *
   * @param now from when age is measured, in epoch milliseconds
   */
  public ScoredQuery score(RowId id, VoteHistory history, long now) {
    VoteHistogram all = history.total();
    long nowTick = decay.tick(now);
    double decayed = 0;
    double clicked = 0;
    for (int i = 0; i < all.size(); i++) {
      long age = Math.max(0, nowTick - all.tickAt(i));
      double worth = age < byAge.length ? byAge[(int) age] : decay.worth(age);
      decayed += (double) all.votesAt(i) * worth;
      clicked += (double) all.clicksAt(i) * worth;
    }
    long people = Math.min(floor, all.people());
    Verdict verdict = id.kind() == EventKind.SEARCH ? filter.judge(id.key()) : Verdict.PUBLISHED;
    verdict = verdict.isPublished() && people < floor ? Verdict.TOO_FEW_USERS : verdict;
    double lift = clicked * MAX_CLICK_LIFT / decayed + 1;
    String spelling = commonestSpelling(history);
    return new ScoredQuery(
        id.context(),
        id.key(),
        spelling.isEmpty() ? id.key() : spelling,
        verdict,
        all.votes(),
        people,
        decayed,
        lift,
        decayed * lift * (verdict == Verdict.DEMOTED ? DEMOTION : 1));
  }

  /** The share of a scored query's votes that led to a click. */
  public static Column clickShare() {
    return col("lift").minus(1).divide(MAX_CLICK_LIFT);
  }

  static double[] worthByAge(Decay decay) {
    return LongStream.range(0, TABLED_AGES).mapToDouble(decay::worth).toArray();
  }

  /**
   * The spelling with the most votes. Until a few people have used a spelling its people count
   * instead, so that one user who returns every day does not decide. Ties go to the first in byte
   * order, and the key itself, which is spelled '', comes before all others.
   */
  private static String commonestSpelling(VoteHistory history) {
    String best = "";
    long most = -1;
    for (Map.Entry<String, VoteHistogram> spelling : history.spellings().entrySet()) {
      long people = spelling.getValue().people();
      long support = people < CountPolicy.SPELLING_QUORUM ? people : spelling.getValue().votes();
      if (support > most || (support == most && Utf8.ORDER.compare(spelling.getKey(), best) < 0)) {
        best = spelling.getKey();
        most = support;
      }
    }
    return best;
  }
}
