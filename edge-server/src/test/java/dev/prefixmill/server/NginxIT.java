package dev.prefixmill.server;

import static java.time.Duration.ZERO;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.net.httpserver.HttpServer;
import dev.prefixmill.server.RawHttpClient.Response;
import dev.prefixmill.server.http.CachePolicy;
import dev.prefixmill.server.http.OpenSearchDescription;
import dev.prefixmill.store.Store;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs deploy/nginx.conf in real nginx. Only its addresses and paths are changed. */
class NginxIT {
  private static final String SHORT_LIVED = "/v1/suggest?q=gar";
  private static final String LONG_LIVED = "/v1/suggest?q=garden";

  private final List<Server> replicas = new ArrayList<>();
  @TempDir Path folder;
  private Store store;
  private Process nginx;
  private URI front;

  @BeforeEach
  void start() throws IOException {
    start(ofDays(1));
  }

  private void start(Duration staleIfError) throws IOException {
    Optional<Path> program =
        Stream.of((System.getenv("PATH") + ":/usr/sbin").split(File.pathSeparator))
            .map(directory -> Path.of(directory, "nginx"))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(program.isPresent() || System.getenv("CI") != null, "nginx is not installed");
    assertThat(program).as("nginx, which CI must have").isPresent();

    store = Store.local(folder.resolve("store"));
    ShopFixture.publishBase(store);
    CachePolicy caching = CachePolicy.of(ofSeconds(1), ofDays(1), ZERO, staleIfError);
    OpenSearchDescription description = OpenSearchDescription.of(null, null);
    for (int i = 0; i < 2; i++) {
      replicas.add(
          Server.start(
              new ServeOptions("127.0.0.1", 0, null, caching, description), store, l -> {}));
    }
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      front = URI.create("http://127.0.0.1:" + free.getLocalPort());
    }
    nginx =
        new ProcessBuilder(program.get().toString(), "-e", "stderr", "-c", configure().toString())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("nginx.out").toFile())
            .start();
    // nginx writes this file once it is listening.
    Path pid = folder.resolve("nginx.pid");
    Eventually.holds(() -> assertThat(Files.exists(pid) || !nginx.isAlive()).isTrue());
    assertThat(pid).as(Files.readString(folder.resolve("nginx.out"))).exists();
  }

  @AfterEach
  void stop() throws InterruptedException {
    if (nginx != null) {
      nginx.destroy();
      assertThat(nginx.waitFor(60, TimeUnit.SECONDS)).isTrue();
    }
    replicas.forEach(Server::close);
  }

  @Test
  void hitsRenewsRevalidatesAndLetsABlockThroughOnExpiry() {
    assertThat(get(LONG_LIVED).header("X-Cache")).isEqualTo("MISS");
    assertThat(get(LONG_LIVED, "Cookie: session=1").header("X-Cache")).isEqualTo("HIT");
    assertThat(get(LONG_LIVED + "&limit=1").header("X-Cache")).isEqualTo("MISS");

    Response first = get(SHORT_LIVED);
    Eventually.holds(
        () -> {
          Response renewed = get(SHORT_LIVED);
          assertThat(renewed.status()).isEqualTo(200); // A 429 has a new Date too.
          assertThat(renewed.header("Date")).isNotEqualTo(first.header("Date"));
        });
    String held = "If-None-Match: " + first.header("ETag");
    Eventually.holds(() -> assertThat(get(SHORT_LIVED, held).status()).isEqualTo(304));
    ShopFixture.block(store, "garlic");
    Eventually.holds(
        () -> assertThat(get(SHORT_LIVED).body()).contains("hose").doesNotContain("garlic"));
  }

  @Test
  void survivesOneReplicaThenServesStaleWithBothDown() throws IOException {
    get(SHORT_LIVED);
    replicas.get(0).close();
    for (int limit = 1; limit <= 6; limit++) {
      assertThat(get(SHORT_LIVED + "&limit=" + limit).status()).isEqualTo(200);
    }
    replicas.get(1).close();
    Eventually.holds(
        () -> {
          Response stale = get(SHORT_LIVED);
          assertThat(stale.header("X-Cache")).isEqualTo("STALE");
          assertThat(stale.texts()).contains("garden hose");
        });
    Eventually.holds(() -> assertThat(get("/v1/suggest?q=qzsecret").status()).isEqualTo(502));
    assertThat(Files.readString(folder.resolve("prefixmill.log")))
        .contains("/v1/suggest")
        .doesNotContain("q=");
    assertThat(Files.readString(folder.resolve("prefixmill-error.log"))).doesNotContain("q=");
  }

  @Test
  void servesStaleNoLongerThanStaleIfErrorAllows() throws IOException, InterruptedException {
    stop();
    replicas.clear();
    start(ofSeconds(1));
    assertThat(get(SHORT_LIVED).status()).isEqualTo(200);
    replicas.forEach(Server::close);
    Eventually.holds(() -> assertThat(get(SHORT_LIVED).status()).isEqualTo(502));
  }

  @ParameterizedTest
  @ValueSource(ints = {500, 503})
  void aServerErrorGetsAStaleAnswerForAsLongAsThatIsAllowed(int status) throws Exception {
    stop();
    replicas.clear();
    start(ofSeconds(5));
    get(SHORT_LIVED);
    InetSocketAddress address =
        new InetSocketAddress(InetAddress.getLoopbackAddress(), replicas.get(0).url().getPort());
    replicas.forEach(Server::close);
    HttpServer failing = HttpServer.create(address, 0);
    failing.createContext(
        "/",
        exchange -> {
          try (exchange) {
            exchange.sendResponseHeaders(status, -1);
          }
        });
    failing.start();
    try {
      Response answer = get(SHORT_LIVED);
      while ("HIT".equals(answer.header("X-Cache"))) {
        Thread.sleep(50);
        answer = get(SHORT_LIVED);
      }
      assertThat(answer.header("X-Cache")).isEqualTo("STALE");
      assertThat(answer.texts()).contains("garden hose");
      Eventually.holds(() -> assertThat(get(SHORT_LIVED).status()).isEqualTo(502));
    } finally {
      failing.stop(0);
    }
  }

  @Test
  void logsEveryPickAndCachesNone() {
    for (int i = 0; i < 2; i++) {
      assertThat(get("/v1/picked?q=ga&text=garden+hose&position=2").status()).isEqualTo(204);
    }
    Eventually.holds(
        () ->
            assertThat(folder.resolve("prefixmill-picks.log"))
                .content()
                .hasLineCount(2)
                .contains("text=garden+hose&position=2 HTTP/1.1\" 204"));
    assertThat(
            replicas.stream()
                .flatMap(server -> RawHttpClient.get(server.url(), "/metrics").body().lines())
                .filter(line -> line.startsWith("prefixmill_picks_total{position=\"2\"}"))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.indexOf(' '))))
                .sum())
        .isEqualTo(2);
  }

  @Test
  void limitsEachClient() throws IOException {
    try (RawHttpClient client = new RawHttpClient(front)) {
      Response response = client.ask("GET", LONG_LIVED);
      int served = 0;
      for (; response.status() == 200 && served < 900; served++) {
        response = client.ask("GET", LONG_LIVED);
      }
      assertThat(served).isGreaterThan(90);
      assertThat(response.status()).isEqualTo(429);
      assertThat(response.header("Cache-Control")).isEqualTo("no-store");
      assertThat((String) response.json().get("error")).contains("too many requests");
    }
  }

  @Test
  void passesOnlyPublicRoutesAndCachesNoError() {
    for (String open :
        List.of("/", "/page.css", "/prefixmill.js", "/v1/trending", "/v1/opensearch?q=a")) {
      assertThat(get(open).status()).as(open).isEqualTo(200);
    }
    for (String closed :
        List.of("/metrics", "/v1/status", "/readyz", "/internal/part", "/v1/suggest/../status")) {
      assertThat(get(closed).status()).as(closed).isEqualTo(404);
    }
    assertThat(get("/metrics;%2F..%2Fv1/trending").body()).doesNotContain("prefixmill_");
    assertThat(get("/opensearch.xml", "Host: other.test").body()).contains("//other.test/");
    assertThat(get("/opensearch.xml").body()).contains(front + "/v1/opensearch");
    get("/v1/suggest?limit=0");
    assertThat(get("/v1/suggest?limit=0").header("X-Cache")).isEqualTo("MISS");
  }

  private Path configure() throws IOException {
    String site =
        Files.readString(Path.of(System.getProperty("project.root"), "deploy/nginx.conf"))
            .replace("listen 80;", "listen " + front.getAuthority() + ";")
            .replace("127.0.0.1:8080 ", replicas.get(0).url().getAuthority() + " ")
            .replace("127.0.0.1:8081 ", replicas.get(1).url().getAuthority() + " ")
            .replace("/var/lib/nginx", folder.toString())
            .replace("/var/log/nginx", folder.toString());
    assertThat(site).doesNotContain("listen 80", ":8080 ", ":8081 ");
    StringBuilder temporary = new StringBuilder();
    for (String module : List.of("client_body", "proxy", "fastcgi", "uwsgi", "scgi")) {
      temporary.append(module + "_temp_path " + folder.resolve(module) + ";\n");
    }
    return Files.writeString(
        folder.resolve("nginx.conf"),
        """
        user %s;
        daemon off;
        master_process off;
        pid %s/nginx.pid;
        error_log stderr;
        events {}
        http {
        access_log off;
        %s%s}
        """
            .formatted(System.getProperty("user.name"), folder, temporary, site));
  }

  private Response get(String target, String... headers) {
    return RawHttpClient.get(front, target, headers);
  }
}
