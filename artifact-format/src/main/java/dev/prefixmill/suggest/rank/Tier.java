package dev.prefixmill.suggest.rank;

import dev.prefixmill.text.MatchKind;
import java.util.List;

/**
 * The order of a list. Every row of one tier stands above every row of the next, and a tier is
 * searched only while the list has room. Within a tier, {@link Candidate#BEST_FIRST} decides.
 */
public enum Tier {
  PREFIX(MatchKind.PREFIX),
  /** The typed words, anywhere in the query. */
  WORD(MatchKind.WORD),
  /** The same through other forms and the parts of words, and without small words. */
  FORM(MatchKind.WORD),
  /** Pinyin, kana or initials, against the way in which a query is read. */
  READING(MatchKind.WORD),
  /** The likely respellings of the text. */
  TYPO(MatchKind.TYPO),
  /** Less likely respellings of one word, anywhere in the query. */
  WORD_TYPO(MatchKind.TYPO),
  /** Respellings with two edits, or with one that usually misleads. */
  FAR_TYPO(MatchKind.TYPO),
  SOUND(MatchKind.SOUND),
  /** A long text by its two rarest words, when the rest is wrong in too many ways. */
  LOOSE(MatchKind.TYPO),
  COMPOSED(MatchKind.PHRASE);

  public static final List<Tier> ALL = List.of(values());

  private final MatchKind kind;

  Tier(MatchKind kind) {
    this.kind = kind;
  }

  public MatchKind kind() {
    return kind;
  }

  /**
   * The most characters of a text that it is tried for. The rarer guesses and composing cost more
   * with each word, and a longer text was pasted rather than typed.
   */
  public int longestText() {
    return compareTo(TYPO) > 0 ? 100 : Integer.MAX_VALUE;
  }

  /** Whether each of its rows supposes a slip. */
  public boolean isGuess() {
    return kind == MatchKind.TYPO || kind == MatchKind.SOUND;
  }
}
