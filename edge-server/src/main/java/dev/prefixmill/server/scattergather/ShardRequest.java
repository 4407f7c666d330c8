package dev.prefixmill.server.scattergather;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.HttpsURLConnection;
import org.jspecify.annotations.Nullable;

/**
 * One request in flight to a shard server. Every {@link #start} must be followed by {@link #await},
 * which releases the connection.
 */
final class ShardRequest {
  private final CompletableFuture<ShardConnection> sent = new CompletableFuture<>();
  private final long deadline;
  private final boolean reused;

  private ShardRequest(long deadline, boolean reused) {
    this.deadline = deadline;
    this.reused = reused;
  }

  /**
   * Sends a request without blocking.
   *
   * @param pooled the connection to use, or null to open one. That happens on {@code connector},
   *     because a DNS lookup can block beyond any socket timeout
   */
  static ShardRequest start(
      URI address,
      String target,
      @Nullable ShardConnection pooled,
      Duration timeout,
      Executor connector) {
    ShardRequest request = new ShardRequest(System.nanoTime() + timeout.toNanos(), pooled != null);
    if (pooled != null) {
      request.send(pooled, target);
      return request;
    }
    try {
      connector.execute(() -> request.openAndSend(address, target));
    } catch (RejectedExecutionException e) {
      request.sent.completeExceptionally(stopping());
    }
    return request;
  }

  /** Whether it went over a pooled connection, which the other end may have closed meanwhile. */
  boolean isReused() {
    return reused;
  }

  /** Waits for the reply, and returns the connection to the pool. */
  ShardConnection.RawReply await(ConnectionPool pool) throws IOException {
    ShardConnection connection = connection();
    try {
      ShardConnection.RawReply response = connection.receive(deadline);
      pool.release(connection);
      return response;
    } catch (IOException e) {
      connection.close();
      throw e;
    }
  }

  private void openAndSend(URI address, String target) {
    try {
      send(
          ShardConnection.open(address, HttpsURLConnection::getDefaultSSLSocketFactory, deadline),
          target);
    } catch (IOException | RuntimeException e) {
      sent.completeExceptionally(e);
    }
  }

  private void send(ShardConnection connection, String target) {
    try {
      connection.send(target);
      if (!sent.complete(connection)) {
        connection.close();
      }
    } catch (IOException e) {
      connection.close();
      sent.completeExceptionally(e);
    }
  }

  private ShardConnection connection() throws IOException {
    try {
      return sent.get(deadline - System.nanoTime(), NANOSECONDS);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
    } catch (TimeoutException e) {
      return giveUp(new SocketTimeoutException());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return giveUp(stopping());
    }
  }

  /**
   * Throws {@code why}, unless the request was sent in the meantime. A connection that opens after
   * this is closed by {@link #send}.
   */
  private ShardConnection giveUp(IOException why) throws IOException {
    if (sent.completeExceptionally(why) || sent.isCompletedExceptionally()) {
      throw why;
    }
    return sent.join();
  }

  private static IOException stopping() {
    return new InterruptedIOException("the router is stopping");
  }
}
