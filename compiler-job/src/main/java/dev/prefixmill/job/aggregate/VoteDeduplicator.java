package dev.prefixmill.job.aggregate;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.shiftleft;
import static org.apache.spark.sql.functions.when;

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

  // The positions of the columns of EventShuffle.EVENT_SCHEMA.
  private static final int CONTEXT = 0;
  private static final int KEY = 1;
  private static final int SPELLING = 2;
  private static final int PERSON = 3;
  private static final int TIME = 4;
  private static final int COUNT = 5;
  private static final int CLICKS = 6;
  private static final int VISITOR = 7;

  /** A person has one vote for each of these. Events with no time all fall on one day. */
  private record VoteId(String context, String key, long person, long day) {}

  private final Iterator<InternalRow> events;
  private final boolean forGlobalList;
  private final Deque<Vote> ready = new ArrayDeque<>();
  private final List<Vote> run = new ArrayList<>();
  private @Nullable Vote upcoming;

  // A key is decoded only when it differs from the one before.
  private UTF8String keyBytes = UTF8String.EMPTY_UTF8;
  private String key = "";
  private long hash;

  /**
   * @param forGlobalList whether to make one global vote of a person's votes in several contexts
   */
  VoteDeduplicator(Iterator<InternalRow> events, boolean forGlobalList) {
    this.forGlobalList = forGlobalList;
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
      return first;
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
      ready.addAll(run);
      return;
    }
    Map<VoteId, Vote> votes = new HashMap<>();
    run.forEach(event -> add(votes, event));
    for (; upcoming != null && sortsWith(first, upcoming); upcoming = read()) {
      add(votes, upcoming);
    }
    Map<VoteId, Vote> global = new HashMap<>();
    votes.values().forEach(vote -> add(global, vote.in("", true)));
    if (!forGlobalList || global.size() == votes.size()) {
      ready.addAll(votes.values());
    } else {
      votes.values().forEach(vote -> ready.add(vote.in(vote.context(), false)));
      ready.addAll(global.values());
    }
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
    votes.merge(
        new VoteId(search.context(), search.key(), search.person(), day), search, Vote::merge);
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
    if (!events.hasNext()) {
      return null;
    }
    InternalRow event = events.next();
    if (!keyBytes.equals(event.getUTF8String(KEY))) {
      keyBytes = event.getUTF8String(KEY).copy();
      key = keyBytes.toString();
      hash = KeyHash.of(keyBytes);
    }
    UTF8String context = event.getUTF8String(CONTEXT);
    return new Vote(
        context.numBytes() == 0 ? "" : context.toString(),
        key,
        hash,
        event.isNullAt(SPELLING) ? "" : event.getUTF8String(SPELLING).toString(),
        event.isNullAt(PERSON) ? Vote.NOBODY : event.getLong(PERSON),
        event.isNullAt(VISITOR) ? 0 : event.getInt(VISITOR),
        event.isNullAt(TIME) ? QueryEvent.NO_TIME : event.getLong(TIME),
        event.getLong(COUNT),
        event.getLong(CLICKS),
        true);
  }
}
