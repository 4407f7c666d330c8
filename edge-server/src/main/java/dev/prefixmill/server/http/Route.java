package dev.prefixmill.server.http;

import java.util.Locale;

/**
 * The routes of a server. Metrics are labelled with these names in lower case, so the names must
 * not change. A client's own path is never a label, which keeps the number of series bounded.
 */
public enum Route {
  SUGGEST,
  OPENSEARCH,
  TRENDING,
  PICKED,
  PART,
  CANDIDATES,
  DESCRIPTION,
  HEALTH,
  READY,
  STATUS,
  METRICS,
  /** The page, its files, and every unknown path. */
  PAGE;

  /** Where a shard server gives a router its layers and contexts. */
  public static final String PART_PATH = "/internal/part";

  /** Where a shard server answers the lookups that a router forwards. */
  public static final String CANDIDATES_PATH = "/internal/candidates";

  static Route of(String path) {
    return switch (path) {
      case "/v1/suggest" -> SUGGEST;
      case "/v1/opensearch" -> OPENSEARCH;
      case "/v1/trending" -> TRENDING;
      case "/v1/picked" -> PICKED;
      case PART_PATH -> PART;
      case CANDIDATES_PATH -> CANDIDATES;
      case "/opensearch.xml" -> DESCRIPTION;
      case "/healthz" -> HEALTH;
      case "/readyz" -> READY;
      case "/v1/status" -> STATUS;
      case "/metrics" -> METRICS;
      default -> PAGE;
    };
  }

  /** Whether it is answered from the index. */
  boolean isLookup() {
    return this == SUGGEST || this == OPENSEARCH || this == TRENDING || this == CANDIDATES;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
