package dev.prefixmill.job.trend;

import dev.prefixmill.job.ingest.detect.ReadOptions;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a round of {@code trend} reads, and how long its overlay lives. Loads without Spark.
 *
 * @param asOf when the window ends; null for the moment that the round starts
 * @param force whether to replace an overlay whose window ends later
 */
public record TrendOptions(
    List<String> logs,
    ReadOptions reading,
    Duration window,
    @Nullable Instant asOf,
    Duration ttl,
    boolean force) {
  public static final Duration DEFAULT_WINDOW = Duration.ofMinutes(5);
  public static final Duration DEFAULT_TTL = Duration.ofMinutes(15);
}
