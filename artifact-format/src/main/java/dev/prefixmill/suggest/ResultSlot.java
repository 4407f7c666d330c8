package dev.prefixmill.suggest;

import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.Utf8;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One suggestion of a {@link LookupResult}, or a candidate for one. Its offsets point into the
 * result's byte array. Slots are mutable and reused, so that a lookup does not allocate them.
 */
final class ResultSlot {
  int keyStart;
  int keyEnd;

  /** Where the surface form starts. It equals {@link #keyStart} if the key itself is shown. */
  int textStart;

  int textEnd;

  /** How many leading bytes of the key correspond to the typed text. */
  int matched;

  /** As in {@link Candidate#ranges}. They count only if {@link #hasRanges}. */
  List<Integer> ranges = List.of();

  boolean hasRanges;
  double weight;
  MatchKind kind = MatchKind.PREFIX;
  boolean trending;
  boolean pinned;
  boolean inContext;
  boolean blocked;

  /** Whether a composed text starts with a correction of what was typed. */
  boolean corrected;

  /**
   * The table that it was read from, so that a later stage can recognise the entry without decoding
   * it.
   */
  @Nullable TopKTable table;

  int entry;

  /** Identifies the cursor that produced it. Slots of the same run never have the same key. */
  int run;

  /** True if no earlier slot of the same run can hide it as a near-duplicate. */
  boolean distinctInRun;

  boolean hasSketch;
  int sketch;

  /**
   * Writes only on a change, because storing a reference pays for the garbage collector's write
   * barrier.
   */
  void setSource(MatchKind kind, @Nullable TopKTable table) {
    if (this.kind != kind || this.table != table) {
      this.kind = kind;
      this.table = table;
    }
  }

  /** Whether a composed row is just what was typed. */
  boolean isTypedText() {
    return !corrected && matched == keyEnd - keyStart;
  }

  void setRanges(List<Integer> matching) {
    ranges = matching;
    hasRanges = !matching.isEmpty();
  }

  Candidate toCandidate(byte[] bytes) {
    return new Candidate(
        Utf8.string(bytes, keyStart, keyEnd),
        Utf8.string(bytes, textStart, textEnd),
        weight,
        kind,
        matched,
        trending,
        pinned,
        inContext,
        blocked,
        1,
        hasRanges ? ranges : List.of());
  }
}
