package dev.prefixmill.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.server.RawHttpClient;
import dev.prefixmill.server.RawHttpClient.Response;
import dev.prefixmill.server.ServeOptions;
import dev.prefixmill.server.Server;
import dev.prefixmill.server.ShopFixture;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LookupRoutesTest {
  private static Store store;
  private static Server server;

  @BeforeAll
  static void start(@TempDir Path folder) {
    store = Store.local(folder);
    ShopFixture.publishBase(store);
    ShopFixture.publishTrend(store, "snow shovel");
    server = Server.start(ServeOptions.on("127.0.0.1", 0), store, line -> {});
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void answersAsTheContractSays() {
    Response response = get("/v1/suggest?q=GAR&limit=1", "Cookie: a=b", "Origin: http://shop.test");
    assertThat(response.body().replaceFirst("0\\.\\d{1,4},", "L,"))
        .isEqualTo(
            "{\"query\":\"GAR\",\"suggestions\":[{\"text\":\"garden hose\",\"score\":5.707,"
                + "\"likelihood\":L,\"match\":\"prefix\",\"trending\":false,\"highlight\":[[0,3]]}]}");
    assertThat(response.headers())
        .containsEntry("Content-Type", "application/json; charset=utf-8")
        .containsEntry("Cache-Control", CachePolicy.DEFAULT.header("GAR", Long.MAX_VALUE))
        .containsEntry("Access-Control-Allow-Origin", "*")
        .containsEntry("X-Content-Type-Options", "nosniff")
        .doesNotContainKeys("Set-Cookie", "Vary");
    assertThat(response.header("Access-Control-Expose-Headers"))
        .contains("Prefixmill-Version", "Age", "Date");
    assertThat(response.header("Prefixmill-Version"))
        .contains(store.current(Layer.BASE), store.current(Layer.OVERLAY));
  }

  @Test
  void passesOnMatchAndContext() {
    assertThat(get("/v1/suggest?q=hose").texts()).containsExactly("garden hose");
    assertThat(get("/v1/suggest?q=hose&match=prefix").texts()).isEmpty();
    assertThat(get("/v1/suggest?q=gar&context=Germany").texts())
        .containsExactly("garlic press", "garden hose");
  }

  @Test
  void takesWhatBrowsersAndCurlLeaveUnescaped() {
    assertThat(get("/v1/suggest?q=a|b+{").json().get("query")).isEqualTo("a|b {");
    assertThat(get("/v1/suggest?q=café").json().get("query")).isEqualTo("café");
    assertThat(get("/v1/suggest?q=%2525;^%22%00").json().get("query")).isEqualTo("%25;^\"\0");
    assertThat(get("/v1/suggest?q=" + "%F0%9F%98%80".repeat(200)).status()).isEqualTo(200);
  }

  @Test
  void listsTrends() {
    Response response = get("/v1/trending?limit=5");
    assertThat(response.body()).contains("snow shovel").doesNotContain("garden hose");
    assertThat(response.header("Cache-Control")).startsWith("public, max-age=60,");
  }

  @Test
  void openSearchEchoesTheTypedTextFirst() {
    Response response = get("/v1/opensearch?q=GaR");
    assertThat(response.header("Content-Type")).startsWith("application/x-suggestions+json");
    assertThat(response.body()).isEqualTo("[\"GaR\",[\"garden hose\",\"garlic press\"]]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/v1/suggest?q=gar", "/prefixmill.js"})
  void aKnownTagGets304HoweverItIsWritten(String target) throws IOException {
    Response first = get(target);
    String tag = first.header("ETag").replace("W/", "");
    try (RawHttpClient client = new RawHttpClient(server.url())) {
      for (String held :
          List.of(tag, "W/" + tag, "\"x\", W/" + tag, "\"x\"\r\nIf-None-Match: " + tag, "*")) {
        Response again = client.ask("GET", target, "If-None-Match: " + held);
        assertThat(again.status()).as(held).isEqualTo(304);
        for (String name :
            List.of("ETag", "Cache-Control", "Prefixmill-Version", "Access-Control-Allow-Origin")) {
          assertThat(again.header(name)).isEqualTo(first.header(name));
        }
      }
      assertThat(client.ask("GET", "/v1/suggest?q=gard", "If-None-Match: " + tag).texts())
          .startsWith("garden hose");
    }
  }

  @Test
  void ifMatchNeedsTheStrongTagAndComesBeforeIfNoneMatch() {
    String target = "/v1/suggest?q=gar";
    String tag = get(target).header("ETag");
    for (String required : List.of(tag, "*", "\"x\", W/" + tag + ", " + tag)) {
      assertThat(get(target, "If-Match: " + required).status()).as(required).isEqualTo(200);
    }
    assertThat(get(target, "If-Match: " + tag, "If-None-Match: " + tag).status()).isEqualTo(304);
    assertError(get(target, "If-Match: \"x\"", "If-None-Match: " + tag), 412, "If-Match");
    assertError(get(target, "If-Match: W/" + tag), 412, "If-Match");
    assertError(get("/", "If-Match: " + get("/").header("ETag")), 412, "If-Match");
  }

  @Test
  void headHasTheHeadersOfGetAndNoBody() throws IOException {
    try (RawHttpClient client = new RawHttpClient(server.url())) {
      for (String target : List.of("/v1/suggest?q=gar", "/v1/suggest", "/readyz", "/")) {
        Response head = client.ask("HEAD", target);
        Response get = client.ask("GET", target);
        head.headers().remove("Date");
        get.headers().remove("Date");
        assertThat(head).isEqualTo(new Response(get.status(), get.headers(), ""));
      }
    }
  }

  @Test
  void errorsSayWhatIsWrongAndAreNeverCached() {
    Map.of(
            "/v1/suggest",
            "q is missing",
            "/v1/suggest?q=" + "a".repeat(201),
            "200",
            "/v1/suggest?q=a&limit=51",
            "1 to 50",
            "/v1/trending?limit=ten",
            "1 to 50",
            "/v1/suggest?q=a&match=%22",
            "not a kind of match",
            "/v1/suggest?q=100%",
            "%25",
            "/v1/opensearch?q=%FF",
            "UTF-8")
        .forEach((target, message) -> assertError(get(target), 400, message));
    assertError(get("/v1/nothing"), 404, "/v1/suggest");
  }

  @Test
  void onlyReads() throws IOException {
    try (RawHttpClient client = new RawHttpClient(server.url())) {
      Response preflight =
          client.ask("OPTIONS", "/v1/suggest", "Access-Control-Request-Method: GET");
      assertThat(preflight.status()).isEqualTo(204);
      assertThat(preflight.header("Access-Control-Allow-Methods")).contains("GET");

      Response post = client.ask("POST", "/v1/suggest?q=a", "Content-Length: 1000000000");
      assertError(post, 405, "use GET");
      assertThat(post.header("Allow")).isEqualTo("GET, HEAD, OPTIONS");
      assertThat(post.header("Connection")).isEqualTo("close");
    }
  }

  @Test
  void keepsAnHttp10ConnectionOnlyWhenAsked() throws IOException {
    try (RawHttpClient client = new RawHttpClient(server.url())) {
      client.send("GET /v1/suggest?q=a HTTP/1.0\r\nConnection: keep-alive\r\n\r\n");
      assertThat(client.read(true).header("Connection")).isEqualTo("keep-alive");
      client.send("GET /v1/suggest?q=a HTTP/1.0\r\n\r\n");
      assertThat(client.read(true).status()).isEqualTo(200);
      assertThat(client.isClosedByServer()).isTrue();
    }
  }

  /** More than one batch holds, and some of them wrong. */
  @Test
  void requestsThatArriveTogetherEachGetTheirOwnAnswer() throws IOException {
    List<RawHttpClient> wires = new ArrayList<>();
    try {
      while (wires.size() < 300) {
        wires.add(new RawHttpClient(server.url()));
      }
      for (int i = 0; i < wires.size(); i++) {
        wires
            .get(i)
            .send("GET /v1/suggest?q=" + i + "&limit=" + i % 7 + " HTTP/1.1\r\nHost: a\r\n");
      }
      for (RawHttpClient client : wires) {
        client.send("\r\n");
      }
      for (int i = 0; i < wires.size(); i++) {
        Response response = wires.get(i).read(true);
        assertThat(response.status()).isEqualTo(i % 7 == 0 ? 400 : 200);
        assertThat(response.json().get("query")).isEqualTo(i % 7 == 0 ? null : "" + i);
      }
    } finally {
      for (RawHttpClient client : wires) {
        client.close();
      }
    }
  }

  @Test
  void pipelinedRequestsEachGetTheirOwnAnswer() throws IOException {
    try (RawHttpClient client = new RawHttpClient(server.url())) {
      for (int i = 0; i < 200; i++) {
        client.send("GET /v1/suggest?q=" + i + " HTTP/1.1\r\nHost: a\r\n\r\n");
      }
      for (int i = 0; i < 200; i++) {
        assertThat(client.read(true).json().get("query")).isEqualTo(i + "");
      }
    }
  }

  private static void assertError(Response response, int status, String message) {
    assertThat(response.status()).as(message).isEqualTo(status);
    assertThat((String) response.json().get("error")).contains(message);
    assertThat(response.headers())
        .containsEntry("Cache-Control", "no-store")
        .containsEntry("Access-Control-Allow-Origin", "*")
        .doesNotContainKey("ETag");
  }

  private static Response get(String target, String... headers) {
    return RawHttpClient.get(server.url(), target, headers);
  }
}
