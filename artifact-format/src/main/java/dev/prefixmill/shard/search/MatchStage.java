package dev.prefixmill.shard.search;

import dev.prefixmill.text.MatchKind;
import java.util.Set;

/** The steps that fill a list, in order. Each runs only while there is room. */
public enum MatchStage {
  PREFIX(MatchKind.PREFIX, false),
  WORD(MatchKind.WORD, false),

  /** One edit. */
  TYPO(MatchKind.TYPO, false),

  /** One edit to a single typed word, which is a later word of the query. */
  LATER_TYPO(MatchKind.TYPO, true),

  /** Two edits in long text, or one that {@link #TYPO} holds to be too bold. */
  FAR_TYPO(MatchKind.TYPO, true),

  SOUND(MatchKind.SOUND, true);

  private final MatchKind kind;
  private final boolean lastResort;

  MatchStage(MatchKind kind, boolean lastResort) {
    this.kind = kind;
    this.lastResort = lastResort;
  }

  public MatchKind kind() {
    return kind;
  }

  /** Whether these kinds allow it. */
  public boolean isAmong(Set<MatchKind> kinds) {
    return kinds.contains(kind) && (this != LATER_TYPO || kinds.contains(MatchKind.WORD));
  }

  /** Whether it runs only when nothing at all has been found. */
  public boolean isLastResort() {
    return lastResort;
  }
}
