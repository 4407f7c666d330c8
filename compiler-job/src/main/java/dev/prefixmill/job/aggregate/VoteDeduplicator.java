package dev.prefixmill.job.aggregate;

import static dev.prefixmill.job.ingest.QueryEvents.CLICKS;
import static dev.prefixmill.job.ingest.QueryEvents.CONTEXT;
import static dev.prefixmill.job.ingest.QueryEvents.COUNT;
import static dev.prefixmill.job.ingest.QueryEvents.KEY;
import static dev.prefixmill.job.ingest.QueryEvents.KIND;
import static dev.prefixmill.job.ingest.QueryEvents.PERSON;
import static dev.prefixmill.job.ingest.QueryEvents.SPELLING;
import static dev.prefixmill.job.ingest.QueryEvents.TARGET;
import static dev.prefixmill.job.ingest.QueryEvents.TIME;
import static dev.prefixmill.job.ingest.QueryEvents.VISITOR;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.shiftleft;
import static org.apache.spark.sql.functions.when;

import dev.prefixmill.job.ingest.EventKind;
import dev.prefixmill.job.ingest.InputStats;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.runtime.LookaheadIterator;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * Gives each person one vote a day for a query, in one pass over events that are sorted by {@link
 * #sortOrder}. It holds one person's searches for one query at a time.
 *
 * <p>In SQL this is {@code min(struct(time, text))} and {@code max(clicks)}, grouped by context,
 * key, person and day. It is written out by hand, as is {@link VoteSummer}, because that is faster.
 * docs/performance.md has the figures.
 */
final class VoteDeduplicator extends LookaheadIterator<Vote> {
  private static final int PERSON_BITS = Long.SIZE - 1 - KeyHash.BITS;
  private static final long PERSON_MASK = (1L << PERSON_BITS) - 1;

  private static final int SHORT_RUN = 32;

  /** A person has one vote for each of these. Events with no time all fall on one day. */
  private record VoteId(RowId row, long person, long day) {}

  private final Iterator<InternalRow> events;
  private final CountingPeriod period;
  private final Consumer<Vote> handOn;
  private final Deque<Vote> ready = new ArrayDeque<>();
  private final List<Vote> run = new ArrayList<>();
  private @Nullable Vote upcoming;

  // A key is decoded only when it differs from the one before.
  private UTF8String keyBytes = UTF8String.EMPTY_UTF8;
  private String key = "";
  private long hash;

  /**
   * @param handOn receives what the next compile must see again: the open votes, and the events
   *     that are at or after the end of the period, which are not counted
   */
  VoteDeduplicator(Iterator<InternalRow> events, CountingPeriod period, Consumer<Vote> handOn) {
    this.period = period;
    this.handOn = handOn;
    this.events = events;
  }

  /**
   * Brings a key's events together, and within them each person's. It is a single number, so that
   * Spark can radix-sort it without comparing rows.
   */
  static Column sortOrder() {
    Column person =
        when(EventShuffle.namesUser(), col("person").bitwiseAND(PERSON_MASK).bitwiseOR(1))
            .otherwise(0L);
    return shiftleft(KeyHash.of(col("key")), PERSON_BITS).bitwiseOR(person);
  }

  @Override
  protected @Nullable Vote fetch() {
    if (!ready.isEmpty()) {
      return ready.remove();
    }
    Vote first = upcoming != null ? upcoming : read();
    upcoming = read();
    if (first == null || upcoming == null || !sortsWith(first, upcoming)) {
      return first == null ? null : cast(first);
    }
    mergeRunOf(first);
    return ready.remove();
  }

  /**
   * Merges the events that sort with one. They are nearly always one person's for one key, but
   * hashes can collide. A person who searched in two contexts has a vote in each, and a single one
   * in the global list.
   */
  private void mergeRunOf(Vote first) {
    run.clear();
    run.add(first);
    for (;
        upcoming != null && sortsWith(first, upcoming) && run.size() < SHORT_RUN;
        upcoming = read()) {
      run.add(upcoming);
    }
    if (run.size() < SHORT_RUN && isOnDifferentDays(run)) {
      run.forEach(vote -> ready.add(cast(vote)));
      return;
    }
    Map<VoteId, Vote> votes = new HashMap<>();
    run.forEach(event -> add(votes, event));
    for (; upcoming != null && sortsWith(first, upcoming); upcoming = read()) {
      add(votes, upcoming);
    }
    Map<VoteId, Vote> global = new HashMap<>();
    votes.values().forEach(vote -> add(global, vote.in("", true)));
    if (global.size() == votes.size()) {
      votes.values().forEach(vote -> ready.add(cast(vote)));
    } else {
      votes.values().forEach(vote -> ready.add(cast(vote).in(vote.id().context(), false)));
      ready.addAll(global.values());
    }
  }

  private Vote cast(Vote vote) {
    if (period.isOpen(vote)) {
      handOn.accept(vote);
    }
    return vote;
  }

  /** Most who repeat a query do so on another day, and then there is nothing to merge. */
  private static boolean isOnDifferentDays(List<Vote> events) {
    long days = 0;
    for (Vote event : events) {
      days |= 1L << InputStats.dayOf(event.time());
    }
    return Long.bitCount(days) == events.size();
  }

  private static void add(Map<VoteId, Vote> votes, Vote search) {
    long day = InputStats.dayOf(search.time());
    votes.merge(new VoteId(search.id(), search.person(), day), search, Vote::merge);
  }

  /** Anonymous events are never merged. They sort before every person's, and so split no run. */
  private static boolean sortsWith(Vote a, Vote b) {
    return a.hash() == b.hash() && !a.isAnonymous() && rank(a.person()) == rank(b.person());
  }

  /** The person's part of the sort order. */
  private static long rank(long person) {
    return person >= Vote.NOBODY ? 0 : (person & PERSON_MASK) | 1;
  }

  private @Nullable Vote read() {
    while (events.hasNext()) {
      Vote event = decode(events.next());
      if (event.time() < period.until()) {
        return event;
      }
      handOn.accept(event);
    }
    return null;
  }

  private Vote decode(InternalRow event) {
    if (!keyBytes.equals(event.getUTF8String(KEY))) {
      keyBytes = event.getUTF8String(KEY).copy();
      key = keyBytes.toString();
      hash = KeyHash.of(keyBytes);
    }
    return new Vote(
        new RowId(
            EventKind.withCode(event.getByte(KIND)),
            text(event, CONTEXT),
            key,
            text(event, TARGET)),
        hash,
        text(event, SPELLING),
        event.isNullAt(PERSON) ? Vote.NOBODY : event.getLong(PERSON),
        event.isNullAt(VISITOR) ? 0 : event.getInt(VISITOR),
        event.isNullAt(TIME) ? QueryEvent.NO_TIME : event.getLong(TIME),
        event.getLong(COUNT),
        event.getLong(CLICKS),
        true);
  }

  private static String text(InternalRow event, int column) {
    return event.isNullAt(column) || event.getUTF8String(column).numBytes() == 0
        ? ""
        : event.getString(column);
  }
}
