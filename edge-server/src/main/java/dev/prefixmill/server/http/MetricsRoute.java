package dev.prefixmill.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import dev.prefixmill.server.net.HttpListener;
import io.prometheus.metrics.core.metrics.CounterWithCallback;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.StatusCodes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** {@code /metrics}: the request counts, and figures that are read at each scrape. */
public final class MetricsRoute implements HttpHandler {
  private final PrometheusRegistry registry;
  private final PrometheusTextFormatWriter writer = PrometheusTextFormatWriter.create();

  private Map<String, MetricsRoute> sites = Map.of();

  private MetricsRoute(PrometheusRegistry registry) {
    this.registry = registry;
  }

  /** Registers the gauges of a backend, and returns the route that serves them. */
  public static MetricsRoute register(
      PrometheusRegistry registry, Backend backend, BooleanSupplier ready) {
    MetricsRoute route = new MetricsRoute(registry);
    route.addBackendMetrics(backend, ready);
    return route;
  }

  /**
   * The route that serves the metrics of several sites, each with its name as the label {@code
   * site}.
   */
  public static MetricsRoute ofSites(Map<String, MetricsRoute> sites) {
    MetricsRoute route = new MetricsRoute(new PrometheusRegistry());
    route.sites = sites;
    return route;
  }

  private void addBackendMetrics(Backend backend, BooleanSupplier ready) {
    gauge("ready", "1 when the server can answer.", () -> ready.getAsBoolean() ? 1 : 0);
    counter("failed_reloads_total", "Versions that were refused.", backend::failedReloads);
    GaugeWithCallback.builder()
        .name("prefixmill_layer_version")
        .help("1 for the version of each layer that is being served.")
        .labelNames("layer", "version")
        .callback(
            out -> backend.layers().forEach(it -> out.call(1, it.layer().toString(), it.version())))
        .register(registry);
    gauges(
        "layer_age_seconds",
        "Time since that version was built.",
        "layer",
        () ->
            backend.layers().stream()
                .collect(toMap(it -> it.layer().toString(), Backend.ServedLayer::ageSeconds)));
    backend.addMetrics(this);
  }

  public void addMetricsOf(ReplyCache replies) {
    counter("reply_cache_hits_total", "Lookups that the reply cache answered.", replies::hits);
    counter("reply_cache_misses_total", "Lookups that it did not have.", replies::misses);
  }

  public void addProcessMetrics(HttpListener listener) {
    gauge("connections", "Open connections on the public port.", listener::connections);
    counter(
        "evicted_connections_total",
        "Quiet connections closed at the connection limit.",
        listener::evictedConnections);
    counter(
        "malformed_requests_total",
        "Requests that were not valid HTTP, or too large.",
        listener::malformedRequests);
    Runtime jvm = Runtime.getRuntime();
    gauge("heap_used_bytes", "Java heap in use.", () -> jvm.totalMemory() - jvm.freeMemory());
  }

  @Override
  public void handleRequest(HttpServerExchange exchange) throws IOException {
    // The format wants all the samples of a metric together, after its two lines of comment.
    Map<String, Set<String>> families = new LinkedHashMap<>();
    addTo(families, "");
    for (Map.Entry<String, MetricsRoute> site : sites.entrySet()) {
      site.getValue().addTo(families, "site=\"" + site.getKey() + "\"");
    }
    String text = families.values().stream().flatMap(Set::stream).collect(joining("\n", "", "\n"));
    Responses.uncached(exchange, StatusCodes.OK, writer.getContentType(), text.getBytes(UTF_8));
  }

  private void addTo(Map<String, Set<String>> families, String label) throws IOException {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    writer.write(text, registry.scrape());
    Set<String> family = new LinkedHashSet<>();
    for (String line : text.toString(UTF_8).lines().toList()) {
      if (line.startsWith("# HELP ")) {
        family = families.computeIfAbsent(line, unused -> new LinkedHashSet<>());
      }
      int labels = line.indexOf('{') + 1;
      if (label.isEmpty() || line.startsWith("#")) {
        family.add(line);
      } else if (labels > 0) {
        family.add(line.substring(0, labels) + label + "," + line.substring(labels));
      } else {
        family.add(line.replaceFirst(" ", "{" + label + "} "));
      }
    }
  }

  /** One gauge with a series for each value of a label. */
  public void gauges(String name, String help, String label, Supplier<Map<String, Long>> values) {
    GaugeWithCallback.builder()
        .name("prefixmill_" + name)
        .help(help)
        .labelNames(label)
        .callback(out -> values.get().forEach((each, value) -> out.call(value.doubleValue(), each)))
        .register(registry);
  }

  public void gauge(String name, String help, LongSupplier value) {
    GaugeWithCallback.builder()
        .name("prefixmill_" + name)
        .help(help)
        .callback(out -> out.call((double) value.getAsLong()))
        .register(registry);
  }

  private void counter(String name, String help, LongSupplier value) {
    CounterWithCallback.builder()
        .name("prefixmill_" + name)
        .help(help)
        .callback(out -> out.call((double) value.getAsLong()))
        .register(registry);
  }
}
