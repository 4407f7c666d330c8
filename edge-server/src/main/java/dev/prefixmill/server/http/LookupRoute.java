package dev.prefixmill.server.http;

import dev.prefixmill.suggest.LookupRequest;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;

/** A route that is answered from the index: reads the request, finds the answer and sends it. */
public final class LookupRoute implements HttpHandler {
  private static final String OPENSEARCH_TYPE = "application/x-suggestions+json; charset=utf-8";

  private final Route route;
  private final Backend backend;
  private final CachePolicy caching;
  private final RequestMetrics metrics;

  public LookupRoute(Route route, Backend backend, CachePolicy caching, RequestMetrics metrics) {
    this.route = route;
    this.backend = backend;
    this.caching = caching;
    this.metrics = metrics;
  }

  @Override
  public void handleRequest(HttpServerExchange exchange) throws Exception {
    lookUp(exchange).handleRequest(exchange);
  }

  /** Runs the lookup now, and returns a handler that sends its reply. */
  HttpHandler lookUp(HttpServerExchange exchange) {
    LookupRequest request = read(exchange);
    LookupResponse response = backend.find(route, request);
    return same -> send(same, request, response);
  }

  private LookupRequest read(HttpServerExchange exchange) {
    QueryString query = QueryString.parse(exchange.getQueryString());
    String typed = route == Route.TRENDING ? "" : query.typed();
    return new LookupRequest(
        typed,
        query.limit(),
        query.kinds(),
        query.context(),
        route == Route.SUGGEST ? query.items() : 0);
  }

  private void send(HttpServerExchange exchange, LookupRequest request, LookupResponse response) {
    if (response.empty && route != Route.TRENDING) {
      metrics.countEmptyAnswer();
    }
    Responses.versions(exchange, response.versions);
    String type = route == Route.OPENSEARCH ? OPENSEARCH_TYPE : Responses.JSON;
    if (response.partial) {
      metrics.countPartialAnswer();
      Responses.partial(exchange, type, response.body);
    } else {
      Responses.tagged(exchange, type, response.body, caching.header(request.typed()));
    }
  }
}
