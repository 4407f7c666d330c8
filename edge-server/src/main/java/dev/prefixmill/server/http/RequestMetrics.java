package dev.prefixmill.server.http;

import io.prometheus.metrics.core.datapoints.CounterDataPoint;
import io.prometheus.metrics.core.datapoints.DistributionDataPoint;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.undertow.util.StatusCodes;
import java.util.EnumMap;
import java.util.Map;

/** Counts requests. The series of the common outcomes are looked up once, not for each request. */
public final class RequestMetrics {
  private final Counter requests;
  private final Map<Route, CounterDataPoint> ok;
  private final CounterDataPoint empty;
  private final CounterDataPoint partial;
  private final DistributionDataPoint seconds;

  private RequestMetrics(
      Counter requests,
      Map<Route, CounterDataPoint> ok,
      CounterDataPoint empty,
      CounterDataPoint partial,
      DistributionDataPoint seconds) {
    this.requests = requests;
    this.ok = ok;
    this.empty = empty;
    this.partial = partial;
    this.seconds = seconds;
  }

  public static RequestMetrics register(PrometheusRegistry registry) {
    Counter requests =
        Counter.builder()
            .name("prefixmill_requests_total")
            .help("Requests answered.")
            .labelNames("route", "status")
            .withoutExemplars()
            .register(registry);
    Map<Route, CounterDataPoint> ok = new EnumMap<>(Route.class);
    for (Route route : Route.values()) {
      ok.put(route, requests.labelValues(route.label(), route == Route.PICKED ? "204" : "200"));
    }
    CounterDataPoint empty =
        Counter.builder()
            .name("prefixmill_empty_answers_total")
            .help("Lookups of typed text that found nothing.")
            .withoutExemplars()
            .register(registry)
            .labelValues();
    CounterDataPoint partial =
        Counter.builder()
            .name("prefixmill_partial_answers_total")
            .help("Answers that lacked some shards.")
            .withoutExemplars()
            .register(registry)
            .labelValues();
    DistributionDataPoint seconds =
        Histogram.builder()
            .name("prefixmill_request_duration_seconds")
            .help("Time from a parsed lookup request to handing its reply to the socket.")
            .classicOnly()
            .classicUpperBounds(
                25e-6, 50e-6, 100e-6, 250e-6, 500e-6, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 1)
            .withoutExemplars()
            .register(registry)
            .labelValues();
    return new RequestMetrics(requests, ok, empty, partial, seconds);
  }

  void count(Route route, int status, long nanos) {
    CounterDataPoint series = status == StatusCodes.OK ? ok.get(route) : null;
    if (series == null) {
      series = requests.labelValues(route.label(), Integer.toString(status));
    }
    series.inc();
    if (route.isLookup()) {
      seconds.observe(nanos / 1e9);
    }
  }

  void countPartialAnswer() {
    partial.inc();
  }

  void countEmptyAnswer() {
    empty.inc();
  }
}
