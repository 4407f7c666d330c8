package dev.prefixmill.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.json.Json;
import dev.prefixmill.server.net.HttpDate;
import dev.prefixmill.server.net.Preconditions;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import io.undertow.util.StatusCodes;
import java.nio.ByteBuffer;
import java.util.Map;

/** Sends replies with their headers. For HEAD, Undertow drops the body and keeps its length. */
public final class Responses {
  static final String JSON = "application/json; charset=utf-8";
  static final String METHODS = "GET, HEAD, OPTIONS";

  private static final HttpString VERSION = new HttpString("Prefixmill-Version");
  private static final HttpString PARTIAL = new HttpString("Prefixmill-Partial");
  private static final HttpString ALLOW_ORIGIN = new HttpString("Access-Control-Allow-Origin");
  private static final HttpString ALLOW_METHODS = new HttpString("Access-Control-Allow-Methods");
  private static final HttpString ALLOW_HEADERS = new HttpString("Access-Control-Allow-Headers");
  private static final HttpString EXPOSE_HEADERS = new HttpString("Access-Control-Expose-Headers");
  private static final HttpString PREFLIGHT_AGE = new HttpString("Access-Control-Max-Age");

  private Responses() {}

  /** The headers of every reply. They do not depend on the request, so nothing needs Vary. */
  static void begin(HttpServerExchange exchange) {
    exchange
        .getResponseHeaders()
        .put(Headers.DATE, HttpDate.now())
        .put(ALLOW_ORIGIN, "*")
        .put(Headers.X_CONTENT_TYPE_OPTIONS, "nosniff");
  }

  /**
   * Names the versions that answered, and lets scripts of other origins read them and the reply's
   * age.
   */
  static void versions(HttpServerExchange exchange, String versions) {
    exchange
        .getResponseHeaders()
        .put(VERSION, versions)
        .put(EXPOSE_HEADERS, "Prefixmill-Version, Age, Date");
  }

  /** Sends a body with its ETag and the given Cache-Control, or 304 if the client has it. */
  static void tagged(HttpServerExchange exchange, String type, byte[] body, String control) {
    tagged(exchange, type, body, Etag.of(body), control);
  }

  static void tagged(
      HttpServerExchange exchange, String type, byte[] body, String tag, String control) {
    HeaderMap headers = exchange.getResponseHeaders();
    headers.put(Headers.CACHE_CONTROL, control).put(Headers.ETAG, tag);
    if (!Preconditions.answer(exchange, tag)) {
      headers.put(Headers.CONTENT_TYPE, type);
      exchange.getResponseSender().send(ByteBuffer.wrap(body));
    }
  }

  /**
   * Sends an answer that lacks some shards. A header says so, because the OpenSearch body has no
   * field for it.
   */
  static void partial(HttpServerExchange exchange, String type, byte[] body) {
    exchange
        .getResponseHeaders()
        .put(PARTIAL, "true")
        .put(EXPOSE_HEADERS, "Prefixmill-Version, Prefixmill-Partial");
    uncached(exchange, StatusCodes.OK, type, body);
  }

  public static void uncached(HttpServerExchange exchange, int status, String type, byte[] body) {
    uncached(exchange, status, type, ByteBuffer.wrap(body));
  }

  public static void uncached(
      HttpServerExchange exchange, int status, String type, ByteBuffer body) {
    exchange
        .setStatusCode(status)
        .getResponseHeaders()
        .put(Headers.CACHE_CONTROL, "no-store")
        .put(Headers.CONTENT_TYPE, type);
    exchange.getResponseSender().send(body);
  }

  public static void json(HttpServerExchange exchange, int status, Map<String, ?> body) {
    uncached(exchange, status, JSON, Json.write(body).getBytes(UTF_8));
  }

  public static void error(HttpServerExchange exchange, int status, String message) {
    if (status == StatusCodes.SERVICE_UNAVAILABLE) {
      exchange.getResponseHeaders().put(Headers.RETRY_AFTER, "1");
    }
    json(exchange, status, Map.of("error", message));
  }

  static void refuseAsBusy(HttpServerExchange exchange) {
    error(
        exchange,
        StatusCodes.SERVICE_UNAVAILABLE,
        "the server has too many requests waiting; try again shortly");
  }

  /** Answers a browser's preflight, for pages that add headers of their own. */
  static void preflight(HttpServerExchange exchange) {
    exchange
        .setStatusCode(StatusCodes.NO_CONTENT)
        .getResponseHeaders()
        .put(Headers.ALLOW, METHODS)
        .put(ALLOW_METHODS, METHODS)
        .put(ALLOW_HEADERS, "*")
        .put(PREFLIGHT_AGE, "86400");
    exchange.endExchange();
  }
}
