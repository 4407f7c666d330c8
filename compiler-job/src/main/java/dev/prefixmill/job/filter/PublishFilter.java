package dev.prefixmill.job.filter;

import static org.apache.spark.sql.functions.col;

import org.apache.spark.sql.Column;

/** Picks the counted queries that may be shown, by their {@link Verdict}. */
public final class PublishFilter {
  private PublishFilter() {}

  /** Whether a row's verdict lets it into a shard. */
  public static Column isPublished() {
    return col("verdict").isin(Verdict.PUBLISHED.name(), Verdict.DEMOTED.name());
  }

  /** Whether a row is a query whose words may be shown, however few people searched for it. */
  public static Column isAllowed() {
    return isPublished().or(col("verdict").equalTo(Verdict.TOO_FEW_USERS.name()));
  }
}
