package dev.prefixmill.server.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.server.RawHttpClient;
import dev.prefixmill.server.RawHttpClient.Response;
import dev.prefixmill.server.ServeOptions;
import dev.prefixmill.server.Server;
import dev.prefixmill.store.Store;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.List;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.xml.sax.InputSource;

class OpenSearchDescriptionTest {
  private static final String SUGGESTIONS = "//*[@type='application/x-suggestions+json']/@template";

  @TempDir Path folder;

  @Test
  void aDescriptionMadeFromTheHostHeaderIsNeverCached() throws Exception {
    try (Server server = start(null, null)) {
      Response response =
          RawHttpClient.get(
              server.url(), "/opensearch.xml", "Host: a.test:81", "X-Forwarded-Proto: https");
      assertThat(find(response, SUGGESTIONS))
          .isEqualTo("https://a.test:81/v1/opensearch?q={searchTerms}");
      assertThat(response.header("Cache-Control")).isEqualTo("private, no-store");
      for (String host : List.of("a.test\"/><x", "a.test/path", "a&b", "user@a.test")) {
        assertThat(RawHttpClient.get(server.url(), "/opensearch.xml", "Host: " + host).status())
            .isEqualTo(400);
      }
    }
  }

  @Test
  void aPublicUrlOverridesTheHostHeader() throws Exception {
    String results = "https://www.a-long-shop-name.test/s?lang=de&q={searchTerms}";
    try (Server server = start("https://shop.test/suggest/", results)) {
      Response response = RawHttpClient.get(server.url(), "/opensearch.xml", "Host: other.test");
      assertThat(find(response, SUGGESTIONS))
          .isEqualTo("https://shop.test/suggest/v1/opensearch?q={searchTerms}");
      assertThat(find(response, "//*[@type='text/html']/@template")).isEqualTo(results);
      assertThat(find(response, "//*[local-name()='ShortName']")).isEqualTo("a-long-shop-name");
      assertThat(response.header("Cache-Control")).startsWith("public");
      assertThat(response.header("Content-Type"))
          .startsWith("application/opensearchdescription+xml");
    }
  }

  @Test
  void refusesAddressesThatNoBrowserCouldUse() {
    for (String url : List.of("shop.test", "javascript:x", "https://a.test/?x", "https://a/\"")) {
      assertThatThrownBy(() -> OpenSearchDescription.of(url, null))
          .hasMessageContaining("--public-url");
      assertThatThrownBy(() -> OpenSearchDescription.of(null, url))
          .hasMessageContaining("--search-url");
    }
  }

  private Server start(String publicUrl, String searchUrl) {
    OpenSearchDescription description = OpenSearchDescription.of(publicUrl, searchUrl);
    return Server.start(
        new ServeOptions("127.0.0.1", 0, null, CachePolicy.DEFAULT, description),
        Store.local(folder),
        line -> {});
  }

  private static String find(Response response, String path) throws XPathExpressionException {
    return XPathFactory.newInstance()
        .newXPath()
        .evaluate(path, new InputSource(new StringReader(response.body())));
  }
}
