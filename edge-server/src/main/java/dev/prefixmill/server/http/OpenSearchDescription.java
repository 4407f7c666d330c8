package dev.prefixmill.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.error.Failure;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.Headers;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** {@code /opensearch.xml}, which tells a browser where to search and where to get suggestions. */
public final class OpenSearchDescription implements HttpHandler {
  private static final String TYPE = "application/opensearchdescription+xml; charset=utf-8";
  private static final String TERMS = "{searchTerms}";
  private static final int MAX_NAME = 16;
  private static final Pattern HOST =
      Pattern.compile("([A-Za-z0-9._-]{1,253}|\\[[0-9A-Fa-f:.]{2,45}])(:[0-9]{1,5})?");

  private final @Nullable String publicUrl;
  private final @Nullable String searchUrl;
  private final String name;

  private OpenSearchDescription(
      @Nullable String publicUrl, @Nullable String searchUrl, String name) {
    this.publicUrl = publicUrl;
    this.searchUrl = searchUrl;
    this.name = name;
  }

  /**
   * Checks both addresses, and names the search engine after the host of {@code searchUrl}.
   *
   * @param publicUrl where browsers reach this server; null to go by each request's Host header
   * @param searchUrl the site's results page, holding {searchTerms}; null for this server's page
   */
  public static OpenSearchDescription of(@Nullable String publicUrl, @Nullable String searchUrl) {
    if (publicUrl != null
        && (hostOf(publicUrl) == null || publicUrl.contains("?") || publicUrl.contains("#"))) {
      throw Failure.usage(
          "--public-url is not a plain web address; give one such as https://suggest.example.com");
    }
    String site = searchUrl == null ? "Prefixmill" : hostOf(searchUrl.replace(TERMS, "x"));
    if (site == null || (searchUrl != null && !searchUrl.contains(TERMS))) {
      throw Failure.usage(
          "--search-url is not a web address with {searchTerms} in it; give one such as 'https://example.com/search?q={searchTerms}'");
    }

    site = site.replaceFirst("^www\\.", "");
    return new OpenSearchDescription(
        publicUrl == null ? null : publicUrl.replaceFirst("/+$", ""),
        searchUrl,
        site.substring(0, Math.min(site.length(), MAX_NAME)));
  }

  @Override
  public void handleRequest(HttpServerExchange exchange) {
    if (publicUrl != null) {
      Responses.tagged(
          exchange, TYPE, document(publicUrl + exchange.getResolvedPath()), "public, max-age=3600");
      return;
    }
    String host = exchange.getRequestHeaders().getFirst(Headers.HOST);
    if (host == null || !HOST.matcher(host).matches()) {
      throw Failure.usage("the Host header is not a host name; send one such as example.com:8080");
    }
    boolean secure =
        "https".equalsIgnoreCase(exchange.getRequestHeaders().getFirst(Headers.X_FORWARDED_PROTO));
    // The reply depends on headers that the client chose, so caching it would let one client
    // poison it for all. Some CDNs ignore "no-store" and honour only "private".
    byte[] document =
        document((secure ? "https://" : "http://") + host + exchange.getResolvedPath());
    Responses.tagged(exchange, TYPE, document, "private, no-store");
  }

  private byte[] document(String server) {
    String results = searchUrl != null ? searchUrl : server + "/?q=" + TERMS;
    return """
        <?xml version="1.0" encoding="UTF-8"?>
        <OpenSearchDescription xmlns="http://a9.com/-/spec/opensearch/1.1/">
          <ShortName>%1$s</ShortName>
          <Description>Search %1$s</Description>
          <InputEncoding>UTF-8</InputEncoding>
          <Url type="text/html" template="%2$s"/>
          <Url type="application/x-suggestions+json" template="%3$s/v1/opensearch?q={searchTerms}"/>
          <Url type="application/opensearchdescription+xml" rel="self" template="%3$s/opensearch.xml"/>
        </OpenSearchDescription>
        """
        .formatted(escape(name), escape(results), escape(server))
        .getBytes(UTF_8);
  }

  /** Only the ampersand needs escaping, since a valid URL has no quotes or angle brackets. */
  private static String escape(String url) {
    return url.replace("&", "&amp;");
  }

  private static @Nullable String hostOf(String url) {
    try {
      URI uri = new URI(url);
      boolean web = "http".equals(uri.getScheme()) || "https".equals(uri.getScheme());
      return web ? uri.getHost() : null;
    } catch (URISyntaxException e) {
      return null;
    }
  }
}
