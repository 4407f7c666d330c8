package dev.prefixmill.server;

import dev.prefixmill.error.Failure;
import dev.prefixmill.server.http.Backend;
import dev.prefixmill.server.http.LookupRoute;
import dev.prefixmill.server.http.MetricsRoute;
import dev.prefixmill.server.http.PickRoute;
import dev.prefixmill.server.http.ReplyCache;
import dev.prefixmill.server.http.RequestDispatcher;
import dev.prefixmill.server.http.RequestMetrics;
import dev.prefixmill.server.http.Responses;
import dev.prefixmill.server.http.Route;
import dev.prefixmill.server.local.StoreBackend;
import dev.prefixmill.server.mirror.StoreMirror;
import dev.prefixmill.server.net.ConnectionLimits;
import dev.prefixmill.server.net.HttpListener;
import dev.prefixmill.server.page.PageHandler;
import dev.prefixmill.server.scattergather.RouterBackend;
import dev.prefixmill.server.scattergather.ShardCluster;
import dev.prefixmill.store.Store;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.StatusCodes;
import java.net.URI;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A running server: its ports, its routes, and the backend that answers its lookups. */
public final class Server implements AutoCloseable {
  private static final String STOPPING = "the server is stopping";

  private final Consumer<String> log;
  private final HttpListener listener;
  private final @Nullable HttpListener adminListener;
  private final Backend backend;
  private final AtomicBoolean shutdownHookAdded = new AtomicBoolean();
  private final CountDownLatch closed = new CountDownLatch(1);
  private volatile boolean stopping;

  private Server(
      HttpListener listener,
      @Nullable HttpListener adminListener,
      Backend backend,
      Consumer<String> log) {
    this.listener = listener;
    this.adminListener = adminListener;
    this.backend = backend;
    this.log = log;
  }

  /**
   * Loads what the store has and starts to answer. With nothing to load it is not ready, and waits.
   *
   * @param log is given a line for each swap and each fault, never any typed text
   */
  public static Server start(ServeOptions options, Store store, Consumer<String> log) {
    return start(options, () -> StoreBackend.open(store, null, log), log);
  }

  /** Serves a hosted store from its cache. The server starts and closes the mirror. */
  public static Server start(ServeOptions options, StoreMirror mirror, Consumer<String> log) {
    return start(options, () -> StoreBackend.open(mirror.store(), mirror, log), log);
  }

  /** Routes to servers that each hold some shards. The server starts and closes {@code cluster}. */
  public static Server start(ServeOptions options, ShardCluster cluster, Consumer<String> log) {
    return start(options, () -> RouterBackend.open(cluster), log);
  }

  /** Fails as {@code start} would if the public port cannot be bound. */
  public static void checkFree(ServeOptions options) {
    HttpListener.checkFree(options.host(), options.port(), "--port");
  }

  /** Binds the ports first, so that a port in use is reported before a large store is loaded. */
  private static Server start(
      ServeOptions options, Supplier<Backend> openBackend, Consumer<String> log) {
    ConnectionLimits limits = ConnectionLimits.defaults().withIdle(options.idleTimeout());
    int threads = Runtime.getRuntime().availableProcessors();
    HttpListener listener =
        HttpListener.bind(options.host(), options.port(), "--port", threads, limits);
    HttpListener adminListener;
    try {
      Integer port = options.adminPort();
      adminListener =
          port == null
              ? null
              : HttpListener.bind(options.host(), port, "--admin-port", 1, limits.forFewClients());
    } catch (Failure e) {
      listener.close();
      throw e;
    }
    Server server = new Server(listener, adminListener, openBackend.get(), log);
    server.serve(options);
    return server;
  }

  private void serve(ServeOptions options) {
    PrometheusRegistry registry = new PrometheusRegistry();
    RequestMetrics metrics = RequestMetrics.register(registry);
    ReplyCache replies = new ReplyCache(options.replyCache());
    Map<Route, HttpHandler> routes = publicRoutes(options, replies, metrics);
    routes.put(Route.PICKED, new PickRoute(registry));
    Map<Route, HttpHandler> adminRoutes = adminRoutes(registry, replies);
    if (adminListener == null) {
      routes.putAll(adminRoutes);
    } else {
      adminListener.serve(
          new RequestDispatcher(adminRoutes, () -> null, metrics, () -> false, log));
    }
    listener.serve(new RequestDispatcher(routes, backend::workers, metrics, () -> stopping, log));
  }

  /** The public address, without a trailing slash. */
  public URI url() {
    return listener.url();
  }

  /** Where status and metrics are. */
  public URI adminUrl() {
    return (adminListener == null ? listener : adminListener).url();
  }

  /** Returns null when the server can answer. */
  public @Nullable String whyNotReady() {
    return stopping ? STOPPING : backend.whyNotReady();
  }

  /** From now on, SIGTERM and Ctrl-C close the server before the process ends. */
  public void closeOnSignal() {
    if (!shutdownHookAdded.getAndSet(true)) {
      Runtime.getRuntime().addShutdownHook(new Thread(this::close, "drain"));
    }
  }

  /** Returns once the server is closed: by a signal, another thread or an interrupt. */
  public void runUntilSignal() {
    closeOnSignal();
    try {
      closed.await();
    } catch (InterruptedException e) {
      close();
      Thread.currentThread().interrupt();
    }
  }

  /** Stops accepting, finishes the requests that have begun, and unmaps the index. */
  @Override
  public synchronized void close() {
    if (closed.getCount() == 0) {
      return;
    }
    stopping = true;
    log.accept("stopping");
    listener.drain();
    listener.close();
    if (adminListener != null) {
      adminListener.close();
    }
    backend.close();
    closed.countDown();
  }

  private Map<Route, HttpHandler> publicRoutes(
      ServeOptions options, ReplyCache replies, RequestMetrics metrics) {
    Map<Route, HttpHandler> routes = new EnumMap<>(Route.class);
    for (Route route : List.of(Route.SUGGEST, Route.OPENSEARCH, Route.TRENDING)) {
      routes.put(route, new LookupRoute(route, backend, options.caching(), replies, metrics));
    }
    routes.putAll(backend.internalRoutes());
    routes.put(Route.DESCRIPTION, options.description());
    routes.put(Route.PAGE, PageHandler.load());
    routes.put(Route.HEALTH, Server::sendAlive);
    // The real reason may name a file, so only the admin port gives it.
    routes.put(
        Route.READY,
        exchange ->
            sendReadiness(
                exchange, whyNotReady() == null ? null : "not ready; the admin port says why"));
    return routes;
  }

  private Map<Route, HttpHandler> adminRoutes(PrometheusRegistry registry, ReplyCache replies) {
    MetricsRoute metrics =
        MetricsRoute.register(registry, backend, () -> whyNotReady() == null, listener);
    metrics.addMetricsOf(replies);
    return Map.of(
        Route.HEALTH,
        Server::sendAlive,
        Route.READY,
        exchange -> sendReadiness(exchange, whyNotReady()),
        Route.STATUS,
        exchange -> Responses.json(exchange, StatusCodes.OK, describe()),
        Route.METRICS,
        metrics);
  }

  private Map<String, Object> describe() {
    Map<String, Object> status = backend.describe();
    if (stopping) {
      status.put("ready", false);
      status.put("reason", STOPPING);
    }
    return status;
  }

  private static void sendAlive(HttpServerExchange exchange) {
    Responses.json(exchange, StatusCodes.OK, Map.of("alive", true));
  }

  private static void sendReadiness(HttpServerExchange exchange, @Nullable String whyNot) {
    if (whyNot == null) {
      Responses.json(exchange, StatusCodes.OK, Map.of("ready", true));
    } else {
      Responses.error(exchange, StatusCodes.SERVICE_UNAVAILABLE, whyNot);
    }
  }
}
