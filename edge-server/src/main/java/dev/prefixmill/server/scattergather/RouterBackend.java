package dev.prefixmill.server.scattergather;

import dev.prefixmill.json.Json;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.server.http.Backend;
import dev.prefixmill.server.http.LookupWorkers;
import dev.prefixmill.server.http.MetricsRoute;
import dev.prefixmill.server.http.QueuedLookup;
import dev.prefixmill.server.http.Route;
import dev.prefixmill.store.Layer;
import io.undertow.server.HttpHandler;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers each lookup through a {@link Forwarder}, from servers that each hold some shards. */
public final class RouterBackend implements Backend {
  /** This also bounds the requests that are in flight to any one shard server. */
  private static final int THREADS = 64;

  private static final int MAX_QUEUED_LOOKUPS = 2048;

  private final ShardCluster cluster;
  private final LookupWorkers workers;
  private final Forwarder forwarder;

  private RouterBackend(ShardCluster cluster, LookupWorkers workers) {
    this.cluster = cluster;
    this.workers = workers;
    forwarder = new Forwarder(cluster, workers);
  }

  /** Starts to probe the cluster's servers. Closing the backend closes the cluster. */
  public static RouterBackend open(ShardCluster cluster) {
    cluster.start();
    return new RouterBackend(cluster, LookupWorkers.start(THREADS, MAX_QUEUED_LOOKUPS));
  }

  @Override
  public void answer(List<QueuedLookup> batch) {
    forwarder.answer(batch);
  }

  @Override
  public LookupWorkers workers() {
    return workers;
  }

  @Override
  public Map<Route, HttpHandler> internalRoutes() {
    return Map.of();
  }

  /**
   * A router is ready while any shard server is up. Otherwise the loss of one would take every
   * router out of service at once.
   */
  @Override
  public @Nullable String whyNotReady() {
    return cluster.states().stream().anyMatch(ShardCluster.ServerState::isUp)
        ? null
        : cluster.faults().stream().findFirst().orElse("no part is answering");
  }

  @Override
  public List<ServedLayer> layers() {
    List<ServedLayer> layers = new ArrayList<>();
    for (Layer layer : Layer.values()) {
      oldest(layer)
          .map(status -> status.object(layer.toString()))
          .ifPresent(
              it -> layers.add(new ServedLayer(layer, it.string("version"), it.time("createdAt"))));
    }
    return layers;
  }

  /** A part may have taken a new block since it last answered. */
  @Override
  public @Nullable String versions() {
    return null;
  }

  /** A router loads no versions. Each shard server counts its own failures. */
  @Override
  public long failedReloads() {
    return 0;
  }

  @Override
  public Map<String, Object> describe() {
    String reason = whyNotReady();
    Map<String, Object> body = Json.object("ready", reason == null, "reason", reason);
    for (Layer layer : Layer.values()) {
      String name = layer.toString();
      body.put(name, oldest(layer).map(status -> status.object(name).toMap()).orElse(null));
    }
    body.put("contexts", oldest(Layer.BASE).map(it -> it.strings("contexts")).orElse(List.of()));
    body.put("failedReloads", failedReloads());
    body.put(
        "problems", Stream.concat(cluster.faults().stream(), cluster.gaps().stream()).toList());
    body.put("parts", cluster.states().stream().map(RouterBackend::describe).toList());
    return body;
  }

  private static Map<String, Object> describe(ShardCluster.ServerState server) {
    Map<String, Object> fields = Json.object("url", server.url(), "up", server.isUp());
    fields.put("versions", server.versions());
    fields.put("from", server.from());
    fields.put("to", server.to());
    return fields;
  }

  @Override
  public void addMetrics(MetricsRoute metrics) {
    metrics.gauge(
        "keys_covered",
        "1 when the parts that are up hold every key between them.",
        () -> cluster.gaps().isEmpty() ? 1 : 0);
    metrics.gauges(
        "part_up",
        "1 for each part that is answering.",
        "url",
        () ->
            cluster.states().stream()
                .collect(
                    Collectors.toMap(
                        ShardCluster.ServerState::url, server -> server.isUp() ? 1L : 0L)));
  }

  @Override
  public void close() {
    workers.close();
    cluster.close();
  }

  /**
   * Returns the status of the server with a layer's oldest version, so that an alert on age sees
   * the worst case.
   */
  private Optional<JsonObject> oldest(Layer layer) {
    String name = layer.toString();
    return cluster.states().stream()
        .filter(server -> server.isUp() && server.status().has(name))
        .map(ShardCluster.ServerState::status)
        .min(Comparator.comparing(status -> status.object(name).time("createdAt")));
  }
}
