package dev.prefixmill.job.aggregate;

import dev.prefixmill.job.ingest.InputStats;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.runtime.LookaheadIterator;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * Gives each person one vote a day for a query, and sums the votes by context, spelling and tick.
 * It is the partial aggregation of a count: it makes one pass over a sorted partition, and holds
 * one key's sums and one person's votes at a time, however hot the key is.
 *
 * <p>This is the one step of counting that is not Spark SQL. As {@code groupBy(context, key,
 * person, day)} and a further {@code groupBy} it is several times slower; docs/performance.md has
 * the figures.
 */
final class VoteCounter extends LookaheadIterator<Row> {
  // The positions of EventShuffle.EVENT_SCHEMA, and then of the sort order.
  private static final int CONTEXT = 0;
  private static final int KEY = 1;
  private static final int TEXT = 2;
  private static final int PERSON = 3;
  private static final int TIME = 4;
  private static final int COUNT = 5;
  private static final int CLICKS = 6;
  private static final int ORDER = 7;

  /** A person has one vote for each of these. Events with no time all fall on one day. */
  private record VoteId(String context, String key, long person, long day) {}

  private record Sums(VoteHistory settled, VoteHistory open) {}

  private final Iterator<InternalRow> events;
  private final Decay decay;
  private final int votersKept;
  private final CountingPeriod period;
  private final long oldestTick;
  private final Deque<Row> output = new ArrayDeque<>();

  private UTF8String lastKeyBytes = UTF8String.EMPTY_UTF8;
  private String lastKey = "";

  // The searches that share the current sort order. They are nearly always one person's for one
  // key, but hashes can collide. Mostly there is a single search, which needs no map.
  private long order;
  private @Nullable Vote firstSearch;
  private @Nullable Map<VoteId, Vote> searches;

  // The sums of the key that votes were last cast for.
  private String summedKey = "";
  private @Nullable Sums globalSums;
  private final Map<String, Sums> contextSums = new HashMap<>();

  VoteCounter(Iterator<InternalRow> events, Decay decay, int votersKept, CountingPeriod period) {
    this.events = events;
    this.decay = decay;
    this.votersKept = votersKept;
    this.period = period;
    this.oldestTick = decay.oldestTick(period.now());
  }

  @Override
  protected @Nullable Row fetch() {
    while (output.isEmpty() && events.hasNext()) {
      add(events.next());
    }
    if (output.isEmpty()) {
      castPendingVotes();
      emitSums();
    }
    return output.poll();
  }

  private void add(InternalRow event) {
    if (event.getLong(ORDER) != order) {
      castPendingVotes();
      order = event.getLong(ORDER);
    }
    Vote search = decode(event);
    if (search.time() >= period.until()) {
      output.add(PartialCounts.carriedRow(search));
    } else if (search.isAnonymous()) {
      castInContext(search);
      sum(search, "");
    } else if (firstSearch == null) {
      firstSearch = search;
    } else {
      if (searches == null) {
        searches = new HashMap<>();
        keepOneVote(searches, firstSearch, firstSearch.context());
      }
      keepOneVote(searches, search, search.context());
    }
  }

  /** A person who searched in two contexts has a vote in each, and one in the global list. */
  private void castPendingVotes() {
    if (searches != null) {
      Map<VoteId, Vote> global = new HashMap<>();
      for (Vote vote : searches.values()) {
        castInContext(vote);
        keepOneVote(global, vote, "");
      }
      global.values().forEach(vote -> sum(vote, ""));
    } else if (firstSearch != null) {
      castInContext(firstSearch);
      sum(firstSearch, "");
    }
    searches = null;
    firstSearch = null;
  }

  private static void keepOneVote(Map<VoteId, Vote> votes, Vote search, String context) {
    long day = InputStats.dayOf(search.time());
    votes.merge(new VoteId(context, search.key(), search.person(), day), search, Vote::merge);
  }

  private void castInContext(Vote vote) {
    if (period.isOpen(vote)) {
      output.add(PartialCounts.carriedRow(vote));
    }
    if (!vote.context().isEmpty()) {
      sum(vote, vote.context());
    }
  }

  private void sum(Vote vote, String context) {
    long tick = decay.tick(vote.time());
    if (tick < oldestTick) {
      return;
    }
    if (!vote.key().equals(summedKey)) {
      emitSums();
      summedKey = vote.key();
    }
    Sums sums = sumsOf(context);
    (period.isOpen(vote) ? sums.open : sums.settled).add(vote, tick);
  }

  private Sums sumsOf(String context) {
    if (!context.isEmpty()) {
      return contextSums.computeIfAbsent(context, unused -> newSums());
    }
    if (globalSums == null) {
      globalSums = newSums();
    }
    return globalSums;
  }

  private Sums newSums() {
    return new Sums(new VoteHistory(votersKept), new VoteHistory(votersKept));
  }

  private void emitSums() {
    if (globalSums != null) {
      emit("", globalSums);
      globalSums = null;
    }
    contextSums.forEach(this::emit);
    contextSums.clear();
  }

  private void emit(String context, Sums sums) {
    output.add(PartialCounts.sumsRow(context, summedKey, sums.settled, sums.open));
  }

  private Vote decode(InternalRow event) {
    UTF8String key = event.getUTF8String(KEY);
    if (!key.equals(lastKeyBytes)) {
      lastKeyBytes = key.clone();
      lastKey = lastKeyBytes.toString();
    }
    UTF8String context = event.getUTF8String(CONTEXT);
    return new Vote(
        context.numBytes() == 0 ? "" : context.toString(),
        lastKey,
        event.isNullAt(TEXT) ? "" : event.getUTF8String(TEXT).toString(),
        event.isNullAt(PERSON) ? Vote.NOBODY : event.getLong(PERSON),
        event.isNullAt(TIME) ? QueryEvent.NO_TIME : event.getLong(TIME),
        event.getLong(COUNT),
        event.getLong(CLICKS));
  }
}
