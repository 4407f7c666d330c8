package dev.prefixmill.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.server.Eventually;
import dev.prefixmill.server.RawHttpClient;
import dev.prefixmill.server.net.ConnectionLimits;
import dev.prefixmill.server.net.HttpListener;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.undertow.server.HttpHandler;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class LookupWorkersTest {
  @Test
  void aLookupThatFindsNoRoomIsRefusedAtOnceAndHealthChecksStillPass() throws IOException {
    CompletableFuture<Boolean> begun = new CompletableFuture<>();
    CompletableFuture<Boolean> released = new CompletableFuture<>();
    HttpHandler quick = exchange -> Responses.json(exchange, 200, Map.of());
    HttpHandler slow =
        exchange -> {
          begun.complete(true);
          released.join();
          quick.handleRequest(exchange);
        };
    RequestMetrics metrics = RequestMetrics.register(new PrometheusRegistry());
    try (LookupWorkers workers = LookupWorkers.start(1, 0);
        HttpListener port =
            HttpListener.bind("127.0.0.1", 0, "--port", 1, ConnectionLimits.defaults());
        RawHttpClient waiting = new RawHttpClient(port.url())) {
      Map<Route, HttpHandler> routes = Map.of(Route.SUGGEST, slow, Route.HEALTH, quick);
      port.serve(new RequestDispatcher(routes, () -> workers, metrics, () -> false, line -> {}));
      waiting.send("GET /v1/suggest HTTP/1.1\r\nHost: a\r\n\r\n");
      Eventually.holds(() -> assertThat(begun).isDone());

      RawHttpClient.Response refused = RawHttpClient.get(port.url(), "/v1/suggest");
      assertThat(refused.status()).isEqualTo(503);
      assertThat(refused.body()).contains("too many requests waiting");
      assertThat(RawHttpClient.get(port.url(), "/healthz").status()).isEqualTo(200);

      released.complete(true);
      assertThat(waiting.read(true).status()).isEqualTo(200);
      Eventually.holds(
          () -> assertThat(RawHttpClient.get(port.url(), "/v1/suggest").status()).isEqualTo(200));
    } finally {
      released.complete(true);
    }
  }
}
