package dev.prefixmill.job.ingest.format.access;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.job.ingest.format.Encodings;
import dev.prefixmill.job.ingest.format.RawRow;
import java.nio.charset.Charset;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Reads the parameters of a logged URL, from text that holds one character for each logged byte.
 */
public final class UrlParameters {
  private UrlParameters() {}

  /**
   * Decodes a value. Escapes that are not UTF-8 are read in the fallback encoding, if there is one.
   *
   * @param escapedAgain whether the server itself escapes each percent sign, as CloudFront does
   */
  public static String decode(
      String value, boolean escapedAgain, @Nullable Charset fallbackEncoding, RawRow row) {
    if (value.contains("%25")) {
      String once = escapedAgain && isEncodedTwice(value, true) ? value.replace("%25", "%") : value;
      byte[] bytes =
          isEncodedTwice(once, false)
              ? unescape(new String(unescape(once), ISO_8859_1))
              : unescape(once);
      String text = new String(bytes, UTF_8);
      if (!Encodings.isDamaged(text)) {
        return text;
      }
    }
    byte[] bytes = unescape(value);
    if (fallbackEncoding != null && Encodings.isDamaged(new String(bytes, UTF_8))) {
      return new String(bytes, fallbackEncoding);
    }
    return row.decode(bytes, 0, bytes.length);
  }

  /**
   * Whether every escaped percent sign starts an escape. No encoder escapes a letter or a digit, so
   * "10%30" was typed.
   */
  private static boolean isEncodedTwice(String value, boolean anyByte) {
    for (int at = value.indexOf("%25"); at >= 0; at = value.indexOf("%25", at + 3)) {
      int escaped = hexPair(value, at + 3);
      if (escaped < 0
          || (!anyByte
              && escaped < 0x80
              && (escaped < ' ' || Character.isLetterOrDigit(escaped)))) {
        return false;
      }
    }
    return value.contains("%25");
  }

  /** The raw value of the first parameter with a name, or null. */
  public static @Nullable String find(String parameters, String name) {
    for (int from = 0; from < parameters.length(); ) {
      int end = parameters.indexOf('&', from);
      end = end < 0 ? parameters.length() : end;
      int equals = from;
      boolean escaped = false;
      for (; equals < end && parameters.charAt(equals) != '='; equals++) {
        escaped |= parameters.charAt(equals) == '%';
      }
      boolean named =
          escaped
              ? new String(unescape(parameters.substring(from, equals)), UTF_8).equals(name)
              : equals - from == name.length() && parameters.startsWith(name, from);
      if (named && equals < end) {
        return parameters.substring(equals + 1, end);
      }
      from = end + 1;
    }
    return null;
  }

  /**
   * Undoes a URL's escapes, and those that nginx and Apache add when they log it. {@code
   * URLDecoder} knows only the first kind, and throws on a stray percent sign.
   */
  private static byte[] unescape(String value) {
    StringBuilder out = new StringBuilder(value.length());
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if (c == '%' && hexPair(value, i + 1) >= 0) {
        out.append((char) hexPair(value, i + 1));
        i += 2;
      } else if (value.startsWith("\\x", i) && hexPair(value, i + 2) >= 0) {
        out.append((char) hexPair(value, i + 2));
        i += 3;
      } else if (value.startsWith("\\\"", i) || value.startsWith("\\\\", i)) {
        out.append(value.charAt(++i));
      } else {
        out.append(c == '+' ? ' ' : c);
      }
    }
    return out.toString().getBytes(ISO_8859_1);
  }

  /** The byte that two hex digits at this index stand for, or -1. */
  private static int hexPair(String s, int at) {
    return at + 1 < s.length()
            && HexFormat.isHexDigit(s.charAt(at))
            && HexFormat.isHexDigit(s.charAt(at + 1))
        ? HexFormat.fromHexDigits(s, at, at + 2)
        : -1;
  }
}
