package dev.prefixmill.job.count;

import dev.prefixmill.job.ingest.event.QueryEvent;
import java.io.Serializable;

/**
 * The moments that a count depends on, in epoch milliseconds.
 *
 * @param now from when age is measured; later votes count as fresh
 * @param until searches at or after it wait for a later night
 * @param openFrom the start of the first day to which a later night may add without a rebuild
 */
public record Period(long now, long until, long openFrom) implements Serializable {
  /** For a count that nothing will be added to. */
  public static Period closed(long now) {
    return new Period(now, Long.MAX_VALUE, Long.MAX_VALUE);
  }

  /** Whether the next night must know of this vote, so as not to count its voter again. */
  boolean isOpen(Sighting vote) {
    return vote.person() != Sighting.ANONYMOUS
        && (vote.time() >= openFrom || vote.time() == QueryEvent.NO_TIME);
  }
}
