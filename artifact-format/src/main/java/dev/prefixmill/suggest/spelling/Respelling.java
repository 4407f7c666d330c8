package dev.prefixmill.suggest.spelling;

import dev.prefixmill.suggest.rank.Above;
import org.jspecify.annotations.Nullable;

/**
 * What typed text may stand for.
 *
 * @param text folded, with a trailing space if one was typed
 * @param chance that someone who meant it typed the text; 1 in a base that cannot tell
 * @param leastShare the share of a list's traffic that a match must have, to be likelier than the
 *     typed text being meant
 */
public record Respelling(String text, double chance, double leastShare, Reach reach) {
  /** Whether another goes on from this one and is no likelier, so that it needs no search. */
  boolean findsAllOf(Respelling other) {
    return reach.isByPrefix()
        && other.text.startsWith(text)
        && other.chance <= chance
        && other.leastShare >= leastShare;
  }

  /** Where its matches are looked for. */
  public enum Reach {
    /** At the start of the queries in the head tier and the overlay. */
    HEAD,
    /** At the start of any query. */
    SHARDS,
    /** That, and by its words and their forms. */
    ANYWHERE,
    /** By its words and their forms alone. */
    FORMS,
    /** As one word of a query. */
    WORD,
    /** It is only some of the typed words, and each query that has them is weighed as a whole. */
    ANCHORS;

    public boolean isByPrefix() {
      return this == HEAD || this == SHARDS || this == ANYWHERE;
    }

    public boolean isByWords() {
      return this != HEAD && this != SHARDS;
    }

    /** Beyond the head, a search is worth its cost only if the typed text has no match. */
    public @Nullable Above onlyBelow() {
      return this == HEAD ? null : Above.NOTHING;
    }
  }
}
