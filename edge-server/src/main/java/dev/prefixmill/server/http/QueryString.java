package dev.prefixmill.server.http;

import static dev.prefixmill.suggest.query.LookupRequest.DEFAULT_LIMIT;
import static dev.prefixmill.suggest.query.LookupRequest.MAX_LIMIT;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.error.Failure;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.MatchKind;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Collections;
import java.util.HexFormat;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The parameters of a lookup, read from a URL. Unknown ones are ignored. Undertow's own decoding is
 * not used because it would silently replace bytes that are not UTF-8.
 */
public record QueryString(
    @Nullable String q,
    int limit,
    Set<MatchKind> kinds,
    String context,
    int items,
    int categories) {
  private static final Set<MatchKind> PREFIX_ONLY =
      Collections.unmodifiableSet(MatchKind.parse("prefix"));

  /** Reads what follows the question mark. Each character of {@code raw} is one byte as sent. */
  public static QueryString parse(String raw) {
    String q = null;
    String limit = null;
    String match = null;
    String context = null;
    String items = null;
    String categories = null;
    for (int from = 0, to; from < raw.length(); from = to + 1) {
      to = raw.indexOf('&', from);
      if (to < 0) {
        to = raw.length();
      }
      if (isNamed("q", raw, from, to)) {
        q = value("q", q, raw, from, to);
      } else if (isNamed("limit", raw, from, to)) {
        limit = value("limit", limit, raw, from, to);
      } else if (isNamed("match", raw, from, to)) {
        match = value("match", match, raw, from, to);
      } else if (isNamed("context", raw, from, to)) {
        context = value("context", context, raw, from, to);
      } else if (isNamed("items", raw, from, to)) {
        items = value("items", items, raw, from, to);
      } else if (isNamed("categories", raw, from, to)) {
        categories = value("categories", categories, raw, from, to);
      }
    }
    return new QueryString(
        q,
        limit == null ? DEFAULT_LIMIT : number("limit", limit, 1, MAX_LIMIT),
        kinds(match),
        context == null ? "" : context,
        items == null ? 0 : number("items", items, 0, LookupRequest.MAX_ITEMS),
        categories == null ? 0 : number("categories", categories, 0, LookupRequest.MAX_CATEGORIES));
  }

  /** The value of any other parameter, or null if it is absent. */
  public static @Nullable String parameter(String name, String raw) {
    String value = null;
    for (String pair : raw.split("&", -1)) {
      if (isNamed(name, pair, 0, pair.length())) {
        value = value(name, value, pair, 0, pair.length());
      }
    }
    return value;
  }

  /** The typed text, for the routes that need one. */
  public String typed() {
    if (q == null) {
      throw Failure.usage(
          "the parameter q is missing; send the typed text as in ?q=gar, or ?q= for the most popular queries");
    }
    return q;
  }

  private static boolean isNamed(String name, String raw, int from, int to) {
    int end = from + name.length();
    return raw.startsWith(name, from) && (end == to || raw.charAt(end) == '=');
  }

  private static String value(String name, @Nullable String earlier, String raw, int from, int to) {
    if (earlier != null) {
      // A cache that sorts parameters would give q=a&q=b and q=b&q=a one key, though they differ.
      throw Failure.usage("the parameter " + name + " is given twice; send it once");
    }
    int start = Math.min(from + name.length() + 1, to);
    for (int i = start; i < to; i++) {
      char c = raw.charAt(i);
      if (c == '%' || c == '+' || c > 0x7F) {
        return decode(name, raw, start, to);
      }
    }
    return raw.substring(start, to);
  }

  private static String decode(String name, String raw, int from, int to) {
    byte[] bytes = new byte[to - from];
    int length = 0;
    for (int i = from; i < to; i++) {
      int c = raw.charAt(i);
      if (c == '+') {
        c = ' ';
      } else if (c == '%') {
        if (i + 2 >= to
            || !HexFormat.isHexDigit(raw.charAt(i + 1))
            || !HexFormat.isHexDigit(raw.charAt(i + 2))) {
          throw Failure.usage(name + " has a % without two hex digits after it; write % as %25");
        }
        c = HexFormat.fromHexDigits(raw, i + 1, i + 3);
        i += 2;
      }
      bytes[length++] = (byte) c;
    }
    String text = new String(bytes, 0, length, UTF_8);
    // The lenient decoder is faster, so the strict one runs only if a replacement character
    // appears.
    if (text.indexOf(0xFFFD) < 0) {
      return text;
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, 0, length)).toString();
    } catch (CharacterCodingException e) {
      throw Failure.usage(name + " is not UTF-8; encode it as encodeURIComponent does");
    }
  }

  static int number(String name, String text, int least, int most) {
    int number = text.isEmpty() ? -1 : 0;
    for (int i = 0; i < text.length() && number <= most; i++) {
      char c = text.charAt(i);
      number = c >= '0' && c <= '9' ? number * 10 + (c - '0') : Integer.MAX_VALUE;
    }
    if (number < least || number > most) {
      throw Failure.usage(name + " must be a whole number from " + least + " to " + most);
    }
    return number;
  }

  private static Set<MatchKind> kinds(@Nullable String match) {
    if (match == null) {
      return MatchKind.ALL;
    }
    return match.equals("prefix") ? PREFIX_ONLY : MatchKind.parse(match);
  }
}
