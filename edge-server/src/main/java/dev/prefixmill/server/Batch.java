package dev.prefixmill.server;

import io.undertow.server.Connectors;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * The lookups that one I/O thread has read in one round of its sockets. It runs them all and then
 * writes their replies, because a write in between leaves the processor's caches cold for the next.
 * It never waits for more, so a lone request is answered at once.
 */
final class Batch {
  private static final int MOST = 64;
  private static final ThreadLocal<Batch> OF_THREAD = ThreadLocal.withInitial(Batch::new);

  private record Waiting(HttpServerExchange exchange, Supplier<HttpHandler> lookup) {}

  private List<Waiting> waiting = new ArrayList<>();

  private Batch() {}

  /**
   * Takes over a request on its I/O thread.
   *
   * @param lookup gives what sends the reply, and does not throw
   */
  static void add(HttpServerExchange exchange, Supplier<HttpHandler> lookup) {
    exchange.dispatch(Runnable::run, () -> OF_THREAD.get().add(new Waiting(exchange, lookup)));
  }

  private void add(Waiting request) {
    waiting.add(request);
    if (waiting.size() == MOST) {
      run();
    } else if (waiting.size() == 1) {
      request.exchange.getIoThread().execute(this::run);
    }
  }

  private void run() {
    List<Waiting> requests = waiting;
    waiting = new ArrayList<>();
    HttpHandler[] replies = new HttpHandler[requests.size()];
    for (int i = 0; i < replies.length; i++) {
      replies[i] = requests.get(i).lookup.get();
    }
    for (int i = 0; i < replies.length; i++) {
      Connectors.executeRootHandler(replies[i], requests.get(i).exchange);
    }
  }
}
