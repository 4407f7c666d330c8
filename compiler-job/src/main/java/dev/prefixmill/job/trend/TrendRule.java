package dev.prefixmill.job.trend;

import dev.prefixmill.job.score.ScoredQuery;
import dev.prefixmill.store.Context;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a query trends in one context. It compares shares of traffic, not counts, so the
 * daily tide lifts nothing; and it compares with the base, not the window before, so a spike that
 * levels off is still a spike.
 */
final class TrendRule {
  /** A handful of people is no trend, however quiet the site. */
  static final int LEAST_PEOPLE = 5;

  private static final double LEAST_LIFT = 2;

  /** The likelihood-ratio statistic that a lone candidate needs: chance gives it 1 time in 400. */
  private static final double LEAST_SURPRISE = 8;

  private final Context context;
  private final double windowTraffic;
  private final double leastSurprise;

  /**
   * @param context as the base has it
   * @param candidates how many queries are put to the test; the more, the more chance finds
   */
  TrendRule(Context context, double windowTraffic, long candidates) {
    this.context = context;
    this.windowTraffic = windowTraffic;
    this.leastSurprise = LEAST_SURPRISE + 2 * Math.log((double) Math.max(1, candidates));
  }

  /**
   * Returns the trend, or null if there is none.
   *
   * @param recent the query's votes in the window
   * @param baseWeight 0 if the base lacks it
   */
  @Nullable Trend judge(ScoredQuery recent, double baseWeight) {
    double count = (double) recent.votes();
    double votesPerWeight = windowTraffic / context.weight() / recent.lift();
    // A query that the base lacks is taken to have had one vote.
    double expected = Math.max(1, baseWeight) * votesPerWeight;
    // The base's weight is itself a noisy count, so the test is against a generous reading of it.
    double atMost = Math.max(1, (baseWeight + Math.sqrt(baseWeight) + 1) * votesPerWeight);
    if (count < LEAST_LIFT * expected
        || count <= atMost
        || surprise(count, atMost) < leastSurprise) {
      return null;
    }
    return new Trend(context, recent.text(), recent.votes(), expected, count / votesPerWeight);
  }

  /** The deviance of a count from a Poisson mean. */
  private static double surprise(double count, double mean) {
    return 2 * (count * Math.log(count / mean) - (count - mean));
  }
}
