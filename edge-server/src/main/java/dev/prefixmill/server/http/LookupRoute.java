package dev.prefixmill.server.http;

import dev.prefixmill.suggest.query.LookupRequest;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import java.util.function.UnaryOperator;

/** A route that is answered from the index: reads the request, finds the answer and sends it. */
public final class LookupRoute implements HttpHandler {
  private static final String OPENSEARCH_TYPE = "application/x-suggestions+json; charset=utf-8";

  final Route route;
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
  public void handleRequest(HttpServerExchange exchange) {
    queue(exchange, UnaryOperator.identity());
  }

  /** Hands a request to the backend, or throws a Failure if it is malformed. */
  void queue(HttpServerExchange exchange, UnaryOperator<HttpHandler> framing) {
    LookupBatch.add(exchange, new QueuedLookup(exchange, this, framing), backend);
  }

  LookupRequest read(HttpServerExchange exchange) {
    QueryString query = QueryString.parse(exchange.getQueryString());
    String typed = route == Route.TRENDING ? "" : query.typed();
    return new LookupRequest(
        typed,
        query.limit(),
        query.kinds(),
        query.context(),
        route == Route.SUGGEST ? query.items() : 0,
        route == Route.SUGGEST ? query.categories() : 0);
  }

  void send(HttpServerExchange exchange, LookupRequest request, LookupResponse response) {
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
