package dev.prefixmill.server.net;

import io.undertow.util.DateUtils;
import java.time.Instant;
import java.util.Date;

/**
 * The value of the Date header, formatted once a second. Undertow's own is renewed by a timer on
 * one port's thread, so it stands still for the whole process once that port has closed.
 */
public final class HttpDate {
  private record Second(long number, String text) {}

  private static volatile Second last = new Second(0, "");

  private HttpDate() {}

  public static String now() {
    long number = System.currentTimeMillis() / 1000;
    Second second = last;
    if (second.number != number) {
      second = new Second(number, DateUtils.toDateString(Date.from(Instant.ofEpochSecond(number))));
      last = second;
    }
    return second.text;
  }
}
