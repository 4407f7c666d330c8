package dev.prefixmill.job.aggregate;

import dev.prefixmill.job.runtime.LookaheadIterator;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Sums one partition's votes by row, spelling and tick. They come in order of {@link KeyHash}, so
 * it holds the sums of one key at a time, however many votes that has.
 */
final class VoteSummer extends LookaheadIterator<Tally> {
  private final Iterator<Vote> votes;
  private final Decay decay;
  private final int votersKept;
  private final CountingPeriod period;
  private final boolean siteHasUsers;
  private final long oldestTick;
  private final Deque<Tally> ready = new ArrayDeque<>();
  private long hash;

  /** Most hashes have one row, and then need no map. */
  private @Nullable Tally first;

  private Map<RowId, Tally> others = new HashMap<>();

  VoteSummer(
      Iterator<Vote> votes, CountPolicy policy, CountingPeriod period, boolean siteHasUsers) {
    this.votes = votes;
    this.decay = policy.decay();
    this.votersKept = policy.votersKept();
    this.period = period;
    this.siteHasUsers = siteHasUsers;
    this.oldestTick = period.oldestKept(decay);
  }

  @Override
  protected @Nullable Tally fetch() {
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
      period.partFor(vote, tallyOf(vote.id().in(""))).add(vote, tick, siteHasUsers);
    }
    if (tick >= oldestTick && !vote.id().context().isEmpty()) {
      period.partFor(vote, tallyOf(vote.id())).add(vote, tick, siteHasUsers);
    }
  }

  private Tally tallyOf(RowId id) {
    if (first == null) {
      first = Tally.empty(id, hash, votersKept);
    }
    return first.id().equals(id)
        ? first
        : others.computeIfAbsent(id, unused -> Tally.empty(id, hash, votersKept));
  }

  private void finishHash() {
    if (first != null) {
      ready.add(first);
      first = null;
    }
    if (!others.isEmpty()) {
      ready.addAll(others.values());
      others = new HashMap<>();
    }
  }
}
