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
  /** Infix matching through the other forms and the parts of words, and without function words. */
  ALTERNATIVE(MatchKind.WORD, false),
  /** Matching of pinyin, kana or initials against the way in which a query is read. */
  READING(MatchKind.WORD, false),

  /** Fuzzy matching with one edit. */
  TYPO(MatchKind.TYPO, false),
  /** The same among the queries that are not in the head tier, with the first characters kept. */
  TAIL_TYPO(MatchKind.TYPO, false),

  /** Prefix matching of the typed text after its words have been corrected. */
  CORRECTED_PREFIX(MatchKind.TYPO, false),

  /** Infix matching of that text. */
  CORRECTED_WORD(MatchKind.TYPO, false),
  /** Matching of that text by alternatives. */
  CORRECTED_ALTERNATIVE(MatchKind.TYPO, false),

  /** The same with the next likeliest corrections of each word as well. */
  RUNNER_UP(MatchKind.TYPO, true),
  /** Fuzzy matching of a single typed word against any word of the query after the first. */
  LATER_TYPO(MatchKind.TYPO, true),

  /**
   * Fuzzy matching with two edits in long text, or with one of the edits that {@link #TYPO}
   * forbids.
   */
  FAR_TYPO(MatchKind.TYPO, true),
  /** The same outside the head tier. */
  TAIL_FAR_TYPO(MatchKind.TYPO, true),

  /** Phonetic matching. */
  SOUND(MatchKind.SOUND, true),

  /** Matching of a long text by its two rarest words, when the rest is wrong in too many ways. */
  LOOSE(MatchKind.TYPO, true),
  /**
   * Composing, with rows that nothing links to the word before. A guess comes first, because one is
   * shown only if a slip is likelier than not.
   */
  ANY_PHRASE(MatchKind.PHRASE, true),
  /** Composing below other matches, without such rows. */
  CORRECTED_PHRASE(MatchKind.PHRASE, false),
  /** The same below prefix matches, which show that the text needs no correction. */
  PHRASE(MatchKind.PHRASE, false);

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
    return kinds.contains(kind)
        && ((this != LATER_TYPO
                && this != CORRECTED_WORD
                && this != CORRECTED_ALTERNATIVE
                && this != RUNNER_UP
                && this != LOOSE)
            || kinds.contains(MatchKind.WORD));
  }

  /** Whether this stage runs only if the earlier ones found nothing. */
  public boolean isFallback() {
    return fallback;
  }

  /** Whether it searches for the corrected text. It is not needed if the typed one has a match. */
  public boolean isCorrected() {
    return this == CORRECTED_PREFIX
        || this == CORRECTED_WORD
        || this == CORRECTED_ALTERNATIVE
        || this == RUNNER_UP;
  }

  /** Whether it is fuzzy matching in the tail tier. It is not needed if the text has a match. */
  public boolean isInTail() {
    return this == TAIL_TYPO || this == TAIL_FAR_TYPO;
  }

  /** Whether it reads the shards under one prefix, even in a base that has a head tier. */
  public boolean readsShards() {
    return this == PREFIX || this == CORRECTED_PREFIX || isInTail();
  }

  /** Whether it allows the edits of {@link #FAR_TYPO}. */
  public boolean isFar() {
    return this == FAR_TYPO || this == TAIL_FAR_TYPO;
  }

  /** Whether it reads the tokens that the job gave each entry. */
  public boolean usesTokens() {
    return this == ALTERNATIVE || this == READING;
  }

  /** Whether each of its matches supposes a slip of its own. */
  public boolean isGuess() {
    return (kind == MatchKind.TYPO || kind == MatchKind.SOUND) && !isCorrected();
  }
}
