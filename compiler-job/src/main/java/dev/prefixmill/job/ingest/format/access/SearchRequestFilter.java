package dev.prefixmill.job.ingest.format.access;

import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.SkipReason;
import java.nio.charset.Charset;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Picks the searches out of the requests in an access log. It skips other pages, failed requests,
 * crawlers, and the requests that a search box sends for each keystroke.
 */
public final class SearchRequestFilter {
  /** The columns of every access log. */
  public static final List<String> HEADINGS = List.of("query", "time", "client address");

  /** The index of the number of results, which only some logs have. */
  public static final int RESULTS = 3;

  /**
   * The index of an extra column that lists, with commas, the query parameters that the request
   * had. Detection counts them to choose the site's search parameter.
   */
  public static final int PARAMS_FOUND = 4;

  /** The index of another, with the {@link SearchPages#sectionOf section} of the page. */
  public static final int SECTION = 5;

  /** The index of a third, with the {@link PageParameters#cell numbers} that may be a page's. */
  public static final int PAGES = 6;

  /** Only a pick has these two: the position of its row, and the typed text. */
  public static final int PICK_POSITION = 7;

  public static final int PICK_TYPED = 8;

  public static final List<String> USUAL_PARAMS =
      List.of(
          "q",
          "query",
          "s",
          "search",
          "term",
          "terms",
          "keyword",
          "keywords",
          "k",
          "kw",
          "text",
          "search_query",
          "search_term",
          "searchterm",
          "searchTerm",
          "searchText",
          "Ntt");

  private static final Set<String> AD_PARAMS = Set.of("keyword", "keywords", "kw", "term");
  private static final Pattern CAMPAIGN_TAG =
      Pattern.compile("(?:^|&)(?:utm_[a-z]+|gclid|gbraid|wbraid|msclkid|matchtype|campaign_?id)=");

  private static final List<String> KEYSTROKE_PATHS =
      List.of("suggest", "autocomplete", "typeahead", "/v1/opensearch", "/v1/trending");

  /** Extensions of static files, for which q and s mean quality and size and not a query. */
  private static final Set<String> ASSETS =
      Set.of(
          "jpg", "jpeg", "png", "gif", "webp", "avif", "svg", "ico", "css", "js", "woff", "woff2",
          "mp4");

  private static final List<String> ROBOTS =
      List.of(
          "bot",
          "crawl",
          "spider",
          "slurp",
          "scrap",
          "http://",
          "https://",
          "headless",
          "phantomjs",
          "lighthouse",
          "pingdom",
          "uptime",
          "monitor",
          "healthcheck",
          "kube-probe",
          "facebookexternalhit",
          "mediapartners",
          "googleother",
          "google-inspectiontool",
          "bingpreview",
          "ia_archiver",
          "curl/",
          "wget",
          "python",
          "libwww",
          "go-http-client",
          "java/",
          "java-http-client",
          "apache-httpclient",
          "apachebench",
          "postman",
          "node-fetch",
          "axios/",
          "sqlmap",
          "nikto",
          "zgrab");

  private final List<String> params;
  private final SearchPages pages;
  private final @Nullable Charset fallbackEncoding;

  /** Escapes that are not UTF-8 are read in the fallback encoding, if there is one. */
  public SearchRequestFilter(
      List<String> params, SearchPages pages, @Nullable Charset fallbackEncoding) {
    this.params = params;
    this.pages = pages;
    this.fallbackEncoding = fallbackEncoding;
  }

  /** One request. Its texts hold one character for each logged byte. */
  record LoggedRequest(
      String method,
      String path,
      String parameters,
      String status,
      String agent,
      String time,
      String address,
      String forwardedFor) {
    /** From a request line such as "GET /?q=a HTTP/1.1", or a bare URL. */
    static LoggedRequest of(
        String line,
        String method,
        String status,
        String agent,
        String time,
        String address,
        String forwardedFor) {
      int space = line.indexOf(' ');
      int from = space > 0 && space < 8 && line.charAt(0) != '/' ? space + 1 : 0;
      int protocol = line.lastIndexOf(" HTTP/");
      int end = protocol >= from ? protocol : line.length();
      int question = line.indexOf('?', from);
      int pathEnd = question < 0 || question > end ? end : question;
      return new LoggedRequest(
          from > 0 ? line.substring(0, space) : method,
          line.substring(from, pathEnd),
          line.substring(Math.min(end, pathEnd + 1), end),
          status,
          agent,
          time,
          address,
          forwardedFor);
    }
  }

  /**
   * Fills the row with the search, or marks it as skipped.
   *
   * @param escapedTwice whether the server may have percent-encoded the URL a second time, as
   *     CloudFront does
   */
  void fill(LoggedRequest request, boolean escapedTwice, RawRow row) {
    if (request.path().endsWith("/v1/picked")) {
      fillPick(request, escapedTwice, row);
      return;
    }
    String value = null;
    String found = "";
    for (String param : params) {
      String candidate = UrlParameters.find(request.parameters(), param);
      if (candidate != null && !isAdKeyword(param, request)) {
        value = value == null || value.isEmpty() ? candidate : value;
        found = found.isEmpty() ? param : found + "," + param;
      }
    }
    String path = value == null ? "" : withoutOrigin(request.path()).toLowerCase(Locale.ROOT);
    String status = request.status();
    if (value == null || !isPage(request.method(), path)) {
      row.skip(SkipReason.NOT_A_SEARCH);
      return;
    }
    String keystroke = firstIn(path, KEYSTROKE_PATHS);
    String robot = robot(request);
    if (keystroke != null) {
      row.skip(SkipReason.KEYSTROKE, keystroke);
    } else if (!status.startsWith("2") && !status.equals("304")) {
      row.skip(SkipReason.FAILED_REQUEST, "status " + status);
    } else if (robot != null) {
      row.skip(SkipReason.CRAWLER, robot);
    } else if (!pages.includes(path)) {
      row.skip(SkipReason.OTHER_PAGE, SearchPages.sectionOf(path));
    } else if (PageParameters.hasCursor(request.parameters())) {
      row.skip(SkipReason.LATER_PAGE);
    } else {
      row.add(UrlParameters.decode(value, escapedTwice, fallbackEncoding, row));
      row.add(request.time());
      row.add(client(request));
      row.set(PARAMS_FOUND, found, RawRow.CellKind.TEXT);
      row.add(SearchPages.sectionOf(path));
      row.add(PageParameters.cell(path, request.parameters()));
    }
  }

  /** An ad passes the keyword that was bid on to its landing page, beside its campaign's tags. */
  private static boolean isAdKeyword(String param, LoggedRequest request) {
    return AD_PARAMS.contains(param)
        && CAMPAIGN_TAG.matcher(request.parameters()).find()
        && !SearchPages.isNamedAsSearch(withoutOrigin(request.path()).toLowerCase(Locale.ROOT));
  }

  private static void fillPick(LoggedRequest request, boolean escapedTwice, RawRow row) {
    String robot = robot(request);
    if (!request.method().equals("GET") || !request.status().startsWith("2")) {
      row.skip(SkipReason.FAILED_REQUEST, "status " + request.status());
    } else if (robot != null) {
      row.skip(SkipReason.CRAWLER, robot);
    } else {
      UnaryOperator<String> parameter =
          name ->
              UrlParameters.decode(
                  Objects.requireNonNullElse(UrlParameters.find(request.parameters(), name), ""),
                  escapedTwice,
                  null,
                  row);
      List.of(
              parameter.apply("text"),
              request.time(),
              client(request),
              "",
              "",
              "",
              "",
              parameter.apply("position"),
              parameter.apply("q"))
          .forEach(row::add);
    }
  }

  public static boolean isPick(RawRow row) {
    return row.size() > PICK_POSITION;
  }

  /** Cubot is a make of phone, and not a bot. */
  private static @Nullable String robot(LoggedRequest request) {
    return firstIn(request.agent().toLowerCase(Locale.ROOT).replace("cubot", ""), ROBOTS);
  }

  private static String withoutOrigin(String url) {
    int host = url.startsWith("/") ? -1 : url.indexOf("://");
    int path = host < 0 ? 0 : url.indexOf('/', host + 3);
    return path < 0 ? "/" : url.substring(path);
  }

  private static boolean isPage(String method, String path) {
    return (method.equals("GET") || method.equals("POST"))
        && !ASSETS.contains(path.substring(path.lastIndexOf('.') + 1))
        && !path.endsWith("/_next/image");
  }

  private static @Nullable String firstIn(String text, List<String> parts) {
    for (String part : parts) {
      if (text.contains(part)) {
        return part;
      }
    }
    return null;
  }

  /** The addresses that the request came through, with the peer last. */
  private static String client(LoggedRequest request) {
    String peer = request.address();
    if (request.forwardedFor().length() <= 1) {
      return peer;
    }
    // A peer on a Unix socket has no address. A peer that is logged by name ends the chain.
    boolean local = peer.length() <= 1 || peer.equals("unix:");
    return local || isAddress(peer.substring(peer.lastIndexOf(',') + 1))
        ? request.forwardedFor() + "," + (local ? "127.0.0.1" : peer)
        : peer;
  }

  static boolean isAddress(String text) {
    int dots = 0;
    int colons = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (!isAddressCharacter(c)) {
        return false;
      }
      dots += c == '.' ? 1 : 0;
      colons += c == ':' ? 1 : 0;
    }
    return dots == 3 || colons >= 2;
  }

  private static boolean isAddressCharacter(char c) {
    return c == '.' || c == ':' || HexFormat.isHexDigit(c);
  }
}
