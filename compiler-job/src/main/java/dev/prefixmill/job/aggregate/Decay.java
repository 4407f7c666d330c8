package dev.prefixmill.job.aggregate;

import dev.prefixmill.job.ingest.event.QueryEvent;
import java.io.Serializable;
import java.time.Duration;

/**
 * How a vote loses weight with age: a mix of two exponential decays. Age is counted in whole ticks,
 * so that what is summed across partitions and nights is integers, and the order of summing cannot
 * change a score.
 *
 * @param fast the half-life of most of a vote, in milliseconds; 0 for no decay
 * @param slow the half-life of the rest
 */
public record Decay(long fast, long slow) implements Serializable {
  public static final Decay NONE = new Decay(0, 0);

  /**
   * The fast part follows the news; the slow part orders what is searched for less than daily. A
   * compile that counts with this may score with another, as {@code --half-life auto} does.
   */
  public static final Decay DEFAULT =
      new Decay(Duration.ofDays(1).toMillis(), Duration.ofDays(7).toMillis());

  /** The part of a vote that has the slow half-life. */
  private static final double SLOW_SHARE = 0.15;

  /** After so many half-lives a vote is lost in the rounding of a fresh one. */
  private static final int HALF_LIVES_KEPT = 53;

  /** A search with no time has this tick, which is later than any other, so it never ages. */
  private static final long TIMELESS = 1L << 56;

  public static Decay halfLife(Duration halfLife) {
    return new Decay(halfLife.toMillis(), halfLife.toMillis());
  }

  /** The tick that a time in epoch milliseconds falls in. */
  public long tick(long time) {
    if (fast == 0) {
      return 0;
    }
    return time == QueryEvent.NO_TIME ? TIMELESS : Math.floorDiv(time, tickMillis());
  }

  /** Votes from before this tick have decayed to nothing by a time, and are dropped. */
  public long oldestTick(long now) {
    return fast == 0 ? 0 : tick(now) - slow / tickMillis() * HALF_LIVES_KEPT;
  }

  /** Whether votes are kept long enough for an archive to hold most of them. */
  public boolean outlastsFortnights() {
    return fast == 0 || slow >= Duration.ofDays(1).toMillis();
  }

  /** What is left of a vote after some ticks. The arithmetic is strict, so every machine agrees. */
  public double worth(long ticks) {
    if (fast == 0) {
      return 1;
    }
    double age = (double) ticks * tickMillis();
    double most = StrictMath.pow(0.5, age / fast);
    return most + SLOW_SHARE * (StrictMath.pow(0.5, age / slow) - most);
  }

  /**
   * What is left of the summed weight of a long and even stream of votes, some time after it
   * stopped. With a single half-life, that is what is left of each of them.
   */
  public double leftOfStream(long millis) {
    if (fast == 0) {
      return 1;
    }
    double age = (double) Math.max(0, millis);
    double most = (1 - SLOW_SHARE) * fast;
    double rest = SLOW_SHARE * slow;
    return (most * StrictMath.pow(0.5, age / fast) + rest * StrictMath.pow(0.5, age / slow))
        / (most + rest);
  }

  /** A tick is an hour, or a 24th of a half-life that is shorter than a day. */
  private long tickMillis() {
    return Math.max(1, Math.min(3_600_000, fast / 24));
  }

  @Override
  public String toString() {
    if (fast == 0) {
      return "none";
    }
    return fast == slow ? length(fast) : length(fast) + " and " + length(slow);
  }

  private static String length(long millis) {
    long seconds = millis / 1000;
    if (seconds % 3600 == 0) {
      return seconds % 86_400 == 0 ? seconds / 86_400 + "d" : seconds / 3600 + "h";
    }
    return seconds % 60 == 0 ? seconds / 60 + "m" : seconds + "s";
  }
}
