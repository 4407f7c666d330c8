package dev.prefixmill.server.local;

import dev.prefixmill.json.Json;
import dev.prefixmill.server.http.Backend.ServedLayer;
import dev.prefixmill.server.mirror.StoreMirror;
import dev.prefixmill.store.Context;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.store.ShardRange;
import dev.prefixmill.suggest.live.IndexStatus;
import dev.prefixmill.suggest.live.LiveIndex;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The health of a {@link StoreBackend}, as {@code /readyz}, {@code /v1/status} and the metrics
 * report it.
 */
final class StoreHealth {
  private final LiveIndex live;
  private final @Nullable StoreMirror mirror;
  private final @Nullable ShardRange shards;

  StoreHealth(LiveIndex live, @Nullable StoreMirror mirror, @Nullable ShardRange shards) {
    this.live = live;
    this.mirror = mirror;
    this.shards = shards;
  }

  /** Returns null when the server should be sent requests. */
  @Nullable String whyNotReady() {
    return whyNotReady(live.status());
  }

  long failedReloads() {
    return live.status().failedReloads() + (mirror == null ? 0 : mirror.refusals());
  }

  /** Whether the store's live version of a layer is not the one being served, or is not known. */
  boolean isStale(Layer layer) {
    return live.status().refusals().containsKey(layer)
        || (mirror != null && mirror.isBehind(layer));
  }

  List<ServedLayer> layers() {
    return layers(live.status());
  }

  /** The body of {@code /v1/status}. */
  Map<String, Object> describe() {
    IndexStatus status = live.status();
    String reason = whyNotReady(status);
    Map<String, Object> body = Json.object("ready", reason == null, "reason", reason);
    for (Layer layer : Layer.values()) {
      body.put(layer.toString(), null);
    }
    for (ServedLayer served : layers(status)) {
      Map<String, Object> fields = Json.object("version", served.version());
      fields.put("createdAt", served.createdAt());
      fields.put("ageSeconds", served.ageSeconds());
      fields.putAll(
          switch (served.layer()) {
            case BASE -> details(status.base());
            case OVERLAY -> details(status.overlay());
            case RULES -> details(status.rules());
          });
      body.put(served.layer().toString(), fields);
    }
    Manifest base = status.base();
    body.put(
        "contexts",
        base == null ? List.of() : base.contexts().stream().skip(1).map(Context::name).toList());
    body.put("failedReloads", failedReloads());
    body.put("problems", problems(status));
    if (mirror != null) {
      body.put("pointerAgeSeconds", mirror.pointerAges());
    }
    if (shards != null) {
      List<ShardFile> held = base == null ? List.of() : shards.of(base);
      long bytes = held.stream().mapToLong(ShardFile::bytes).sum();
      body.put("part", Json.object("range", shards, "shards", held.size(), "bytes", bytes));
    }
    return body;
  }

  private List<String> problems(IndexStatus status) {
    List<String> problems = new ArrayList<>(status.refusals().values());
    if (mirror != null) {
      problems.addAll(mirror.problems());
    }
    return problems;
  }

  private @Nullable String whyNotReady(IndexStatus status) {
    if (status.ready() || mirror == null) {
      return status.whyNotReady();
    }
    // The index would blame the empty cache, but the mirror knows what is wrong at the host.
    return mirror.problems().stream()
        .findFirst()
        .orElse(
            status
                .refusals()
                .getOrDefault(Layer.BASE, "the store is being downloaded from " + mirror.url()));
  }

  private static List<ServedLayer> layers(IndexStatus status) {
    List<ServedLayer> layers = new ArrayList<>();
    for (Manifest manifest : new Manifest[] {status.base(), status.overlay()}) {
      if (manifest != null) {
        layers.add(new ServedLayer(manifest.layer(), manifest.version(), manifest.createdAt()));
      }
    }
    Rules rules = status.rules();
    if (rules != null && rules.version() != null && rules.createdAt() != null) {
      layers.add(new ServedLayer(Layer.RULES, rules.version(), rules.createdAt()));
    }
    return layers;
  }

  private static Map<String, Object> details(@Nullable Manifest manifest) {
    if (manifest == null) {
      return Map.of();
    }
    Map<String, Object> fields = Json.object("queries", manifest.queries());
    fields.put("bytes", manifest.bytes());
    fields.put("shards", manifest.shards().size());
    fields.put("items", manifest.supplement().itemCount());
    if (manifest.layer() == Layer.OVERLAY) {
      fields.put("expiresAt", manifest.expiresAt());
      fields.put("expired", manifest.isExpired(System.currentTimeMillis()));
    }
    return fields;
  }

  private static Map<String, Object> details(@Nullable Rules rules) {
    return rules == null
        ? Map.of()
        : Json.object("blocks", rules.blocked().size(), "pins", rules.pinned().size());
  }
}
