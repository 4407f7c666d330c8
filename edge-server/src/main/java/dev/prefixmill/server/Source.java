package dev.prefixmill.server;

import dev.prefixmill.store.Layer;
import dev.prefixmill.suggest.LookupRequest;
import io.undertow.server.HttpHandler;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where a server's answers come from, and how that is going: a store, or parts. */
interface Source extends AutoCloseable {
  /** A layer that is being served. */
  record Served(Layer layer, String version, Instant createdAt) {
    long ageSeconds() {
      return Math.max(0, Duration.between(createdAt, Instant.now()).toSeconds());
    }
  }

  /** Throws a Failure if it is not ready. */
  Found find(Route route, LookupRequest request);

  /** Where {@link #find} must run, or null if it never waits and may run on an I/O thread. */
  @Nullable Workers workers();

  /** Routes for a router to call. */
  Map<Route, HttpHandler> internalRoutes();

  /** Null when it can answer. */
  @Nullable String whyNotReady();

  List<Served> layers();

  long failedReloads();

  /** The body of {@code /v1/status}. */
  Map<String, Object> describe();

  /** Adds the figures that only this kind of source has. */
  void addMetrics(MetricsRoute metrics);

  @Override
  void close();
}
