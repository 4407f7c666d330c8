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
  OFFENSIVE;

  /** Whether the query's words may be shown, however few people searched for it. */
  public boolean isAllowed() {
    return isPublished() || this == TOO_FEW_USERS;
  }

  /** Whether lists would show a query with enough people, but for its words. */
  public boolean isBanned() {
    return this == BLOCKED || this == OFFENSIVE;
  }

  public boolean isPublished() {
    return this == PUBLISHED || this == DEMOTED;
  }
}
