package dev.prefixmill.shard.search;

import dev.prefixmill.text.MatchKind;
import java.util.Set;

/**
 * The stages of a lookup, in the order in which they run. A stage runs only while the list has
 * room.
 */
public enum MatchStage {
  PREFIX(MatchKind.PREFIX, false),
  /** Infix matching: the typed words appear anywhere in the query. */
  WORD(MatchKind.WORD, false),

  /** Composing, for text whose words are all known. */
  PHRASE(MatchKind.PHRASE, false),
  /** Fuzzy matching with one edit. */
  TYPO(MatchKind.TYPO, false),

  /** Fuzzy matching of a single typed word against any word of the query after the first. */
  LATER_TYPO(MatchKind.TYPO, true),

  /**
   * Fuzzy matching with two edits in long text, or with one of the edits that {@link #TYPO}
   * forbids.
   */
  FAR_TYPO(MatchKind.TYPO, true),

  /** Phonetic matching. */
  SOUND(MatchKind.SOUND, true),
  /** Composing, for text with an unknown word, whose correction comes first. */
  LATE_PHRASE(MatchKind.PHRASE, false);

  private final MatchKind kind;
  private final boolean fallback;

  MatchStage(MatchKind kind, boolean fallback) {
    this.kind = kind;
    this.fallback = fallback;
  }

  public MatchKind kind() {
    return kind;
  }

  /** Whether this stage runs when these kinds of match are allowed. */
  public boolean isEnabledBy(Set<MatchKind> kinds) {
    return kinds.contains(kind) && (this != LATER_TYPO || kinds.contains(MatchKind.WORD));
  }

  /** Whether this stage runs only if the earlier ones found nothing. */
  public boolean isFallback() {
    return fallback;
  }
}
