package dev.prefixmill.job.aggregate;

import dev.prefixmill.job.ingest.InputStats;
import dev.prefixmill.job.ingest.QueryEvents;
import dev.prefixmill.job.ingest.event.QueryEvent;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * A query event as it is counted: one vote by a person, or some votes by nobody in particular.
 *
 * @param hash the {@link KeyHash} of the key
 * @param spelling the text as typed, or empty where that equals the key
 * @param person negative for a user; otherwise {@link QueryEvents#UNNAMED}, or {@link #NOBODY} in a
 *     log without users
 * @param visitor as in {@link QueryEvents}, or 0 if it is not known
 * @param time epoch milliseconds, or {@link QueryEvent#NO_TIME}
 * @param global whether it counts in the global list too, and not only in its context
 */
public record Vote(
    RowId id,
    long hash,
    String spelling,
    long person,
    int visitor,
    long time,
    long count,
    long clicks,
    boolean global) {
  static final long NOBODY = 0;
  private static final long UNNAMED_ON_DAY_ZERO = 1L << 40;

  boolean isAnonymous() {
    return person >= NOBODY;
  }

  /** A column of users that is always empty is as good as none. */
  boolean isNobody(boolean siteHasUsers) {
    return person == NOBODY || (isAnonymous() && !siteHasUsers);
  }

  /**
   * Who counts towards the floor. All the unnamed rows of a day may be one visitor's, so they are
   * one person. A search in a log without users has {@link People#voterAt} its time.
   */
  long voter(boolean siteHasUsers) {
    if (isNobody(siteHasUsers)) {
      return People.voterAt(time);
    }
    return person == QueryEvents.UNNAMED ? UNNAMED_ON_DAY_ZERO + InputStats.dayOf(time) : person;
  }

  /** Makes one vote of two searches by a person: the earlier one, clicked if either was. */
  Vote merge(Vote other) {
    int order =
        time != other.time ? Long.compare(time, other.time) : text().compareTo(other.text());
    Vote first = order <= 0 ? this : other;
    long clicked = Math.max(clicks, other.clicks);
    return new Vote(
        id,
        hash,
        first.spelling,
        person,
        visitor != 0 ? visitor : other.visitor,
        first.time,
        1,
        clicked,
        global);
  }

  Vote in(String otherContext, boolean alsoGlobal) {
    return new Vote(
        id.in(otherContext), hash, spelling, person, visitor, time, count, clicks, alsoGlobal);
  }

  /** The vote in {@link QueryEvents#SCHEMA}. */
  public InternalRow toEvent() {
    return new GenericInternalRow(
        new @Nullable Object[] {
          (byte) id.kind().code(),
          UTF8String.fromString(id.context()),
          UTF8String.fromString(id.key()),
          id.target().isEmpty() ? null : UTF8String.fromString(id.target()),
          spelling.isEmpty() ? null : UTF8String.fromString(spelling),
          person == NOBODY ? null : person,
          time == QueryEvent.NO_TIME ? null : time,
          count,
          clicks,
          visitor == 0 ? null : visitor
        });
  }

  private String text() {
    return spelling.isEmpty() ? id.key() : spelling;
  }
}
