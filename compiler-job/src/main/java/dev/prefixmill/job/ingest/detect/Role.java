package dev.prefixmill.job.ingest.detect;

import dev.prefixmill.error.Failure;
import java.util.Locale;

/** What a column of a log holds. Only the query is required. */
public enum Role {
  QUERY,
  TIME,
  USER,
  COUNT,
  CLICKS,
  RESULTS,
  CONTEXT;

  /** The role that {@code --column} calls by this name. */
  public static Role named(String name) {
    for (Role role : values()) {
      if (role.name().equalsIgnoreCase(name.strip())) {
        return role;
      }
    }
    throw Failure.usage(
        "there is no column role '"
            + name
            + "'; use query, time, user, count, clicks, results or context");
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
