package dev.prefixmill.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.json.JsonObject;
import dev.prefixmill.server.RawHttpClient.Response;
import dev.prefixmill.server.http.CachePolicy;
import dev.prefixmill.server.http.OpenSearchDescription;
import dev.prefixmill.server.http.RequestDispatcher;
import dev.prefixmill.server.http.RequestMetrics;
import dev.prefixmill.server.http.Route;
import dev.prefixmill.server.mirror.FileHost;
import dev.prefixmill.server.mirror.StoreMirror;
import dev.prefixmill.server.net.ConnectionLimits;
import dev.prefixmill.server.net.HttpListener;
import dev.prefixmill.server.scattergather.ShardCluster;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Store;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.undertow.server.HttpHandler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OperatingTest {
  private final List<String> log = new CopyOnWriteArrayList<>();
  @TempDir Path folder;
  private Store store;

  @BeforeEach
  void createStore() {
    store = Store.local(folder.resolve("store"));
  }

  @Test
  void withAnEmptyStoreItStartsIsNotReadyAndWaits() {
    try (Server server = start(null)) {
      assertThat(RawHttpClient.get(server.url(), "/healthz").status()).isEqualTo(200);
      for (String target : List.of("/readyz", "/v1/suggest?q=a", "/v1/trending")) {
        Response response = RawHttpClient.get(server.url(), target);
        assertThat(response.status()).isEqualTo(503);
        assertThat(response.header("Cache-Control")).isEqualTo("no-store");
      }
      assertThat(status(server).flag("ready")).isFalse();
      assertThat(status(server).string("reason")).contains("prefixmill compile");
      assertThat(metrics(server)).contains("prefixmill_ready 0.0");

      ShopFixture.publishBase(store);
      Eventually.holds(
          () -> assertThat(RawHttpClient.get(server.url(), "/readyz").status()).isEqualTo(200));
      assertThat(ShopFixture.suggestions(server, "gard")).containsExactly("garden hose");
    }
  }

  @Test
  void statusAndMetricsDescribeEachLayerAndNeverHoldTypedText() {
    Manifest base = ShopFixture.publishBase(store);
    Manifest overlay = ShopFixture.publishTrend(store, "snow shovel");
    String rules = ShopFixture.block(store, "garlic");
    try (Server server = start(null)) {
      for (String query : List.of("q=gar", "q=qzsecret", "q=qzsecret&limit=0")) {
        RawHttpClient.get(server.url(), "/v1/suggest?" + query);
      }
      RawHttpClient.get(server.url(), "/qzsecret");

      JsonObject status = status(server);
      assertThat(status.object("base").string("version")).isEqualTo(base.version());
      assertThat(status.object("base").integer("queries")).isEqualTo(4);
      assertThat(status.object("base").integer("ageSeconds")).isBetween(0L, 600L);
      assertThat(status.object("overlay").time("expiresAt")).isEqualTo(overlay.expiresAt());
      assertThat(status.object("rules").integer("blocks")).isEqualTo(1);
      assertThat(status.strings("contexts")).containsExactly("Germany");
      Eventually.holds(
          () ->
              assertThat(metrics(server))
                  .contains(
                      "prefixmill_requests_total{route=\"suggest\",status=\"200\"} 2.0",
                      "prefixmill_requests_total{route=\"suggest\",status=\"400\"} 1.0",
                      "prefixmill_request_duration_seconds_count 3",
                      "prefixmill_empty_answers_total 1.0",
                      "prefixmill_layer_version{layer=\"rules\",version=\"" + rules + "\"} 1.0",
                      "prefixmill_layer_age_seconds{layer=\"overlay\"}",
                      "prefixmill_failed_reloads_total 0.0")
                  .doesNotContain("qzsecret"));
      assertThat(log).isNotEmpty().noneMatch(line -> line.contains("qzsecret"));
    }
  }

  @Test
  void aDamagedVersionIsRefusedByNameAndTheOldOneServes() throws IOException {
    Manifest damaged = ShopFixture.publishBase(store, "garage door");
    ShopFixture.publishBase(store);
    Path shard = folder.resolve("store/base/" + damaged.version() + "/0001.shard");
    byte[] bytes = Files.readAllBytes(shard);
    bytes[bytes.length / 2] ^= 1;
    Files.write(shard, bytes);
    try (Server server = start(null)) {
      store.storage().replace(Layer.BASE + "/CURRENT", damaged.version().getBytes(UTF_8));
      Eventually.holds(
          () ->
              assertThat(status(server).strings("problems"))
                  .anyMatch(problem -> problem.contains(shard.toString())));
      assertThat(metrics(server)).contains("prefixmill_failed_reloads_total 1.0");
      assertThat(ShopFixture.suggestions(server, "gar"))
          .containsExactly("garden hose", "garlic press");
    }
  }

  @Test
  void aGaugeStaysUpForAsLongAsTheRulesCannotBeApplied() {
    String stale = "prefixmill_layer_stale{layer=\"rules\"} ";
    ShopFixture.block(store, "garlic");
    byte[] pointer = store.storage().read("rules/CURRENT");
    try (Server server = start(null)) {
      assertThat(metrics(server)).contains(stale + "0.0");
      store.storage().replace("rules/CURRENT", "20990101-000000-000".getBytes(UTF_8));
      Eventually.holds(() -> assertThat(metrics(server)).contains(stale + "1.0"));
      store.storage().replace("rules/CURRENT", pointer);
      Eventually.holds(() -> assertThat(metrics(server)).contains(stale + "0.0"));
    }
  }

  @Test
  void anAdminPortTakesStatusMetricsAndFileNamesOffThePublicOne() {
    try (Server server = start(0)) {
      for (String target : List.of("/v1/status", "/metrics")) {
        assertThat(RawHttpClient.get(server.url(), target).status()).isEqualTo(404);
        assertThat(RawHttpClient.get(server.adminUrl(), target).status()).isEqualTo(200);
      }
      assertThat(RawHttpClient.get(server.adminUrl(), "/v1/suggest?q=a").status()).isEqualTo(404);
      assertThat(RawHttpClient.get(server.adminUrl(), "/readyz").body())
          .contains(folder.toString());
      for (String target : List.of("/readyz", "/v1/suggest?q=a")) {
        assertThat(RawHttpClient.get(server.url(), target).body())
            .contains("not ready")
            .doesNotContain(folder.toString());
      }
      assertThatThrownBy(() -> start(server.url().getPort()))
          .hasMessageContainingAll("already in use", "--admin-port");
    }
  }

  @Test
  void aBugIsA500AndIsLoggedOnceWithoutTheTypedText() {
    HttpHandler broken =
        exchange -> {
          throw new IllegalStateException(exchange.getQueryString());
        };
    RequestMetrics metrics = RequestMetrics.register(new PrometheusRegistry());
    try (HttpListener port =
        HttpListener.bind("127.0.0.1", 0, "--port", 1, ConnectionLimits.defaults())) {
      port.serve(
          new RequestDispatcher(
              Map.of(Route.SUGGEST, broken), () -> null, metrics, () -> false, log::add));
      for (int i = 0; i < 3; i++) {
        Response response = RawHttpClient.get(port.url(), "/v1/suggest?q=qzsecret");
        assertThat(response.status()).isEqualTo(500);
        assertThat(response.header("Cache-Control")).isEqualTo("no-store");
      }
    }
    assertThat(log).hasSize(1);
    assertThat(log.get(0)).contains("IllegalStateException").doesNotContain("qzsecret");
  }

  @Test
  void theAlertRulesUseOnlyMetricsThatExist() throws IOException {
    ShopFixture.publishBase(store);
    String rules =
        Files.readString(Path.of(System.getProperty("project.root"), "deploy/alerts.yml"));
    List<String> used =
        Pattern.compile("prefixmill_(?!job_)\\w+")
            .matcher(rules)
            .results()
            .map(r -> r.group())
            .toList();
    try (FileHost host = new FileHost(folder.resolve("store"));
        Server server =
            Server.start(
                ServeOptions.on("127.0.0.1", 0),
                StoreMirror.create(host.url(), folder.resolve("cache"), log::add),
                log::add);
        Server router =
            Server.start(
                ServeOptions.on("127.0.0.1", 0),
                ShardCluster.of(List.of(server.url().toString()), ShardCluster.TIMEOUT, log::add),
                log::add)) {
      // The latency alerts tell a router from a server by this metric.
      assertThat(metrics(server)).doesNotContain("prefixmill_keys_covered");
      assertThat(used).isNotEmpty();
      Eventually.holds(
          () ->
              assertThat(used)
                  .allSatisfy(
                      name ->
                          assertThat(metrics(server) + metrics(router))
                              .containsPattern("(?m)^" + name + "[ {]")));
    }
  }

  private Server start(Integer adminPort) {
    OpenSearchDescription description = OpenSearchDescription.of(null, null);
    return Server.start(
        new ServeOptions("127.0.0.1", 0, adminPort, CachePolicy.DEFAULT, description),
        store,
        log::add);
  }

  private static JsonObject status(Server server) {
    return JsonObject.parse(RawHttpClient.get(server.adminUrl(), "/v1/status").body());
  }

  private static String metrics(Server server) {
    return RawHttpClient.get(server.adminUrl(), "/metrics").body();
  }
}
