package dev.prefixmill.server.scattergather;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The idle connections to one shard server. The most recently used is taken first. */
final class ConnectionPool implements AutoCloseable {
  /** This is short because a firewall may drop an idle connection without telling either end. */
  private static final long MAX_IDLE_NANOS = TimeUnit.SECONDS.toNanos(5);

  private record IdleConnection(ShardConnection connection, long since) {}

  private final Deque<IdleConnection> idle = new ArrayDeque<>();
  private boolean closed;

  synchronized @Nullable ShardConnection take() {
    long now = System.nanoTime();
    while (!idle.isEmpty() && now - idle.getLast().since > MAX_IDLE_NANOS) {
      idle.removeLast().connection.close();
    }
    return idle.isEmpty() ? null : idle.removeFirst().connection;
  }

  /** Keeps a connection whose reply has been read, or closes it. */
  synchronized void release(ShardConnection connection) {
    if (closed || !connection.isReusable()) {
      connection.close();
    } else {
      idle.addFirst(new IdleConnection(connection, System.nanoTime()));
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    idle.forEach(each -> each.connection.close());
    idle.clear();
  }
}
