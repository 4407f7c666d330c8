package dev.prefixmill.job.aggregate;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.prefixmill.job.ingest.event.QueryEvent;
import java.io.Serializable;
import org.apache.spark.sql.Column;

/**
 * The moments that a count depends on, in epoch milliseconds.
 *
 * <p>A later compile may bring more rows of the last days, so those days are open: their votes are
 * handed on one by one, and nobody gets a second vote on them. The votes of earlier days are
 * settled, and only their sums are kept.
 *
 * @param now from when age is measured; later votes count as fresh
 * @param until events at or after it are not counted, and wait for a later compile
 * @param openFrom the start of the first open day
 */
public record CountingPeriod(long now, long until, long openFrom) implements Serializable {
  /** The period of a count that nothing will be added to. */
  public static CountingPeriod closed(long now) {
    return new CountingPeriod(now, Long.MAX_VALUE, Long.MAX_VALUE);
  }

  /** An anonymous vote cannot be repeated, so it is settled at once. A timeless one never is. */
  boolean isOpen(Vote vote) {
    return !vote.isAnonymous() && (vote.time() >= openFrom || vote.time() == QueryEvent.NO_TIME);
  }

  /** The same test, for a row of events. */
  Column isOpen() {
    return EventShuffle.namesUser().and(coalesce(col("time").geq(openFrom), lit(true)));
  }

  /** Whether a row of events must wait for a later compile. */
  public Column isAfterEnd() {
    return coalesce(col("time").geq(until), lit(false));
  }
}
