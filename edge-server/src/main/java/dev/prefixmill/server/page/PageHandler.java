package dev.prefixmill.server.page;

import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import io.undertow.util.StatusCodes;
import java.util.Map;

/**
 * Serves the page at {@code /}, its files, {@code /openapi.json} and {@code /prefixmill.js}, and
 * 404 for any other path. Everything is held in memory, so it may run on an I/O thread.
 */
public final class PageHandler implements HttpHandler {
  private static final HttpString ALLOW_ORIGIN = new HttpString("Access-Control-Allow-Origin");

  private static final String CONTENT_SECURITY_POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' https:;"
          + " connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'";

  private static final String SCRIPT = "text/javascript; charset=utf-8";

  // The page's files must change together, so each is revalidated. The search box module
  // is cached, because it has no dependencies and other sites load it on every page view.
  private static final String REVALIDATED = "no-cache";
  private static final String CACHED =
      "public, max-age=3600, stale-while-revalidate=86400, stale-if-error=604800";

  private final Map<String, StaticAsset> assets;

  private PageHandler(Map<String, StaticAsset> assets) {
    this.assets = assets;
  }

  /** Reads the files from the jar. */
  public static PageHandler load() {
    return new PageHandler(
        Map.of(
            "/",
            StaticAsset.load("index.html", "text/html; charset=utf-8", REVALIDATED),
            "/page.css",
            StaticAsset.load("page.css", "text/css; charset=utf-8", REVALIDATED),
            "/page.js",
            StaticAsset.load("page.js", SCRIPT, REVALIDATED),
            "/page.svg",
            StaticAsset.load("page.svg", "image/svg+xml", REVALIDATED),
            "/sample.svg",
            StaticAsset.load("sample.svg", "image/svg+xml", REVALIDATED),
            "/openapi.json",
            StaticAsset.load("openapi.json", "application/json; charset=utf-8", REVALIDATED),
            "/prefixmill.js",
            StaticAsset.load("prefixmill.js", SCRIPT, CACHED)));
  }

  @Override
  public void handleRequest(HttpServerExchange exchange) {
    HeaderMap headers = exchange.getResponseHeaders();
    headers.put(Headers.X_CONTENT_TYPE_OPTIONS, "nosniff");
    headers.put(ALLOW_ORIGIN, "*"); // Unlike a classic script, a module is fetched under CORS.
    StaticAsset asset = assets.get(exchange.getRelativePath());
    if (asset == null) {
      exchange.setStatusCode(StatusCodes.NOT_FOUND);
      headers.put(Headers.CONTENT_TYPE, "application/json; charset=utf-8");
      headers.put(Headers.CACHE_CONTROL, "no-store");
      exchange
          .getResponseSender()
          .send(
              "{\"error\":\"there is nothing at this path; try /v1/suggest?q=a, or the page at /\"}");
      return;
    }
    headers.put(Headers.CONTENT_SECURITY_POLICY, CONTENT_SECURITY_POLICY);
    asset.send(exchange);
  }
}
