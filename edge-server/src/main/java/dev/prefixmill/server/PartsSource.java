package dev.prefixmill.server;

import dev.prefixmill.json.Json;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.server.spread.Gathering;
import dev.prefixmill.server.spread.Parts;
import dev.prefixmill.store.Layer;
import dev.prefixmill.suggest.JsonReplyWriter;
import dev.prefixmill.suggest.LookupRequest;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.RoutedLookup;
import io.undertow.server.HttpHandler;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The source of {@code route}: servers that each hold some shards. */
final class PartsSource implements Source {
  private static final int WAITING_LOOKUPS = 2048;

  private record Buffers(RoutedLookup lookup, JsonReplyWriter reply) {}

  private static final ThreadLocal<Buffers> BUFFERS =
      ThreadLocal.withInitial(() -> new Buffers(new RoutedLookup(), new JsonReplyWriter()));

  private final Parts parts;
  private final Workers workers = new Workers(Parts.LOOKUPS, WAITING_LOOKUPS);

  /** It starts and closes the parts. */
  PartsSource(Parts parts) {
    this.parts = parts;
    parts.start();
  }

  @Override
  public Found find(Route route, LookupRequest request) {
    Gathering gathering = new Gathering(parts, request);
    if (route == Route.TRENDING) {
      byte[] body = gathering.trending();
      return new Found(body, gathering.versions(), /* empty= */ false, /* partial= */ false);
    }
    Buffers buffers = BUFFERS.get();
    LookupResult answer = gathering.suggest(buffers.lookup);
    return Found.of(
        route, request, answer, buffers.reply, gathering.versions(), gathering.isPartial());
  }

  @Override
  public Workers workers() {
    return workers;
  }

  @Override
  public Map<Route, HttpHandler> internalRoutes() {
    return Map.of();
  }

  /** One part is enough: a lost part would otherwise take every router out of service at once. */
  @Override
  public @Nullable String whyNotReady() {
    return parts.states().stream().anyMatch(Parts.State::isUp)
        ? null
        : parts.faults().stream().findFirst().orElse("no part is answering");
  }

  @Override
  public List<Served> layers() {
    List<Served> layers = new ArrayList<>();
    for (Layer layer : Layer.values()) {
      oldest(layer)
          .map(status -> status.object(layer.toString()))
          .ifPresent(
              it -> layers.add(new Served(layer, it.string("version"), it.time("createdAt"))));
    }
    return layers;
  }

  /** A router loads nothing. Each part counts its own. */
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
    body.put("problems", Stream.concat(parts.faults().stream(), parts.gaps().stream()).toList());
    body.put("parts", parts.states().stream().map(PartsSource::describe).toList());
    return body;
  }

  private static Map<String, Object> describe(Parts.State part) {
    Map<String, Object> fields = Json.object("url", part.url(), "up", part.isUp());
    fields.put("versions", part.versions());
    fields.put("from", part.from());
    fields.put("to", part.to());
    return fields;
  }

  @Override
  public void addMetrics(MetricsRoute metrics) {
    metrics.gauge(
        "keys_covered",
        "1 when the parts that are up hold every key between them.",
        () -> parts.gaps().isEmpty() ? 1 : 0);
    metrics.gauges(
        "part_up",
        "1 for each part that is answering.",
        "url",
        () ->
            parts.states().stream()
                .collect(Collectors.toMap(Parts.State::url, part -> part.isUp() ? 1L : 0L)));
  }

  @Override
  public void close() {
    workers.close();
    parts.close();
  }

  /** The status of the part that is furthest behind in a layer, which is what an alert must see. */
  private Optional<JsonObject> oldest(Layer layer) {
    String name = layer.toString();
    return parts.states().stream()
        .filter(part -> part.isUp() && part.status().has(name))
        .map(Parts.State::status)
        .min(Comparator.comparing(status -> status.object(name).time("createdAt")));
  }
}
