package dev.prefixmill.server.http;

import dev.prefixmill.error.Failure;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import io.undertow.util.Methods;
import io.undertow.util.StatusCodes;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Passes each request on a port to its route's handler, turns exceptions into error replies, and
 * counts the request.
 */
public final class RequestDispatcher implements HttpHandler {
  private static final long FAULT_LOG_INTERVAL_NANOS = TimeUnit.MINUTES.toNanos(1);

  private final Map<Route, HttpHandler> handlers;
  private final Supplier<@Nullable LookupWorkers> currentWorkers;
  private final RequestMetrics metrics;
  private final BooleanSupplier stopping;
  private final Consumer<String> log;
  private final AtomicLong nextFaultLog = new AtomicLong(System.nanoTime());

  /**
   * A route without a handler answers 404. A {@link LookupRoute} whose reply is not cached joins a
   * {@link LookupBatch}. A router's request runs on the workers while there are any.
   *
   * @param stopping once true, each reply closes its connection
   */
  public RequestDispatcher(
      Map<Route, HttpHandler> handlers,
      Supplier<@Nullable LookupWorkers> workers,
      RequestMetrics metrics,
      BooleanSupplier stopping,
      Consumer<String> log) {
    this.handlers = new EnumMap<>(handlers);
    this.currentWorkers = workers;
    this.metrics = metrics;
    this.stopping = stopping;
    this.log = log;
  }

  @Override
  public void handleRequest(HttpServerExchange exchange) {
    Route route = Route.of(exchange.getRelativePath());
    if (route == Route.METRICS && exchange.isInIoThread()) {
      // A scrape takes as long as hundreds of lookups, so it leaves the I/O thread.
      exchange.dispatch(this);
      return;
    }
    long start = System.nanoTime();
    HttpHandler handler = choose(route, exchange.getRequestMethod());
    if (handler instanceof LookupRoute lookup) {
      HttpHandler cached = lookup.cached(exchange);
      if (cached == null) {
        queue(lookup, exchange, start);
      } else {
        respond(route, exchange, start, cached);
      }
      return;
    }
    LookupWorkers workers = route.isLookup() ? currentWorkers.get() : null;
    if (workers == null) {
      respond(route, exchange, start, handler);
    } else if (!workers.offer(exchange, same -> respond(route, same, start, handler))) {
      respond(route, exchange, start, Responses::refuseAsBusy);
    }
  }

  private HttpHandler choose(Route route, HttpString method) {
    HttpHandler handler = handlers.get(route);
    if (handler == null) {
      return RequestDispatcher::sendNotFound;
    }
    if (method.equals(Methods.GET) || method.equals(Methods.HEAD)) {
      return handler;
    }
    return method.equals(Methods.OPTIONS)
        ? Responses::preflight
        : RequestDispatcher::sendMethodNotAllowed;
  }

  /** A request that cannot be read gets its error at once. */
  private void queue(LookupRoute lookup, HttpServerExchange exchange, long start) {
    try {
      lookup.queue(exchange, reply -> same -> respond(lookup.route, same, start, reply));
    } catch (RuntimeException fault) {
      respond(
          lookup.route,
          exchange,
          start,
          same -> {
            throw fault;
          });
    }
  }

  private void respond(Route route, HttpServerExchange exchange, long start, HttpHandler handler) {
    // No route reads a body, so a connection that carries one is of no further use.
    if (stopping.getAsBoolean() || !exchange.isRequestComplete()) {
      exchange.setPersistent(false);
    } else if (exchange.isHttp10() && exchange.isPersistent()) {
      // Only HTTP/1.0 needs this header, and each header costs a few percent of a request.
      exchange.getResponseHeaders().put(Headers.CONNECTION, "keep-alive");
    }
    Responses.begin(exchange);
    try {
      handler.handleRequest(exchange);
    } catch (Failure failure) {
      int status =
          failure.isWrongUsage() ? StatusCodes.BAD_REQUEST : StatusCodes.SERVICE_UNAVAILABLE;
      Responses.error(exchange, status, failure.getMessage());
    } catch (Exception | InternalError fault) {
      // InternalError is how Java reports a mapped file that was truncated while in use.
      report(route, fault);
      if (!exchange.isResponseStarted()) {
        Responses.error(
            exchange, StatusCodes.INTERNAL_SERVER_ERROR, "the server failed; its log says where");
      }
    }
    metrics.count(route, exchange.getStatusCode(), System.nanoTime() - start);
  }

  private static void sendNotFound(HttpServerExchange exchange) {
    Responses.error(
        exchange,
        StatusCodes.NOT_FOUND,
        "this port has nothing at this path; with --admin-port, status and metrics are on that port and the rest on --port");
  }

  private static void sendMethodNotAllowed(HttpServerExchange exchange) {
    exchange.getResponseHeaders().put(Headers.ALLOW, Responses.METHODS);
    Responses.error(exchange, StatusCodes.METHOD_NOT_ALLOWED, "this server only reads; use GET");
  }

  /** Logs where it failed, at most once a minute. The message is left out: it may quote a query. */
  private void report(Route route, Throwable fault) {
    long now = System.nanoTime();
    long due = nextFaultLog.get();
    if (now - due >= 0 && nextFaultLog.compareAndSet(due, now + FAULT_LOG_INTERVAL_NANOS)) {
      StringBuilder text =
          new StringBuilder(
              "a " + route.label() + " request failed: " + fault.getClass().getName());
      for (StackTraceElement frame : fault.getStackTrace()) {
        text.append("\n\tat ").append(frame);
      }
      log.accept(text.toString());
    }
  }
}
