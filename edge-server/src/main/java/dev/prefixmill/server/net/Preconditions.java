package dev.prefixmill.server.net;

import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.HeaderValues;
import io.undertow.util.Headers;
import io.undertow.util.StatusCodes;

/**
 * If-Match and If-None-Match, in the order of RFC 9110, 13.2.2. Undertow's ETagUtils reads only a
 * header's first line, and does not honour {@code If-None-Match: *}.
 */
public final class Preconditions {
  private static final String WEAK = "W/";

  private Preconditions() {}

  /**
   * Sends 412 or 304 if the request calls for it, and says whether it did.
   *
   * @param tag the ETag of what would be sent, which must already be among the reply's headers
   */
  public static boolean answer(HttpServerExchange exchange, String tag) {
    HeaderMap request = exchange.getRequestHeaders();
    HeaderValues required = request.get(Headers.IF_MATCH);
    if (required != null && required.stream().noneMatch(list -> hasStrongly(list, tag))) {
      HeaderMap reply =
          exchange.setStatusCode(StatusCodes.PRECONDITION_FAILED).getResponseHeaders();
      reply.remove(Headers.ETAG);
      reply.put(Headers.CACHE_CONTROL, "no-store");
      reply.put(Headers.CONTENT_TYPE, "application/json; charset=utf-8");
      exchange
          .getResponseSender()
          .send("{\"error\":\"If-Match does not name the current ETag; ask again without it\"}");
      return true;
    }
    HeaderValues held = request.get(Headers.IF_NONE_MATCH);
    if (held != null && held.stream().anyMatch(list -> hasWeakly(list, tag))) {
      exchange.setStatusCode(StatusCodes.NOT_MODIFIED).endExchange();
      return true;
    }
    return false;
  }

  /**
   * Weak comparison. An ETag has no quote inside it, so a substring search finds it alone, in a
   * list, or after {@code W/}.
   */
  private static boolean hasWeakly(String list, String tag) {
    return list.equals("*") || list.contains(tag.substring(tag.indexOf('"')));
  }

  private static boolean hasStrongly(String list, String tag) {
    return list.equals("*")
        || (!tag.startsWith(WEAK) && list.replace(WEAK + tag, "").contains(tag));
  }
}
