package dev.prefixmill.server;

import dev.prefixmill.json.Json;
import dev.prefixmill.server.http.MetricsRoute;
import dev.prefixmill.server.http.RequestDispatcher;
import dev.prefixmill.server.http.RequestMetrics;
import dev.prefixmill.server.http.Responses;
import dev.prefixmill.server.http.Route;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.Headers;
import io.undertow.util.StatusCodes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that a server serves: one site at the root, or several, each under its name. */
final class Sites {
  final MetricsRoute metrics;
  private final Map<String, SiteRoutes> byName;
  private final @Nullable SiteRoutes only;

  Sites(Map<String, SiteRoutes> byName) {
    this.byName = byName;
    only = byName.get("");
    Map<String, MetricsRoute> each = new LinkedHashMap<>();
    byName.forEach((name, site) -> each.put(name, site.metrics));
    metrics = only != null ? only.metrics : MetricsRoute.ofSites(each);
  }

  /** One site that is ready is enough, or a damaged one would take the rest out of service. */
  @Nullable String whyNotReady() {
    String why = null;
    for (SiteRoutes site : byName.values()) {
      why = site.whyNotReady();
      if (why == null) {
        break;
      }
    }
    return why;
  }

  List<String> whatIsNotReady() {
    List<String> lines = new ArrayList<>();
    byName.forEach(
        (name, site) ->
            Stream.ofNullable(site.whyNotReady())
                .map(why -> "not ready: " + why)
                .forEach(SiteStore.logOf(name, lines::add)));
    return lines;
  }

  HttpHandler handler(
      boolean isPublic, boolean isAdmin, BooleanSupplier stopping, Consumer<String> log) {
    if (only != null) {
      return only.handler(isPublic, isAdmin, log);
    }
    Map<String, HttpHandler> byPath = new HashMap<>();
    byName.forEach(
        (name, site) ->
            byPath.put("/" + name, site.handler(isPublic, isAdmin, SiteStore.logOf(name, log))));
    Map<Route, HttpHandler> routes =
        SiteRoutes.checks(this::whyNotReady, this::describe, metrics, isAdmin);
    for (Route route : Route.values()) {
      routes.putIfAbsent(route, this::sendNoSuchSite);
    }
    HttpHandler root =
        new RequestDispatcher(
            routes, () -> null, RequestMetrics.register(new PrometheusRegistry()), stopping, log);
    return exchange -> {
      String path = exchange.getRequestPath();
      int slash = path.indexOf('/', 1);
      String start = slash < 0 ? "" : path.substring(0, slash);
      HttpHandler site = byPath.get(start);
      if (site == null) {
        root.handleRequest(exchange);
      } else {
        site.handleRequest(exchange.setResolvedPath(start).setRelativePath(path.substring(slash)));
      }
    };
  }

  void close() {
    byName.values().forEach(site -> site.backend.close());
  }

  private Map<String, Object> describe() {
    Map<String, Object> each = new LinkedHashMap<>();
    byName.forEach((name, site) -> each.put(name, site.describe()));
    String reason = whyNotReady();
    return Json.object("ready", reason == null, "reason", reason, "sites", each);
  }

  /** A site's page finds its files only from an address that ends in a slash. */
  private void sendNoSuchSite(HttpServerExchange exchange) {
    String name = exchange.getRequestPath().replaceFirst("^/", "");
    if (byName.containsKey(name)) {
      exchange
          .setStatusCode(StatusCodes.FOUND)
          .getResponseHeaders()
          .put(Headers.LOCATION, name + "/");
      exchange.endExchange();
    } else {
      Responses.error(
          exchange,
          StatusCodes.NOT_FOUND,
          "there is nothing at this path; each site's routes are under its name, as in /NAME/v1/suggest");
    }
  }
}
