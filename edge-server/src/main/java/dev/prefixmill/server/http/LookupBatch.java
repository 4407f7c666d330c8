package dev.prefixmill.server.http;

import io.undertow.server.HttpServerExchange;
import java.util.ArrayList;
import java.util.List;

/**
 * The lookups that one I/O thread has read in one pass over its sockets, which a backend gets
 * together. It never waits for more, so a lone request is answered at once.
 */
final class LookupBatch {
  private static final int MAX_SIZE = 64;
  private static final ThreadLocal<LookupBatch> OF_THREAD =
      ThreadLocal.withInitial(LookupBatch::new);
  private List<QueuedLookup> pending = new ArrayList<>();

  private LookupBatch() {}

  /** Takes over a request on its I/O thread. Such a thread serves one port, and so one backend. */
  static void add(HttpServerExchange exchange, QueuedLookup lookup, Backend backend) {
    exchange.dispatch(Runnable::run, () -> OF_THREAD.get().append(exchange, lookup, backend));
  }

  private void append(HttpServerExchange exchange, QueuedLookup lookup, Backend backend) {
    pending.add(lookup);
    if (pending.size() == MAX_SIZE) {
      run(backend);
    } else if (pending.size() == 1) {
      exchange.getIoThread().execute(() -> run(backend));
    }
  }

  private void run(Backend backend) {
    List<QueuedLookup> lookups = pending;
    pending = new ArrayList<>();
    backend.answer(lookups);
  }
}
