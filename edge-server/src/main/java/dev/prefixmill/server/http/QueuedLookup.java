package dev.prefixmill.server.http;

import dev.prefixmill.suggest.query.LookupRequest;
import io.undertow.server.Connectors;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** A request that waits for its answer. One thread at a time has it, and it is sent only once. */
public final class QueuedLookup {
  public final Route route;
  public final LookupRequest request;
  private final HttpServerExchange exchange;
  private final LookupRoute sender;
  private final UnaryOperator<HttpHandler> framing;
  private HttpHandler reply = Responses::refuseAsBusy;
  private boolean sent;

  /** The framing wraps a handler in what every reply needs. */
  QueuedLookup(
      HttpServerExchange exchange, LookupRoute sender, UnaryOperator<HttpHandler> framing) {
    this.route = sender.route;
    this.request = sender.read(exchange);
    this.exchange = exchange;
    this.sender = sender;
    this.framing = framing;
  }

  /** Finds the answer now. An exception is kept for the reply, so that other lookups still run. */
  public void resolve(Supplier<LookupResponse> finder) {
    try {
      LookupResponse response = finder.get();
      reply = same -> sender.send(same, request, response);
    } catch (RuntimeException | Error fault) {
      reply =
          same -> {
            throw fault;
          };
    }
  }

  /** Sends the replies of lookups that came in one batch. One that was not resolved gets a 503. */
  public static void sendAll(List<QueuedLookup> lookups) {
    if (lookups.isEmpty()) {
      return;
    }
    if (lookups.get(0).exchange.isInIoThread()) {
      lookups.forEach(QueuedLookup::send);
      return;
    }
    try {
      lookups.get(0).exchange.getIoThread().execute(() -> lookups.forEach(QueuedLookup::send));
    } catch (RejectedExecutionException closing) {
      // Every connection is being closed anyway.
    }
  }

  private void send() {
    if (!sent) {
      sent = true;
      Connectors.executeRootHandler(framing.apply(reply), exchange);
    }
  }
}
