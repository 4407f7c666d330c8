package dev.prefixmill.cli.inspect;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.suggest.query.LookupRequest;
import java.net.URLEncoder;

/**
 * Builds request paths exactly as the search box does, because a cache compares URLs byte by byte.
 */
public final class SuggestUrls {
  public static final int USUAL_LIMIT = LookupRequest.DEFAULT_LIMIT;

  /**
   * The box of release 1.1.0, which a site may still host, asks for this many when there is a
   * history.
   */
  static final int LIMIT_WITH_HISTORY = LookupRequest.MAX_LIMIT;

  static final int CATEGORIES = 2;

  private SuggestUrls() {}

  public static String suggest(String typed, int limit, String context) {
    String url = "/v1/suggest?q=" + URLEncoder.encode(typed, UTF_8) + "&limit=" + limit;
    return context.isEmpty() ? url : url + "&context=" + URLEncoder.encode(context, UTF_8);
  }

  static String suggest(LookupRequest request) {
    return suggest(request.typed(), request.limit(), request.context())
        + (request.items() == 0 ? "" : "&items=" + request.items())
        + (request.categories() == 0 ? "" : "&categories=" + request.categories());
  }

  static String trending(String context) {
    return "/v1/trending"
        + (context.isEmpty() ? "" : "?context=" + URLEncoder.encode(context, UTF_8));
  }
}
