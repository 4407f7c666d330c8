package dev.prefixmill.job.aggregate;

import dev.prefixmill.job.ingest.event.QueryEvent;

/**
 * A query event as it is counted: one vote by a person, or some votes by nobody in particular.
 *
 * @param spelling the text as typed, or empty where that equals the key
 * @param person {@link #NOBODY} if the event named no user
 * @param time epoch milliseconds, or {@link QueryEvent#NO_TIME}
 */
record Vote(
    String context, String key, String spelling, long person, long time, long count, long clicks) {
  static final long NOBODY = 0;

  boolean isAnonymous() {
    return person == NOBODY;
  }

  String text() {
    return spelling.isEmpty() ? key : spelling;
  }

  /** Makes one vote of two searches by a person: the earlier one, clicked if either was. */
  Vote merge(Vote other) {
    int order =
        time != other.time ? Long.compare(time, other.time) : text().compareTo(other.text());
    Vote first = order <= 0 ? this : other;
    return new Vote(
        context, key, first.spelling, person, first.time, 1, Math.max(clicks, other.clicks));
  }
}
