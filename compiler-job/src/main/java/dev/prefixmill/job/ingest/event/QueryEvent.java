package dev.prefixmill.job.ingest.event;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One usable row of a log.
 *
 * @param text the query: cleaned, not empty, at most 200 characters
 * @param time epoch milliseconds, or {@link #NO_TIME}
 * @param user who searched, as logged; it is {@link #UNNAMED} if the log has users and this row has
 *     none, and null if the log has none; never to be published or printed
 * @param count how many searches the row stands for; 0 for a pick, and for a click whose search is
 *     another event
 * @param clicks how many of them led to a click, or {@link #UNKNOWN}
 * @param results how many results the search found, or {@link #UNKNOWN}
 * @param context the context's name: cleaned, not empty, at most 200 characters
 * @param item the id of what was clicked, or null
 * @param category where it was searched or clicked, or null
 * @param pick how the text was chosen from the suggestions, if the row is a pick
 */
public record QueryEvent(
    String text,
    long time,
    @Nullable String user,
    long count,
    long clicks,
    long results,
    @Nullable String context,
    @Nullable String item,
    @Nullable String category,
    @Nullable Pick pick)
    implements Serializable {
  public static final long NO_TIME = Long.MIN_VALUE;
  public static final long UNKNOWN = -1;
  public static final String UNNAMED = "";

  /** An event that names no item. */
  public QueryEvent(
      String text,
      long time,
      @Nullable String user,
      long count,
      long clicks,
      long results,
      @Nullable String context) {
    this(text, time, user, count, clicks, results, context, null, null, null);
  }

  /** The same search with one click. */
  QueryEvent clicked(long searches, @Nullable String clickedItem) {
    return new QueryEvent(
        text, time, user, searches, 1, results, context, clickedItem, category, null);
  }

  public boolean namesUser() {
    return user != null && !user.equals(UNNAMED);
  }
}
