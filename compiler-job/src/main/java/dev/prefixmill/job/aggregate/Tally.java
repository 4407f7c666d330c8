package dev.prefixmill.job.aggregate;

import java.io.Serializable;

/**
 * Some or all of the votes of one row of the counts, in the three parts that {@link CountingPeriod}
 * describes. Tallies add up in any order.
 *
 * @param hash the {@link KeyHash} of the key
 */
public record Tally(
    RowId id, long hash, VoteHistory archived, VoteHistory recent, VoteHistory open) {
  /** The form in which a tally crosses a shuffle. */
  static final class Packed implements Serializable {
    private static final long serialVersionUID = 1L;

    private final RowId id;
    private final long hash;
    private final byte[][] parts;

    Packed(Tally tally) {
      id = tally.id;
      hash = tally.hash;
      parts = new byte[][] {tally.archived.toBytes(), tally.recent.toBytes(), tally.open.toBytes()};
    }

    Tally unpack(int votersKept) {
      Tally tally = empty(id, hash, votersKept);
      tally.archived.addBytes(parts[0], Long.MIN_VALUE);
      tally.recent.addBytes(parts[1], Long.MIN_VALUE);
      tally.open.addBytes(parts[2], Long.MIN_VALUE);
      return tally;
    }
  }

  public static Tally empty(RowId id, long hash, int votersKept) {
    return new Tally(
        id,
        hash,
        new VoteHistory(votersKept),
        new VoteHistory(votersKept),
        new VoteHistory(votersKept));
  }

  /** Whether it has any vote that is not in the archive. */
  public boolean isAwake() {
    return !recent.isEmpty() || !open.isEmpty();
  }

  /** All its votes from a tick on. The caller must not change the result. */
  public VoteHistory since(long oldestTick) {
    return VoteHistory.sum(oldestTick, archived, recent, open);
  }

  void addAll(Tally other) {
    archived.addAll(other.archived, Long.MIN_VALUE);
    recent.addAll(other.recent, Long.MIN_VALUE);
    open.addAll(other.open, Long.MIN_VALUE);
  }
}
