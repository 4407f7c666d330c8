package dev.prefixmill.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.json.JsonObject;
import dev.prefixmill.server.RawHttpClient.Response;
import dev.prefixmill.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SitesTest {
  @TempDir Path folder;
  private Server server;

  @BeforeEach
  void start() throws IOException {
    ShopFixture.publishBase(store("de"), "garten");
    ShopFixture.publishBase(store("fr"), "gare");
    String damaged = ShopFixture.publishBase(store("bad")).version();
    Files.writeString(folder.resolve("bad/base/" + damaged + "/0000.shard"), "cut");
    List<SiteStore> sites =
        Stream.of("bad", "de", "fr").map(name -> new SiteStore(name, store(name), null)).toList();
    server = Server.start(ServeOptions.on("127.0.0.1", 0), sites, line -> {});
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private Store store(String name) {
    return Store.local(folder.resolve(name));
  }

  private Response get(String target) {
    return RawHttpClient.get(server.url(), target);
  }

  @Test
  void requestsThatArriveTogetherEachGetTheirOwnSite() throws IOException {
    for (int round = 0; round < 10; round++) {
      List<RawHttpClient> clients = new ArrayList<>();
      for (int i = 0; i < 8; i++) {
        clients.add(new RawHttpClient(server.url()));
      }
      for (int i = 0; i < 8; i++) {
        clients
            .get(i)
            .send(
                "GET /"
                    + (i % 4 < 2 ? "de" : "fr")
                    + "/v1/suggest?q=gar&r="
                    + round
                    + " HTTP/1.1\r\nHost: a\r\n\r\n");
      }
      for (int i = 0; i < 8; i++) {
        try (RawHttpClient client = clients.get(i)) {
          assertThat(client.read(true).texts()).endsWith(i % 4 < 2 ? "garten" : "gare");
        }
      }
    }
  }

  @Test
  void eachSiteSwapsAndFailsAlone() {
    ShopFixture.block(store("de"), "garlic");
    Eventually.holds(() -> assertThat(get("/de/v1/suggest?q=garl&match=prefix").texts()).isEmpty());

    assertThat(get("/fr/v1/suggest?q=garl&match=prefix").texts()).containsExactly("garlic press");
    assertThat(
            Stream.of(
                "/bad/v1/suggest?q=a",
                "/bad/readyz",
                "/de/readyz",
                "/readyz",
                "/v1/suggest?q=a",
                "/it/readyz"))
        .map(target -> get(target).status())
        .containsExactly(503, 503, 200, 200, 404, 404);
    assertThat(
            JsonObject.parse(get("/v1/status").body())
                .object("sites")
                .object("bad")
                .string("reason"))
        .contains("0000.shard");
  }

  @Test
  void thePageTheScriptAndTheMetricsAreEachSitesOwn() {
    get("/fr/v1/suggest?q=a");

    assertThat(get("/de").header("Location")).isEqualTo("de/");
    assertThat(get("/de/").body()).contains("prefixmill.js");
    assertThat(get("/de/prefixmill.js").status()).isEqualTo(200);
    assertThat(get("/de/opensearch.xml").body()).contains(server.url() + "/de/v1/opensearch");
    Eventually.holds(
        () ->
            assertThat(get("/metrics").body())
                .contains(
                    "prefixmill_ready{site=\"bad\"} 0.0\nprefixmill_ready{site=\"de\"} 1.0",
                    "prefixmill_requests_total{site=\"fr\",route=\"suggest\",status=\"200\"} 1.0",
                    "prefixmill_requests_total{site=\"de\",route=\"suggest\",status=\"200\"} 0.0",
                    "\nprefixmill_connections ")
                .containsOnlyOnce("# TYPE prefixmill_ready "));
  }
}
