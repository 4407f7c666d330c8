package dev.prefixmill.server.scattergather;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.prefixmill.server.RawHttpClient;
import dev.prefixmill.server.http.Route;
import dev.prefixmill.server.net.ConnectionLimits;
import dev.prefixmill.server.net.HttpListener;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.xnio.IoUtils;

/** A load balancer that takes its replicas in turn, and can be made to misbehave. */
final class FakeLoadBalancer implements AutoCloseable {
  /** Every reply waits for this. */
  volatile CompletableFuture<Boolean> gate = CompletableFuture.completedFuture(true);

  volatile UnaryOperator<String> tamper = body -> body;

  /** How many of the next lookups get a 502. */
  final AtomicInteger failures = new AtomicInteger();

  /** How many of the next lookups get their connection closed, before any that fail. */
  final AtomicInteger hangUps = new AtomicInteger();

  final AtomicInteger lookups = new AtomicInteger();

  private final List<URI> replicas;
  private final AtomicInteger turn = new AtomicInteger();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpListener port =
      HttpListener.bind("127.0.0.1", 0, "--port", 1, ConnectionLimits.defaults());

  FakeLoadBalancer(URI... replicas) {
    this.replicas = List.of(replicas);
    port.serve(exchange -> exchange.dispatch(threads, (HttpHandler) this::pass));
  }

  URI url() {
    return port.url();
  }

  private void pass(HttpServerExchange exchange) {
    boolean lookup = exchange.getRequestPath().equals(Route.CANDIDATES_PATH);
    lookups.addAndGet(lookup ? 1 : 0);
    gate.join();
    if (lookup && hangUps.getAndDecrement() > 0) {
      IoUtils.safeClose(exchange.getConnection());
      return;
    }
    exchange.setStatusCode(502);
    if (lookup && failures.getAndDecrement() > 0) {
      return;
    }
    int first = turn.getAndIncrement();
    for (int i = 0; i < replicas.size(); i++) {
      try (RawHttpClient replica =
          new RawHttpClient(replicas.get((first + i) % replicas.size()), ISO_8859_1)) {
        RawHttpClient.Response reply =
            replica.ask("GET", exchange.getRequestPath() + "?" + exchange.getQueryString());
        exchange.setStatusCode(reply.status());
        exchange.getResponseSender().send(tamper.apply(reply.body()), ISO_8859_1);
        return;
      } catch (IOException down) {
        // The next replica's turn.
      }
    }
  }

  @Override
  public void close() {
    gate.complete(true);
    port.close();
    threads.shutdownNow();
  }
}
