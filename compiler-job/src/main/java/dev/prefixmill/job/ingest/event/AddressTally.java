package dev.prefixmill.job.ingest.event;

import dev.prefixmill.job.ingest.value.Network;
import java.io.Serializable;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Notices when the addresses that were taken for people are really those of proxies. It keeps the
 * heavy hitters in a Misra-Gries summary, whose counts are lower bounds.
 */
final class AddressTally implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int COUNTERS = 64;
  private static final int FEW_ADDRESSES = 5;

  // A smaller log proves nothing.
  private static final int LEAST_ROWS = 100;
  private static final int LEAST_RELAYED_ROWS = 10;

  private final Map<Integer, Long> rowsByHash = new HashMap<>();
  private long rows;
  private long relayedRows;

  /** A row is relayed if its address said that it was passing on another's request. */
  void add(Network visitor, boolean relayed) {
    rows++;
    relayedRows += relayed ? 1 : 0;
    count(visitor.hashCode(), 1);
  }

  void addAll(AddressTally other) {
    rows += other.rows;
    relayedRows += other.relayedRows;
    other.rowsByHash.forEach(this::count);
  }

  /** It names no address, since one may be a person's. */
  Optional<String> warning() {
    long ofFew =
        rowsByHash.values().stream()
            .sorted(Comparator.reverseOrder())
            .limit(FEW_ADDRESSES)
            .mapToLong(n -> n)
            .sum();
    String sign =
        relayedRows >= LEAST_RELAYED_ROWS && 2 * relayedRows > rows
            ? "most searches come from addresses that forwarded them for others"
            : rows >= LEAST_ROWS && 2 * ofFew > rows
                ? "a few addresses made most of the searches"
                : null;
    return Optional.ofNullable(sign)
        .map(
            fact ->
                fact
                    + ", and each address counts as one person; if they are your CDN or load balancer, log X-Forwarded-For and name them with --trusted-proxy.");
  }

  private void count(int hash, long more) {
    rowsByHash.merge(hash, more, Long::sum);
    if (rowsByHash.size() > COUNTERS) {
      long least = Collections.min(rowsByHash.values());
      rowsByHash.replaceAll((unused, count) -> count - least);
      rowsByHash.values().removeIf(count -> count == 0);
    }
  }
}
