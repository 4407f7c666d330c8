package dev.prefixmill.job.state;

import dev.prefixmill.job.ingest.EventKind;
import java.util.List;
import java.util.Locale;

/** The tables of the counts. docs/reference/counts.md describes their columns. */
public enum CountTable {
  SEARCHES,
  ITEMS,
  CLICKS,
  CATEGORIES,
  RETYPES,
  PICKS,
  NO_RESULTS,
  /** The events that the next compile must see again. */
  VOTES,
  /** The archived votes of every kind. */
  ARCHIVE,
  DORMANT_WORDS,
  DORMANT_PHRASES;

  /** The tables that stay as they are until the archive is written again. */
  public static final List<CountTable> OF_ARCHIVE =
      List.of(ARCHIVE, DORMANT_WORDS, DORMANT_PHRASES);

  public static CountTable of(EventKind kind) {
    return switch (kind) {
      case SEARCH -> SEARCHES;
      case ITEM -> ITEMS;
      case CLICK -> CLICKS;
      case CATEGORY -> CATEGORIES;
      case RETYPE -> RETYPES;
      case PICK -> PICKS;
      case NO_RESULTS -> NO_RESULTS;
    };
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /**
   * What its files' paths start with. Spark and Hive pass over a name that starts with an
   * underscore, and so read the whole folder as the searches alone.
   */
  String folder() {
    return this == SEARCHES ? "" : "_" + label() + "/";
  }
}
