package dev.prefixmill.suggest.rank;

import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.Utf8;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One row of a {@link Collector}, or a candidate for one. Its offsets point into the collector's
 * byte array. Slots are mutable and reused, so that a lookup does not allocate them.
 */
public final class ResultSlot {
  public int keyStart;
  public int keyEnd;

  /** Where the surface form starts. It equals {@link #keyStart} if the key itself is shown. */
  public int textStart;

  public int textEnd;

  /** How many leading bytes of the key correspond to the typed text. */
  public int matched;

  /** As in {@link Candidate#ranges}. They count only if {@link #hasRanges}. */
  public List<Integer> ranges = List.of();

  public boolean hasRanges;
  public double weight;
  public MatchKind kind = MatchKind.PREFIX;
  public boolean trending;
  public boolean pinned;

  /** It counts only if {@link #pinned}. */
  public String url = "";

  public boolean inContext;
  public boolean blocked;

  /** As in {@link Candidate#hasAccents}. */
  public boolean hasAccents;

  /** Whether a composed text starts with a correction of what was typed. */
  boolean corrected;

  /**
   * The table that it was read from, so that a later tier can recognise the entry without decoding
   * it.
   */
  public @Nullable TopKTable table;

  public int entry;

  /** Identifies the cursor that produced it. Slots of the same run never have the same key. */
  public long run;

  /** True if no earlier slot of the same run can hide it as a near-duplicate. */
  public boolean distinctInRun;

  boolean hasDigest;
  long digest;

  /** The kind of match that a reply reports. */
  public MatchKind match() {
    if (kind != MatchKind.PHRASE) {
      return kind;
    }
    return corrected ? MatchKind.TYPO : hasRanges ? MatchKind.WORD : MatchKind.PREFIX;
  }

  /** Whether a composed row is just what was typed. */
  boolean isTypedText() {
    return !corrected && matched == keyEnd - keyStart;
  }

  public void setRanges(List<Integer> matching) {
    ranges = matching;
    hasRanges = !matching.isEmpty();
  }

  /** Takes a candidate, whose texts it writes from {@link #keyStart} on. */
  void set(Candidate found, byte[] bytes) {
    byte[] key = Utf8.bytes(found.key());
    byte[] text = Utf8.bytes(found.text());
    keyEnd = keyStart + key.length;
    textStart = keyEnd;
    textEnd = textStart + text.length;
    System.arraycopy(key, 0, bytes, keyStart, key.length);
    System.arraycopy(text, 0, bytes, textStart, text.length);
    matched = found.matched();
    setRanges(found.ranges());
    weight = found.weight();
    table = null;
    trending = found.trending();
    pinned = found.pinned();
    url = found.url();
    inContext = found.inContext();
    blocked = found.blocked();
    corrected = found.chance() < 1;
  }

  Candidate toCandidate(byte[] bytes, Tier tier, double chance, @Nullable Above onlyBelow) {
    String key = Utf8.string(bytes, keyStart, keyEnd);
    return new Candidate(
        tier,
        key,
        textStart == keyStart ? key : Utf8.string(bytes, textStart, textEnd),
        weight,
        chance,
        onlyBelow,
        matched,
        hasRanges ? ranges : List.of(),
        trending,
        pinned,
        inContext,
        hasAccents,
        blocked,
        pinned ? url : "");
  }
}
