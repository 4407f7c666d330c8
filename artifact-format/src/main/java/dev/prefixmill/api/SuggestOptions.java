package dev.prefixmill.api;

import dev.prefixmill.error.Failure;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.MatchKind;
import java.util.EnumSet;
import java.util.Set;

/** How to answer. Immutable: each {@code with} method returns a changed copy. */
public final class SuggestOptions {
  /** Ten suggestions, every kind of match, no context and no highlights. */
  public static final SuggestOptions DEFAULTS =
      new SuggestOptions(LookupRequest.DEFAULT_LIMIT, MatchKind.ALL, "", false, 0);

  private final int limit;
  private final Set<MatchKind> kinds;
  private final String context;
  private final boolean highlights;
  private final int categories;

  private SuggestOptions(
      int limit, Set<MatchKind> kinds, String context, boolean highlights, int categories) {
    this.limit = limit;
    this.kinds = kinds;
    this.context = context;
    this.highlights = highlights;
    this.categories = categories;
    try {
      request("", 0);
    } catch (Failure e) {
      throw new IllegalArgumentException(e.getMessage());
    }
  }

  /**
   * Sets the most suggestions in a list.
   *
   * @throws IllegalArgumentException unless it is from 1 to 50
   */
  public SuggestOptions withLimit(int limit) {
    return new SuggestOptions(limit, kinds, context, highlights, categories);
  }

  /**
   * Allows only these kinds of match, and no composed suggestions unless {@link #withComposed}
   * follows. A kind that the base was compiled without is skipped.
   */
  public SuggestOptions withMatch(Match first, Match... others) {
    Set<MatchKind> chosen = EnumSet.of(first.kind());
    for (Match other : others) {
      chosen.add(other.kind());
    }
    return new SuggestOptions(limit, chosen, context, highlights, categories);
  }

  /** Sets whether suggestions may be put together from phrases, as they are by default. */
  public SuggestOptions withComposed(boolean composed) {
    Set<MatchKind> chosen = EnumSet.copyOf(kinds);
    if (composed) {
      chosen.add(MatchKind.PHRASE);
    } else {
      chosen.remove(MatchKind.PHRASE);
    }
    return new SuggestOptions(limit, chosen, context, highlights, categories);
  }

  /**
   * Ranks by the searches of a region or category. An unknown one, or "", gets the global answer.
   *
   * @throws IllegalArgumentException if it has more than 200 characters
   */
  public SuggestOptions withContext(String context) {
    return new SuggestOptions(limit, kinds, context, highlights, categories);
  }

  /** Has {@link Suggestion#highlights} filled in. */
  public SuggestOptions withHighlights() {
    return new SuggestOptions(limit, kinds, context, true, categories);
  }

  /**
   * Sets the most {@link Suggestion#categories} of each suggestion.
   *
   * @throws IllegalArgumentException unless it is from 0 to 3
   */
  public SuggestOptions withCategories(int categories) {
    return new SuggestOptions(limit, kinds, context, highlights, categories);
  }

  LookupRequest request(String typed, int items) {
    return new LookupRequest(typed, limit, kinds, context, items, categories);
  }

  boolean highlights() {
    return highlights;
  }
}
