package dev.prefixmill.job.aggregate;

import dev.prefixmill.job.runtime.LookaheadIterator;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * Sums one partition's votes by context, key, spelling and tick. They come in order of {@link
 * KeyHash}, so it holds the sums of one key at a time, however many votes that has.
 */
final class VoteSummer extends LookaheadIterator<InternalRow> {
  /** The last two columns are each a {@link VoteHistory}. */
  static final StructType SCHEMA =
      StructType.fromDDL(
          "context string not null, key string not null, settled binary not null,"
              + " open binary not null");

  private record QueryId(String context, String key) {}

  private record QuerySums(QueryId query, VoteHistory settled, VoteHistory open) {}

  private final Iterator<Vote> votes;
  private final Decay decay;
  private final int votersKept;
  private final CountingPeriod period;
  private final long oldestTick;
  private final Deque<InternalRow> ready = new ArrayDeque<>();
  private long hash;

  /** Most hashes have one key and no context, and then need no map. */
  private @Nullable QuerySums first;

  private final Map<QueryId, QuerySums> others = new HashMap<>();

  VoteSummer(Iterator<Vote> votes, Decay decay, int votersKept, CountingPeriod period) {
    this.votes = votes;
    this.decay = decay;
    this.votersKept = votersKept;
    this.period = period;
    this.oldestTick = decay.oldestTick(period.now());
  }

  @Override
  protected @Nullable InternalRow fetch() {
    while (ready.isEmpty() && votes.hasNext()) {
      add(votes.next());
    }
    if (ready.isEmpty()) {
      finishHash();
    }
    return ready.poll();
  }

  private void add(Vote vote) {
    if (vote.hash() != hash) {
      finishHash();
      hash = vote.hash();
    }
    long tick = decay.tick(vote.time());
    if (tick >= oldestTick && vote.global()) {
      historyOf("", vote).add(vote, tick);
    }
    if (tick >= oldestTick && !vote.context().isEmpty()) {
      historyOf(vote.context(), vote).add(vote, tick);
    }
  }

  private VoteHistory historyOf(String context, Vote vote) {
    QueryId query = new QueryId(context, vote.key());
    if (first == null) {
      first = newSums(query);
    }
    QuerySums sums =
        first.query.equals(query) ? first : others.computeIfAbsent(query, this::newSums);
    return period.isOpen(vote) ? sums.open : sums.settled;
  }

  private QuerySums newSums(QueryId query) {
    return new QuerySums(query, new VoteHistory(votersKept), new VoteHistory(votersKept));
  }

  private void finishHash() {
    if (first != null) {
      emit(first);
      first = null;
    }
    if (!others.isEmpty()) {
      others.values().forEach(this::emit);
      others.clear();
    }
  }

  private void emit(QuerySums sums) {
    ready.add(
        new GenericInternalRow(
            new Object[] {
              UTF8String.fromString(sums.query.context()),
              UTF8String.fromString(sums.query.key()),
              sums.settled.toBytes(),
              sums.open.toBytes()
            }));
  }
}
