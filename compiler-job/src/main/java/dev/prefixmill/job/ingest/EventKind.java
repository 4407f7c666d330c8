package dev.prefixmill.job.ingest;

/**
 * What an event records. Every kind gets the same votes and ageing, and is counted into a table of
 * its own. An event's {@code key} is a query and its {@code target} is empty, except where a kind
 * says otherwise.
 */
public enum EventKind {
  SEARCH(0, ""),
  /** A click on the item whose id is the key, after any search. */
  ITEM(1, "\t"),
  /** A click after a query, on the item whose id is the target. */
  CLICK(2, "\t\tc"),
  /**
   * A search in the category whose {@link CategoryNames#key} is the target. Its text is the name.
   */
  CATEGORY(3, "\t\tk"),
  /** The key is some words, and the target is what a user changed them into. */
  RETYPE(4, "\t\tr"),
  /** A suggestion that was picked. Its text is a {@link dev.prefixmill.job.ingest.event.Pick}. */
  PICK(5, "\t\tp"),
  /** A search that found nothing. */
  NO_RESULTS(6, "\t\tz");

  private static final EventKind[] ALL = values();

  private final int code;
  private final String tag;

  EventKind(int code, String tag) {
    this.code = code;
    this.tag = tag;
  }

  public static EventKind withCode(int code) {
    return ALL[code];
  }

  /** Stands for the kind in a row of events. */
  public int code() {
    return code;
  }

  /** Starts the text that a user is hashed with. Stored hashes depend on it. */
  public String tag() {
    return tag;
  }

  /** The text that a user is hashed with, which differs for each row of the counts. */
  String subject(String key, String target) {
    return this == SEARCH ? key : target.isEmpty() ? tag + key : tag + key + '\t' + target;
  }
}
