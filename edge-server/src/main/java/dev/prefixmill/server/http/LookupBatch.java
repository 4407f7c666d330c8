package dev.prefixmill.server.http;

import io.undertow.server.HttpServerExchange;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The lookups that one I/O thread has read in one pass over its sockets, which a backend gets
 * together. It never waits for more, so a lone request is answered at once.
 */
final class LookupBatch {
  private static final int MAX_SIZE = 64;
  private static final ThreadLocal<LookupBatch> OF_THREAD =
      ThreadLocal.withInitial(LookupBatch::new);
  private Map<Backend, List<QueuedLookup>> pending = new HashMap<>();
  private int size;

  private LookupBatch() {}

  /** Takes over a request on its I/O thread. */
  static void add(HttpServerExchange exchange, QueuedLookup lookup, Backend backend) {
    exchange.dispatch(Runnable::run, () -> OF_THREAD.get().append(exchange, lookup, backend));
  }

  private void append(HttpServerExchange exchange, QueuedLookup lookup, Backend backend) {
    pending.computeIfAbsent(backend, unused -> new ArrayList<>()).add(lookup);
    if (++size == MAX_SIZE) {
      run();
    } else if (size == 1) {
      exchange.getIoThread().execute(this::run);
    }
  }

  private void run() {
    Map<Backend, List<QueuedLookup>> lookups = pending;
    pending = new HashMap<>();
    size = 0;
    lookups.forEach(Backend::answer);
  }
}
