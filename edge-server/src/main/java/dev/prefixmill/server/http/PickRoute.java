package dev.prefixmill.server.http;

import dev.prefixmill.error.Failure;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.SurfaceForm;
import io.prometheus.metrics.core.datapoints.CounterDataPoint;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.Headers;
import io.undertow.util.Methods;
import io.undertow.util.StatusCodes;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Counts a chosen suggestion by its position, and keeps nothing else. The record of a pick is the
 * access log in front of the server.
 */
public final class PickRoute implements HttpHandler {
  /** Later positions share one series. */
  private static final int LAST_POSITION = 10;

  private final List<CounterDataPoint> byPosition;

  public PickRoute(PrometheusRegistry registry) {
    Counter picks =
        Counter.builder()
            .name("prefixmill_picks_total")
            .help("Suggestions that were chosen.")
            .labelNames("position")
            .withoutExemplars()
            .register(registry);
    byPosition =
        IntStream.rangeClosed(1, LAST_POSITION + 1)
            .mapToObj(
                position -> picks.labelValues(position + (position > LAST_POSITION ? "+" : "")))
            .toList();
  }

  @Override
  public void handleRequest(HttpServerExchange exchange) {
    String query = exchange.getQueryString();
    String text = QueryString.parameter("text", query);
    String position = QueryString.parameter("position", query);
    if (text == null || text.isBlank() || position == null) {
      throw Failure.usage(
          "a pick needs its text and position, as in ?q=gar&text=garden+hose&position=1");
    }
    if (Stream.of(text, QueryString.parameter("q", query))
        .anyMatch(
            value ->
                value != null
                    && value.codePointCount(0, value.length()) > SurfaceForm.MAX_CHARACTERS)) {
      throw Failure.usage("q and text may have up to 200 characters each");
    }
    // A client that counts from 0 gets 1 for its first row.
    int row =
        position.equals("0")
            ? 1
            : QueryString.number("position", position, 1, LookupRequest.MAX_LIMIT);
    if (exchange.getRequestMethod().equals(Methods.GET)) {
      byPosition.get(Math.min(row - 1, LAST_POSITION)).inc();
    }
    exchange
        .setStatusCode(StatusCodes.NO_CONTENT)
        .getResponseHeaders()
        .put(Headers.CACHE_CONTROL, "no-store");
    exchange.endExchange();
  }
}
