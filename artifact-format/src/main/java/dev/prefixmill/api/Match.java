package dev.prefixmill.api;

import dev.prefixmill.text.MatchKind;

/** The ways in which typed text can match a query, in the order in which they fill a list. */
public enum Match {
  /** The query starts with the typed text. */
  PREFIX,
  /** Every typed word is a word of the query; the last may be unfinished. */
  WORD,
  /** The query starts with the typed text, but for one or two edits. */
  TYPO,
  /** The query sounds like the typed text. */
  SOUND;

  static Match of(MatchKind kind) {
    return switch (kind) {
      case PREFIX, PHRASE -> PREFIX;
      case WORD -> WORD;
      case TYPO -> TYPO;
      case SOUND -> SOUND;
    };
  }

  MatchKind kind() {
    return MatchKind.valueOf(name());
  }
}
