package dev.prefixmill.server;

import dev.prefixmill.server.mirror.Mirror;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.ShardRange;
import dev.prefixmill.store.Store;
import dev.prefixmill.suggest.LookupRequest;
import dev.prefixmill.suggest.live.LiveIndex;
import io.undertow.server.HttpHandler;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The source of {@code serve}: an index that follows a store. */
final class StoreSource implements Source {
  private static final Duration POLL = Duration.ofMillis(100);

  private final @Nullable Mirror mirror;
  private final @Nullable ShardRange shards;
  private final LiveIndex live;
  private final Health health;
  private final LocalAnswers answers;

  /** Loads what the store has. It starts and closes the mirror. */
  StoreSource(Store store, @Nullable Mirror mirror, Consumer<String> log) {
    this.mirror = mirror;
    shards = store.heldShards();
    live = new LiveIndex(store, log);
    health = new Health(live, mirror, shards);
    answers = new LocalAnswers(live);
    if (mirror != null) {
      mirror.start(live::refresh);
    }
    live.refresh();
    live.follow(POLL);
    Manifest base = live.status().base();
    if (shards != null && base != null && shards.of(base).isEmpty()) {
      log.accept(
          "--shards %s holds none of the base's %d shards, which are numbered from 0; lower it, or compile with more --shards"
              .formatted(shards, base.shards().size()));
    }
    if (health.whyNotReady() == null) {
      // Loads the folding's tables and the lookup's classes before a client has to wait for them.
      answers.find(Route.SUGGEST, LookupRequest.of("wärm üpp"));
    }
  }

  @Override
  public Found find(Route route, LookupRequest request) {
    return answers.find(route, request);
  }

  @Override
  public @Nullable Workers workers() {
    return null;
  }

  /** A full server may face the public, so only a part has them. */
  @Override
  public Map<Route, HttpHandler> internalRoutes() {
    if (shards == null) {
      return Map.of();
    }
    PartRoutes routes = new PartRoutes(answers, health, shards);
    return Map.of(Route.PART, routes::sendStatus, Route.CANDIDATES, routes::sendCandidates);
  }

  @Override
  public @Nullable String whyNotReady() {
    return health.whyNotReady();
  }

  @Override
  public List<Served> layers() {
    return health.layers();
  }

  @Override
  public long failedReloads() {
    return health.failedReloads();
  }

  @Override
  public Map<String, Object> describe() {
    return health.describe();
  }

  @Override
  public void addMetrics(MetricsRoute metrics) {
    Mirror hosted = mirror;
    if (hosted != null) {
      metrics.gauge(
          "mirror_ok",
          "1 when the last poll of each hosted layer succeeded.",
          () -> hosted.problems().isEmpty() ? 1 : 0);
    }
  }

  @Override
  public void close() {
    if (mirror != null) {
      mirror.close();
    }
    live.close();
  }
}
