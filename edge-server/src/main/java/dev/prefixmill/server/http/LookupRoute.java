package dev.prefixmill.server.http;

import dev.prefixmill.suggest.query.LookupRequest;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A route that is answered from the index: reads the request, finds the answer and sends it. */
public final class LookupRoute implements HttpHandler {
  private static final String OPENSEARCH_TYPE = "application/x-suggestions+json; charset=utf-8";

  final Route route;
  private final Backend backend;
  private final CachePolicy caching;
  private final ReplyCache replies;
  private final RequestMetrics metrics;

  public LookupRoute(
      Route route,
      Backend backend,
      CachePolicy caching,
      ReplyCache replies,
      RequestMetrics metrics) {
    this.route = route;
    this.backend = backend;
    this.caching = caching;
    this.replies = replies;
    this.metrics = metrics;
  }

  @Override
  public void handleRequest(HttpServerExchange exchange) {
    queue(exchange, UnaryOperator.identity());
  }

  /** What sends the reply at once, or null if that is not in the cache. */
  @Nullable HttpHandler cached(HttpServerExchange exchange) {
    Reply reply = replies.get(route, exchange.getQueryString(), backend.versions());
    return reply == null ? null : same -> send(same, reply);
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
    Reply reply = new Reply(response, Etag.of(response.body), request.typed());
    replies.put(route, exchange.getQueryString(), reply);
    send(exchange, reply);
  }

  private void send(HttpServerExchange exchange, Reply reply) {
    LookupResponse response = reply.response();
    if (response.empty && route != Route.TRENDING) {
      metrics.countEmptyAnswer();
    }
    Responses.versions(exchange, response.versions);
    String type = route == Route.OPENSEARCH ? OPENSEARCH_TYPE : Responses.JSON;
    if (response.partial) {
      metrics.countPartialAnswer();
      Responses.partial(exchange, type, response.body);
    } else {
      Responses.tagged(
          exchange,
          type,
          response.body,
          reply.tag(),
          caching.header(reply.typed(), response.changesAt));
    }
  }
}
