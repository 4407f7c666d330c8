package dev.prefixmill.server.http;

import io.undertow.server.Connectors;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * The lookups that one I/O thread has read in one pass over its sockets. It runs them all and then
 * writes their replies, because a write in between leaves the processor's caches cold for the next.
 * It never waits for more, so a lone request is answered at once.
 */
final class LookupBatch {
  private static final int MAX_SIZE = 64;
  private static final ThreadLocal<LookupBatch> OF_THREAD =
      ThreadLocal.withInitial(LookupBatch::new);

  private record PendingLookup(HttpServerExchange exchange, Supplier<HttpHandler> lookup) {}

  private List<PendingLookup> pending = new ArrayList<>();

  private LookupBatch() {}

  /**
   * Takes over a request on its I/O thread.
   *
   * @param lookup runs the lookup and returns the handler that sends its reply; it must not throw
   */
  static void add(HttpServerExchange exchange, Supplier<HttpHandler> lookup) {
    exchange.dispatch(
        Runnable::run, () -> OF_THREAD.get().add(new PendingLookup(exchange, lookup)));
  }

  private void add(PendingLookup request) {
    pending.add(request);
    if (pending.size() == MAX_SIZE) {
      run();
    } else if (pending.size() == 1) {
      request.exchange.getIoThread().execute(this::run);
    }
  }

  private void run() {
    List<PendingLookup> requests = pending;
    pending = new ArrayList<>();
    HttpHandler[] replies = new HttpHandler[requests.size()];
    for (int i = 0; i < replies.length; i++) {
      replies[i] = requests.get(i).lookup.get();
    }
    for (int i = 0; i < replies.length; i++) {
      Connectors.executeRootHandler(replies[i], requests.get(i).exchange);
    }
  }
}
