package dev.prefixmill.server.net;

import dev.prefixmill.error.Failure;
import io.undertow.UndertowOptions;
import io.undertow.server.DefaultByteBufferPool;
import io.undertow.server.HttpHandler;
import io.undertow.server.protocol.http.HttpOpenListener;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.xnio.IoUtils;
import org.xnio.OptionMap;
import org.xnio.Options;
import org.xnio.StreamConnection;
import org.xnio.Xnio;
import org.xnio.XnioWorker;
import org.xnio.channels.AcceptingChannel;

/**
 * A listening HTTP port with its own I/O threads. It is put together from Undertow's parts because
 * Undertow's builder can neither count connections nor stop accepting while it finishes requests.
 */
public final class HttpListener implements AutoCloseable {
  /** While draining, an idle connection gets this long to send one last request. */
  private static final Duration DRAIN_IDLE_TIMEOUT = Duration.ofMillis(500);

  private static final int BUFFER_BYTES = 16 * 1024;

  private final String host;
  private final ConnectionLimits limits;
  private final ConnectionTracker connections;
  private final XnioWorker worker;
  private final HttpOpenListener http;
  private final AcceptingChannel<StreamConnection> socket;
  private final int port;

  private HttpListener(
      String host,
      int port,
      ConnectionLimits limits,
      XnioWorker worker,
      HttpOpenListener http,
      AcceptingChannel<StreamConnection> socket,
      ConnectionTracker connections) {
    this.host = host;
    this.port = port;
    this.limits = limits;
    this.worker = worker;
    this.http = http;
    this.socket = socket;
    this.connections = connections;
  }

  /**
   * Binds the port. Connections wait until {@link #serve}.
   *
   * @param option the command-line option that chose the port, for errors
   */
  public static HttpListener bind(
      String host, int port, String option, int threads, ConnectionLimits limits) {
    LibraryLogs.silence();
    InetSocketAddress address = address(host, port, option);
    ConnectionTracker connections = new ConnectionTracker(limits.connections());
    XnioWorker worker = worker(threads);
    HttpOpenListener http =
        new HttpOpenListener(
            new DefaultByteBufferPool(true, BUFFER_BYTES, 1024, 4), httpOptions(limits));
    try {
      AcceptingChannel<StreamConnection> socket =
          worker.createStreamConnectionServer(
              address, from -> accept(from, connections, http), socketOptions());
      int boundPort = socket.getLocalAddress(InetSocketAddress.class).getPort();
      return new HttpListener(host, boundPort, limits, worker, http, socket, connections);
    } catch (IOException e) {
      worker.shutdownNow();
      throw cannotListen(host, port, option, e);
    }
  }

  /** Throws what {@link #bind} would, without keeping the port. */
  public static void checkFree(String host, int port, String option) {
    try (ServerSocket probe = new ServerSocket()) {
      probe.setReuseAddress(true);
      probe.bind(address(host, port, option));
    } catch (IOException e) {
      throw cannotListen(host, port, option, e);
    }
  }

  /** Starts to accept connections, and runs the handler on the I/O threads. */
  public void serve(HttpHandler handler) {
    http.setRootHandler(handler);
    socket.resumeAccepts();
    sweepLater();
  }

  /** The address, without a trailing slash. */
  public URI url() {
    boolean bareIpv6 = host.contains(":") && !host.startsWith("[");
    return URI.create("http://" + (bareIpv6 ? "[" + host + "]" : host) + ":" + port);
  }

  public int connections() {
    return connections.count();
  }

  /** How many connections were closed to make room for new ones. */
  public long evictedConnections() {
    return connections.evicted();
  }

  /** How many requests were refused before they reached the handler. */
  public long malformedRequests() {
    return connections.malformed();
  }

  /** Stops accepting, and waits up to the drain limit for the open connections to finish. */
  public void drain() {
    stopAccepting();
    long deadline = System.nanoTime() + limits.drain().toNanos();
    while (connections.count() > 0 && System.nanoTime() - deadline < 0) {
      connections.closeIdle(DRAIN_IDLE_TIMEOUT, /* spareRequests= */ true);
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
    }
  }

  /** Closes every connection now, and returns when no handler is running. */
  @Override
  public void close() {
    stopAccepting();
    worker.shutdown();
    try {
      worker.awaitTermination(limits.drain().toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * Closes idle connections once a second. It reschedules itself because XNIO's repeating timer
   * logs an error if it fires during shutdown.
   */
  private void sweepLater() {
    Runnable sweep =
        () -> {
          connections.closeIdle(limits.idle(), /* spareRequests= */ false);
          sweepLater();
        };
    try {
      worker.getIoThread().executeAfter(sweep, 1, TimeUnit.SECONDS);
    } catch (RejectedExecutionException closing) {
      // Every connection is being closed anyway.
    }
  }

  private static void accept(
      AcceptingChannel<StreamConnection> from,
      ConnectionTracker connections,
      HttpOpenListener http) {
    try {
      StreamConnection connection = from.accept();
      if (connection != null) {
        connections.admit(connection, http);
      }
    } catch (IOException e) {
      if (from.isOpen()) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private synchronized void stopAccepting() {
    // Closing it again, once the threads are gone, would wait for them for ever.
    if (socket.isOpen()) {
      IoUtils.safeClose(socket);
    }
  }

  private static XnioWorker worker(int threads) {
    try {
      return Xnio.getInstance(HttpListener.class.getClassLoader())
          .createWorker(
              OptionMap.builder()
                  .set(Options.WORKER_NAME, "http")
                  .set(Options.WORKER_IO_THREADS, threads)
                  .set(Options.WORKER_TASK_CORE_THREADS, 1)
                  .set(Options.WORKER_TASK_MAX_THREADS, 1)
                  .getMap());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static OptionMap socketOptions() {
    return OptionMap.builder()
        .set(Options.TCP_NODELAY, true)
        .set(Options.REUSE_ADDRESSES, true)
        .set(Options.BACKLOG, 4096)
        .getMap();
  }

  private static OptionMap httpOptions(ConnectionLimits limits) {
    return OptionMap.builder()
        .set(UndertowOptions.MAX_HEADER_SIZE, ConnectionLimits.HEADER_BYTES)
        .set(UndertowOptions.MAX_HEADERS, 100)
        .set(UndertowOptions.MAX_PARAMETERS, 100)
        .set(UndertowOptions.MAX_ENTITY_SIZE, (long) ConnectionLimits.HEADER_BYTES)
        .set(UndertowOptions.REQUEST_PARSE_TIMEOUT, (int) limits.request().toMillis())
        // Browsers send |, ^ and { unescaped, and curl sends raw UTF-8. The handler decodes.
        .set(UndertowOptions.ALLOW_UNESCAPED_CHARACTERS_IN_URL, true)
        .set(UndertowOptions.DECODE_URL, false)
        .set(UndertowOptions.ALWAYS_SET_KEEP_ALIVE, false)
        .getMap();
  }

  private static InetSocketAddress address(String host, int port, String option) {
    if (port < 0 || port > 65_535) {
      throw Failure.usage(
          option + " " + port + " is not a port; give 1 to 65535, or 0 for any free one");
    }
    InetSocketAddress address = new InetSocketAddress(host, port);
    if (host.isEmpty() || address.isUnresolved()) {
      throw Failure.usage(
          "--host '"
              + host
              + "' is not an address; give one such as 127.0.0.1, or 0.0.0.0 for all");
    }
    return address;
  }

  private static Failure cannotListen(String host, int port, String option, IOException e) {
    String cause = String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT);
    if (cause.contains("in use")) {
      return new Failure(
          "port %d on %s is already in use; stop what is using it, or choose another with %s"
              .formatted(port, host, option),
          e);
    }
    return new Failure(
        "cannot listen on %s port %d (%s); give an address of this machine with --host, and a port above 1023 with %s"
            .formatted(host, port, cause, option),
        e);
  }
}
