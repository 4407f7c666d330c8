package dev.prefixmill.server;

import dev.prefixmill.suggest.LookupRequest;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;

/** A route that is answered from the index: reads the request, finds the answer and sends it. */
final class LookupRoute implements HttpHandler {
  private static final String OPENSEARCH_TYPE = "application/x-suggestions+json; charset=utf-8";

  private final Route route;
  private final Source source;
  private final CachePolicy caching;
  private final RequestMetrics metrics;

  LookupRoute(Route route, Source source, CachePolicy caching, RequestMetrics metrics) {
    this.route = route;
    this.source = source;
    this.caching = caching;
    this.metrics = metrics;
  }

  @Override
  public void handleRequest(HttpServerExchange exchange) throws Exception {
    lookUp(exchange).handleRequest(exchange);
  }

  /** Finds the answer, and returns what sends it. */
  HttpHandler lookUp(HttpServerExchange exchange) {
    LookupRequest request = read(exchange);
    Found found = source.find(route, request);
    return same -> send(same, request, found);
  }

  private LookupRequest read(HttpServerExchange exchange) {
    QueryString query = QueryString.parse(exchange.getQueryString());
    String typed = route == Route.TRENDING ? "" : query.typed();
    return new LookupRequest(typed, query.limit(), query.kinds(), query.context());
  }

  private void send(HttpServerExchange exchange, LookupRequest request, Found found) {
    if (found.empty && route != Route.TRENDING) {
      metrics.countEmptyAnswer();
    }
    Responses.versions(exchange, found.versions);
    String type = route == Route.OPENSEARCH ? OPENSEARCH_TYPE : Responses.JSON;
    if (found.partial) {
      metrics.countPartialAnswer();
      Responses.partial(exchange, type, found.body);
    } else {
      Responses.tagged(exchange, type, found.body, caching.header(request.typed()));
    }
  }
}
