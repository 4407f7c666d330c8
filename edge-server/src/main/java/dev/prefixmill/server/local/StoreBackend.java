package dev.prefixmill.server.local;

import dev.prefixmill.server.http.Backend;
import dev.prefixmill.server.http.Backend.ServedLayer;
import dev.prefixmill.server.http.LookupWorkers;
import dev.prefixmill.server.http.MetricsRoute;
import dev.prefixmill.server.http.QueuedLookup;
import dev.prefixmill.server.http.Route;
import dev.prefixmill.server.mirror.StoreMirror;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.ShardRange;
import dev.prefixmill.store.Store;
import dev.prefixmill.suggest.live.LiveIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import io.undertow.server.HttpHandler;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers from a store, and swaps in each new version as it is published. */
public final class StoreBackend implements Backend {
  private static final Duration LOCAL_POLL = Duration.ofMillis(100);
  private static final Duration REMOTE_POLL = Duration.ofSeconds(1);

  /** A server with more stores than this polls each less often, down to once a second. */
  private static final int STORES_AT_FULL_RATE = 5;

  private final @Nullable StoreMirror mirror;
  private final @Nullable ShardRange shards;
  private final LiveIndex live;
  private final StoreHealth health;
  private final LocalLookup lookup;
  private final ColdLookups cold;

  private StoreBackend(
      LiveIndex live, @Nullable StoreMirror mirror, @Nullable ShardRange shards, ColdLookups cold) {
    this.cold = cold;
    this.live = live;
    this.mirror = mirror;
    this.shards = shards;
    this.health = new StoreHealth(live, mirror, shards);
    this.lookup = new LocalLookup(live);
  }

  /**
   * Loads what the store has, and follows it until closed. The backend starts and closes the
   * mirror.
   */
  public static StoreBackend open(
      Store store,
      @Nullable StoreMirror mirror,
      ColdLookups cold,
      int stores,
      Consumer<String> log) {
    StoreBackend backend =
        new StoreBackend(new LiveIndex(store, log), mirror, store.heldShards(), cold);
    Duration poll = LOCAL_POLL.multipliedBy(1 + (stores - 1) / STORES_AT_FULL_RATE);
    backend.load(
        store.storage().isRemote() || poll.compareTo(REMOTE_POLL) > 0 ? REMOTE_POLL : poll, log);
    return backend;
  }

  private void load(Duration poll, Consumer<String> log) {
    if (mirror != null) {
      mirror.start(live::refresh);
    }
    live.refresh();
    live.follow(poll);
    Manifest base = live.status().base();
    if (shards != null && base != null && shards.of(base).isEmpty()) {
      log.accept(
          "--shards %s holds none of the base's %d shards, which are numbered from 0; lower it, or compile with more --shards"
              .formatted(shards, base.shards().size()));
    }
    if (health.whyNotReady() == null) {
      // Loads the folding's tables and the lookup's classes before a client has to wait for them.
      lookup.find(Route.SUGGEST, LookupRequest.of("wärm üpp"));
    }
  }

  @Override
  public void answer(List<QueuedLookup> batch) {
    LookupWorkers workers = workers();
    if (workers != null) {
      batch.forEach(each -> workers.answer(each, () -> lookup.find(each.route, each.request)));
      return;
    }
    // A write between two lookups would leave the processor's caches cold for the second.
    batch.forEach(each -> each.resolve(() -> lookup.find(each.route, each.request)));
    QueuedLookup.sendAll(batch);
  }

  @Override
  public @Nullable LookupWorkers workers() {
    return cold.workersIfNeeded();
  }

  /**
   * Only a shard server has these routes, because a server with every shard may face the public.
   */
  @Override
  public Map<Route, HttpHandler> internalRoutes() {
    if (shards == null) {
      return Map.of();
    }
    ShardServerRoutes routes = new ShardServerRoutes(lookup, health, shards);
    return Map.of(Route.PART, routes::sendStatus, Route.CANDIDATES, routes::sendCandidates);
  }

  @Override
  public @Nullable String whyNotReady() {
    return health.whyNotReady();
  }

  @Override
  public List<ServedLayer> layers() {
    return health.layers();
  }

  @Override
  public @Nullable String versions() {
    return live.versions(System.currentTimeMillis());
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
    metrics.gauges(
        "layer_stale",
        "1 for as long as the store's live version of a layer cannot be applied.",
        "layer",
        () ->
            Stream.of(Layer.values())
                .collect(
                    Collectors.toMap(Layer::toString, layer -> health.isStale(layer) ? 1L : 0L)));
    StoreMirror hosted = mirror;
    if (hosted != null) {
      metrics.gauge(
          "mirror_ok",
          "1 when the last poll of each hosted layer succeeded.",
          () -> hosted.isReachable() ? 1 : 0);
      metrics.gauges(
          "pointer_age_seconds",
          "How long ago the store's host itself, and not a cache, last gave a layer's pointer.",
          "layer",
          hosted::pointerAges);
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
