package dev.prefixmill.suggest.query;

import dev.prefixmill.error.Failure;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.SurfaceForm;
import java.util.Set;

/**
 * The parameters of a lookup. Creating one that exceeds the limits throws a usage {@link Failure}.
 *
 * @param context the context's name as the caller gave it, or "" for none
 * @param items how many items of the catalogue to list as well
 * @param categories how many categories to list with each suggestion, at most
 */
public record LookupRequest(
    String typed, int limit, Set<MatchKind> kinds, String context, int items, int categories) {
  public static final int DEFAULT_LIMIT = 10;
  public static final int MAX_LIMIT = 50;
  public static final int MAX_ITEMS = 10;
  public static final int MAX_CATEGORIES = 3;

  public LookupRequest {
    if (limit < 1 || limit > MAX_LIMIT) {
      throw Failure.usage("the limit is " + limit + "; give a number from 1 to " + MAX_LIMIT);
    }
    if (items < 0 || items > MAX_ITEMS) {
      throw Failure.usage(items + " items were asked for; give a number from 0 to " + MAX_ITEMS);
    }
    if (categories < 0 || categories > MAX_CATEGORIES) {
      throw Failure.usage(
          categories + " categories were asked for; give a number from 0 to " + MAX_CATEGORIES);
    }
    checkLength("typed text", typed);
    checkLength("context", context);
  }

  /** A request for no items and no categories. */
  public LookupRequest(String typed, int limit, Set<MatchKind> kinds, String context) {
    this(typed, limit, kinds, context, 0, 0);
  }

  /** A request with every default. */
  public static LookupRequest of(String typed) {
    return new LookupRequest(typed, DEFAULT_LIMIT, MatchKind.ALL, "");
  }

  private static void checkLength(String what, String text) {
    if (text.length() > SurfaceForm.MAX_CHARACTERS
        && text.codePointCount(0, text.length()) > SurfaceForm.MAX_CHARACTERS) {
      throw Failure.usage(
          "the "
              + what
              + " is too long; give at most "
              + SurfaceForm.MAX_CHARACTERS
              + " characters");
    }
  }
}
