package dev.prefixmill.server.page;

import static org.assertj.core.api.Assertions.assertThat;

import io.undertow.Undertow;
import java.io.ByteArrayInputStream;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PageHandlerTest {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static Undertow server;

  @BeforeAll
  static void start() {
    server = Undertow.builder().addHttpListener(0, "127.0.0.1", PageHandler.load()).build();
    server.start();
  }

  @AfterAll
  static void stop() {
    server.stop();
  }

  @ParameterizedTest
  @CsvSource({
    "/, text/html",
    "/page.css, text/css",
    "/page.js, text/javascript",
    "/page.svg, image/svg+xml",
    "/prefixmill.js, text/javascript"
  })
  void everyFileHasItsTypeAStrictPolicyAndATagThatRevalidates(String path, String type)
      throws Exception {
    var reply = send("GET", path, "If-None-Match", "\"another\"");

    assertThat(reply.statusCode()).isEqualTo(200);
    assertThat(header(reply, "Content-Type")).startsWith(type);
    assertThat(header(reply, "X-Content-Type-Options")).isEqualTo("nosniff");
    assertThat(header(reply, "Content-Security-Policy"))
        .startsWith("default-src 'none'")
        .doesNotContain("unsafe");
    assertThat(send("GET", path, "If-None-Match", header(reply, "ETag")).statusCode())
        .isEqualTo(304);
  }

  @Test
  void theModuleIsUnderTenKilobytesGzippedAndOpenToOtherOrigins() throws Exception {
    var packed = send("GET", "/prefixmill.js", "Accept-Encoding", "br, gzip;q=0.5");
    var plain = send("GET", "/prefixmill.js", "Accept-Encoding", "gzip;q=0, identity");

    assertThat(packed.body().length).isLessThan(10_000);
    assertThat(new GZIPInputStream(new ByteArrayInputStream(packed.body())))
        .hasBinaryContent(plain.body());
    assertThat(header(packed, "Vary")).isEqualTo("Accept-Encoding");
    assertThat(header(packed, "Access-Control-Allow-Origin")).isEqualTo("*");
    assertThat(header(packed, "Cache-Control")).startsWith("public, max-age=");
  }

  @Test
  void headTellsTheLengthWithoutTheBody() throws Exception {
    var head = send("HEAD", "/", "Accept", "*/*");

    assertThat(head.body()).isEmpty();
    assertThat(send("GET", "/", "Accept", "*/*").body())
        .hasSize(Integer.parseInt(header(head, "Content-Length")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"/missing.js", "/web/page.js", "/../META-INF/MANIFEST.MF"})
  void anyOtherPathIsAnUncachedError(String path) throws Exception {
    var reply = send("GET", path, "Accept", "*/*");

    assertThat(reply.statusCode()).isEqualTo(404);
    assertThat(header(reply, "Cache-Control")).isEqualTo("no-store");
  }

  private static HttpResponse<byte[]> send(String method, String path, String name, String value)
      throws Exception {
    int port = ((InetSocketAddress) server.getListenerInfo().get(0).getAddress()).getPort();
    var request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path));
    request.method(method, BodyPublishers.noBody()).header(name, value);
    return CLIENT.send(request.build(), BodyHandlers.ofByteArray());
  }

  private static String header(HttpResponse<?> reply, String name) {
    return reply.headers().firstValue(name).orElseThrow();
  }
}
