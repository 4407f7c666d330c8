package dev.prefixmill.job.filter;

/** What became of a query that was counted. The names are the values of the column. */
public enum Verdict {
  PUBLISHED,
  /** It is published with a fraction of its weight. */
  DEMOTED,
  TOO_FEW_USERS,
  BLOCKED,
  /** It is a scanner's probe or a template's placeholder. */
  JUNK,
  OFFENSIVE,
  /** It is no query, but counts the clicks on an item. */
  ITEM,

  /** It is no query, but counts what people clicked or retyped after one. */
  EVIDENCE,
  /** It is no query, but counts how often one was picked from the suggestions. */
  PICKS,
  /** It counts the searches for a text that found nothing. */
  NO_RESULTS;

  /** Whether its row counts a query, and not clicks or the like. */
  public boolean isQuery() {
    return compareTo(ITEM) < 0;
  }

  public boolean isPublished() {
    return this == PUBLISHED || this == DEMOTED;
  }
}
