package dev.prefixmill.job.ingest.detect;

import dev.prefixmill.error.Failure;
import java.util.EnumSet;
import java.util.Locale;

/** What a column of a log holds. Only the query is required. */
public enum Role {
  QUERY,
  TIME,
  USER,
  COUNT,
  CLICKS,
  RESULTS,
  CONTEXT,
  /** The id of the item that was clicked. */
  ITEM,
  /** The number of the page of results, or of its first result. */
  PAGE,
  // Only a log of User Behavior Insights has these two, which tie a click to its search.
  QUERY_ID,
  ACTION,

  // Only a catalogue has the last three. Its title is its QUERY, its id its ITEM and its weight its
  // COUNT.
  URL,
  IMAGE,
  /** A part number or a barcode besides the id. There may be several. */
  CODE;

  /** The role that {@code --column} calls by this name. */
  public static Role named(String name) {
    for (Role role : EnumSet.range(QUERY, ITEM)) {
      if (role.name().equalsIgnoreCase(name.strip())) {
        return role;
      }
    }
    throw Failure.usage(
        "there is no column role '"
            + name
            + "'; use query, time, user, count, clicks, results, context or item");
  }

  /** What a catalogue calls this role. */
  String inCatalog() {
    return switch (this) {
      case QUERY -> "title";
      case ITEM -> "id";
      case COUNT -> "weight";
      default -> toString();
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
