package dev.prefixmill.job.aggregate;

import dev.prefixmill.job.ingest.event.QueryEvent;
import java.io.Serializable;
import java.time.Duration;

/**
 * The moments that a count depends on, in epoch milliseconds. They divide the votes in three.
 *
 * <ul>
 *   <li>A later compile may bring more rows of the last days, so those days are <em>open</em>.
 *       Their votes are handed on one by one, and nobody gets a second vote on them.
 *   <li>Of the <em>recent</em> votes before those, only the sums are kept, and each night writes
 *       them again.
 *   <li>In a large log, the votes from before the present fortnight are <em>archived</em>. Their
 *       sums do not change until the next fortnight begins.
 * </ul>
 *
 * <p>Fortnights follow the calendar, so a series of nights divides the votes as one full compile
 * does.
 *
 * @param now from when age is measured; later votes count as fresh
 * @param until events at or after it are not counted, and wait for a later compile
 * @param openFrom the start of the first open day
 * @param archives whether there is an archive
 */
public record CountingPeriod(long now, long until, long openFrom, boolean archives)
    implements Serializable {
  private static final long DAY = Duration.ofDays(1).toMillis();
  private static final long FORTNIGHT = 14 * DAY;

  /** The period of a count that nothing will be added to. */
  public static CountingPeriod closed(long now) {
    return new CountingPeriod(now, Long.MAX_VALUE, Long.MAX_VALUE / 2, false);
  }

  /** The start of the fortnight that a time is in. The first began with 1970. */
  public static long startOfFortnight(long time) {
    return Math.floorDiv(time, FORTNIGHT) * FORTNIGHT;
  }

  /** The time that every archived vote is before. */
  public long archiveEnd() {
    return startOfFortnight(openFrom);
  }

  /**
   * Votes from before this tick are not kept. It stands still through a fortnight where there is an
   * archive, unless {@code --as-of} lies far beyond the logs.
   */
  public long oldestKept(Decay decay) {
    return decay.oldestTick(
        archives ? Math.max(Math.min(now, archiveEnd() + DAY), now - FORTNIGHT - 2 * DAY) : now);
  }

  /** The factor that brings the sums of dormant weights from the archive's end to the present. */
  public double fading(Decay decay) {
    return decay.leftOfStream(now - archiveEnd());
  }

  /**
   * A user's vote without a time is always open. An anonymous vote cannot be repeated, so it is
   * summed at once, unless it belongs to a later fortnight.
   */
  boolean isOpen(Vote vote) {
    return vote.isAnonymous()
        ? vote.time() >= archiveEnd() + FORTNIGHT
        : vote.time() >= openFrom || vote.time() == QueryEvent.NO_TIME;
  }

  /** The part of a tally that a vote belongs in. */
  VoteHistory partFor(Vote vote, Tally tally) {
    if (isOpen(vote)) {
      return tally.open();
    }
    return archives && vote.time() < archiveEnd() ? tally.archived() : tally.recent();
  }
}
