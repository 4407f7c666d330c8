package dev.prefixmill.server.net;

import io.undertow.util.DateUtils;
import java.time.Instant;
import java.util.Date;

/**
 * The value of the Date header, formatted once a second. Undertow's own is renewed by a timer on
 * one port's thread, so it stops advancing for the whole process once that port has closed.
 */
public final class HttpDate {
  private record CachedDate(long epochSecond, String text) {}

  private static volatile CachedDate last = new CachedDate(0, "");

  private HttpDate() {}

  public static String now() {
    long epochSecond = System.currentTimeMillis() / 1000;
    CachedDate date = last;
    if (date.epochSecond != epochSecond) {
      date =
          new CachedDate(
              epochSecond, DateUtils.toDateString(Date.from(Instant.ofEpochSecond(epochSecond))));
      last = date;
    }
    return date.text;
  }
}
