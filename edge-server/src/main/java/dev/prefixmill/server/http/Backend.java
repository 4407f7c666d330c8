package dev.prefixmill.server.http;

import dev.prefixmill.store.Layer;
import io.undertow.server.HttpHandler;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Answers a server's lookups and reports its health. There is one for a local store, and one for a
 * cluster of shard servers.
 */
public interface Backend extends AutoCloseable {
  /** A layer that is being served. */
  record ServedLayer(Layer layer, String version, Instant createdAt) {
    public long ageSeconds() {
      return Math.max(0, Duration.between(createdAt, Instant.now()).toSeconds());
    }
  }

  /**
   * Sees to it that each lookup is resolved and sent. It runs on an I/O thread, and never waits.
   */
  void answer(List<QueuedLookup> batch);

  /** Where a lookup must run now, or null if it will not wait and may run on an I/O thread. */
  @Nullable LookupWorkers workers();

  /** The routes that this backend offers to a router, if any. */
  Map<Route, HttpHandler> internalRoutes();

  /** Returns null when the backend can answer. */
  @Nullable String whyNotReady();

  List<ServedLayer> layers();

  long failedReloads();

  /** Those that a {@link LookupResponse} would name now, or null if only a lookup can tell. */
  @Nullable String versions();

  /** The body of {@code /v1/status}. */
  Map<String, Object> describe();

  /** Adds the metrics that only this kind of backend has. */
  void addMetrics(MetricsRoute metrics);

  @Override
  void close();
}
