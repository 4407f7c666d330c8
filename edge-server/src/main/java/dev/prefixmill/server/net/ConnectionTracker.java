package dev.prefixmill.server.net;

import java.time.Duration;
import java.util.Comparator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import org.xnio.ChannelListener;
import org.xnio.ChannelListeners;
import org.xnio.StreamConnection;

/**
 * Tracks the open connections of one listener, and closes those that are idle or over the limit.
 */
final class ConnectionTracker {
  private record IdleClient(ClientConnection client, long nanos) {}

  private final Set<ClientConnection> open = ConcurrentHashMap.newKeySet();
  private final LongAdder evicted = new LongAdder();
  private final LongAdder malformed = new LongAdder();
  private final int limit;

  ConnectionTracker(int limit) {
    this.limit = limit;
  }

  /** Starts to watch a new connection and hands it to {@code http}. */
  void admit(StreamConnection connection, ChannelListener<StreamConnection> http) {
    if (open.size() >= limit) {
      evictIdlest();
    }
    ClientConnection client = ClientConnection.observe(connection, malformed::increment);
    open.add(client);
    http.handleEvent(connection);
    // A connection has one close listener, and Undertow has just set its own.
    ChannelListener<? super StreamConnection> undertowListener = connection.getCloseListener();
    connection.setCloseListener(
        closed -> {
          open.remove(client);
          ChannelListeners.invokeChannelListener(closed, undertowListener);
        });
    if (!connection.isOpen()) {
      open.remove(client);
    }
  }

  /**
   * Closes the tenth of the connections that have been idle longest. Refusing new connections
   * instead would let idle sockets lock everyone out, and closing only one would cost a sort for
   * each new connection.
   */
  private synchronized void evictIdlest() {
    if (open.size() < limit) {
      return;
    }
    long now = System.nanoTime();
    open.stream()
        .map(client -> new IdleClient(client, now - client.progressNanos()))
        .sorted(Comparator.comparingLong(IdleClient::nanos).reversed())
        .limit(Math.max(1, limit / 10))
        .forEach(
            idle -> {
              evicted.increment();
              close(idle.client());
            });
  }

  /**
   * Closes the connections that have made no progress for this long, except those with an
   * unfinished request if {@code spareRequests} is set.
   */
  void closeIdle(Duration idle, boolean spareRequests) {
    long now = System.nanoTime();
    for (ClientConnection client : open) {
      if (now - client.progressNanos() >= idle.toNanos()
          && !(spareRequests && client.isMidRequest())) {
        close(client);
      }
    }
  }

  private void close(ClientConnection client) {
    open.remove(client);
    client.close();
  }

  int count() {
    return open.size();
  }

  long evicted() {
    return evicted.sum();
  }

  long malformed() {
    return malformed.sum();
  }
}
