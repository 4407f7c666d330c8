package dev.prefixmill.server;

import dev.prefixmill.error.Failure;
import dev.prefixmill.server.http.Backend;
import dev.prefixmill.server.http.ReplyCache;
import dev.prefixmill.server.local.ColdLookups;
import dev.prefixmill.server.local.StoreBackend;
import dev.prefixmill.server.mirror.StoreMirror;
import dev.prefixmill.server.net.ConnectionLimits;
import dev.prefixmill.server.net.HttpListener;
import dev.prefixmill.server.page.PageHandler;
import dev.prefixmill.server.scattergather.RouterBackend;
import dev.prefixmill.server.scattergather.ShardCluster;
import dev.prefixmill.store.Store;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A running server: its ports, its routes, and the backends that answer its lookups. */
public final class Server implements AutoCloseable {
  private final Consumer<String> log;
  private final HttpListener listener;
  private final @Nullable HttpListener adminListener;
  private final @Nullable ColdLookups cold;
  private final Sites sites;
  private final AtomicBoolean shutdownHookAdded = new AtomicBoolean();
  private final CountDownLatch closed = new CountDownLatch(1);
  private final AtomicBoolean stopping = new AtomicBoolean();

  /** Binds the ports first, so that a port in use is reported before a large store is loaded. */
  private Server(
      ServeOptions options,
      List<SiteStore> stores,
      @Nullable ShardCluster cluster,
      Consumer<String> log) {
    this.log = log;
    ConnectionLimits limits = ConnectionLimits.defaults().withIdle(options.idleTimeout());
    int threads = Runtime.getRuntime().availableProcessors();
    listener = HttpListener.bind(options.host(), options.port(), "--port", threads, limits);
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
    Map<String, Backend> backends = new LinkedHashMap<>();
    if (cluster != null) {
      cold = null;
      backends.put("", RouterBackend.open(cluster));
    } else {
      cold = new ColdLookups();
      for (SiteStore site : stores) {
        backends.put(
            site.name(),
            StoreBackend.open(
                site.store(),
                site.mirror(),
                cold,
                stores.size(),
                SiteStore.logOf(site.name(), log)));
      }
    }
    PageHandler page = PageHandler.load();
    Map<String, SiteRoutes> routes = new LinkedHashMap<>();
    for (Map.Entry<String, Backend> each : backends.entrySet()) {
      ReplyCache replies = ReplyCache.forOneOf(backends.size(), options.replyCache());
      routes.put(
          each.getKey(), new SiteRoutes(each.getValue(), options, replies, page, stopping::get));
    }
    sites = new Sites(routes);
    sites.metrics.addProcessMetrics(listener);
    if (adminListener != null) {
      adminListener.serve(sites.handler(false, true, () -> false, log));
    }
    listener.serve(sites.handler(true, adminListener == null, stopping::get, log));
  }

  /**
   * Loads what the store has and starts to answer. With nothing to load it is not ready, and waits.
   *
   * @param log is given a line for each swap and each fault, never any typed text
   */
  public static Server start(ServeOptions options, Store store, Consumer<String> log) {
    return start(options, List.of(new SiteStore("", store, null)), log);
  }

  /** Serves a hosted store from its cache. The server starts and closes the mirror. */
  public static Server start(ServeOptions options, StoreMirror mirror, Consumer<String> log) {
    return start(options, List.of(new SiteStore("", mirror.store(), mirror)), log);
  }

  /** Serves each store under its name. */
  public static Server start(ServeOptions options, List<SiteStore> stores, Consumer<String> log) {
    return new Server(options, stores, null, log);
  }

  /** Routes to servers that each hold some shards. The server starts and closes {@code cluster}. */
  public static Server start(ServeOptions options, ShardCluster cluster, Consumer<String> log) {
    return new Server(options, List.of(), cluster, log);
  }

  /** Fails as {@code start} would if the public port cannot be bound. */
  public static void checkFree(ServeOptions options) {
    HttpListener.checkFree(options.host(), options.port(), "--port");
  }

  /** A line for each site that cannot answer. */
  public List<String> whatIsNotReady() {
    return sites.whatIsNotReady();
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
    return sites.whyNotReady();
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
    stopping.set(true);
    log.accept("stopping");
    listener.drain();
    listener.close();
    if (adminListener != null) {
      adminListener.close();
    }
    if (cold != null) {
      cold.close();
    }
    sites.close();
    closed.countDown();
  }
}
