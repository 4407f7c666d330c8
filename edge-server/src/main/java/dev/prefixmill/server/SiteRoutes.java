package dev.prefixmill.server;

import dev.prefixmill.server.http.Backend;
import dev.prefixmill.server.http.LookupRoute;
import dev.prefixmill.server.http.MetricsRoute;
import dev.prefixmill.server.http.PickRoute;
import dev.prefixmill.server.http.ReplyCache;
import dev.prefixmill.server.http.RequestDispatcher;
import dev.prefixmill.server.http.RequestMetrics;
import dev.prefixmill.server.http.Responses;
import dev.prefixmill.server.http.Route;
import dev.prefixmill.server.page.PageHandler;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.StatusCodes;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The routes of one backend, with a reply cache and metrics of their own. */
final class SiteRoutes {
  private static final String STOPPING = "the server is stopping";

  final Backend backend;
  final MetricsRoute metrics;
  private final BooleanSupplier stopping;
  private final RequestMetrics requests;
  private final Map<Route, HttpHandler> open = new EnumMap<>(Route.class);

  SiteRoutes(
      Backend backend,
      ServeOptions options,
      ReplyCache replies,
      PageHandler page,
      BooleanSupplier stopping) {
    this.backend = backend;
    this.stopping = stopping;
    PrometheusRegistry registry = new PrometheusRegistry();
    requests = RequestMetrics.register(registry);
    metrics = MetricsRoute.register(registry, backend, () -> whyNotReady() == null);
    metrics.addMetricsOf(replies);
    for (Route route : List.of(Route.SUGGEST, Route.OPENSEARCH, Route.TRENDING)) {
      open.put(route, new LookupRoute(route, backend, options.caching(), replies, requests));
    }
    open.putAll(backend.internalRoutes());
    open.put(Route.PICKED, new PickRoute(registry));
    open.put(Route.DESCRIPTION, options.description());
    open.put(Route.PAGE, page);
  }

  /** The handler of a port that has the public routes, the admin routes or both. */
  HttpHandler handler(boolean isPublic, boolean isAdmin, Consumer<String> log) {
    Map<Route, HttpHandler> routes = checks(this::whyNotReady, this::describe, metrics, isAdmin);
    if (!isPublic) {
      return new RequestDispatcher(routes, () -> null, requests, () -> false, log);
    }
    routes.putAll(open);
    return new RequestDispatcher(routes, backend::workers, requests, stopping, log);
  }

  /** The health checks, and on an admin port the status and the metrics too. */
  static Map<Route, HttpHandler> checks(
      Supplier<@Nullable String> whyNotReady,
      Supplier<Map<String, Object>> status,
      MetricsRoute metrics,
      boolean isAdmin) {
    Map<Route, HttpHandler> routes = new EnumMap<>(Route.class);
    routes.put(
        Route.HEALTH, exchange -> Responses.json(exchange, StatusCodes.OK, Map.of("alive", true)));
    routes.put(Route.READY, exchange -> sendReadiness(exchange, whyNotReady.get(), isAdmin));
    if (isAdmin) {
      routes.put(Route.STATUS, exchange -> Responses.json(exchange, StatusCodes.OK, status.get()));
      routes.put(Route.METRICS, metrics);
    }
    return routes;
  }

  @Nullable String whyNotReady() {
    return stopping.getAsBoolean() ? STOPPING : backend.whyNotReady();
  }

  Map<String, Object> describe() {
    Map<String, Object> status = backend.describe();
    if (stopping.getAsBoolean()) {
      status.put("ready", false);
      status.put("reason", STOPPING);
    }
    return status;
  }

  /** The reason may name a file, so only the admin port gives it. */
  private static void sendReadiness(
      HttpServerExchange exchange, @Nullable String whyNot, boolean isAdmin) {
    if (whyNot == null) {
      Responses.json(exchange, StatusCodes.OK, Map.of("ready", true));
    } else {
      Responses.error(
          exchange,
          StatusCodes.SERVICE_UNAVAILABLE,
          isAdmin ? whyNot : "not ready; the admin port says why");
    }
  }
}
