package dev.prefixmill.job.ingest.value;

import dev.prefixmill.error.Failure;
import java.math.BigDecimal;
import java.text.Format;
import java.text.ParsePosition;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads logged times as epoch milliseconds. Not thread-safe. */
public final class TimeParser {
  public static final long UNREADABLE = Long.MIN_VALUE;

  /** The date is valid with the day first and with the month first, and the order is not known. */
  public static final long AMBIGUOUS = Long.MIN_VALUE + 1;

  public static final String DAY_FIRST = "day-first";
  public static final String MONTH_FIRST = "month-first";
  private static final String EPOCH_SECONDS = "epoch-seconds";
  private static final String EPOCH_MILLIS = "epoch-millis";

  /** 1990. A smaller number is more likely a duration or a row number than a time. */
  private static final long FIRST_EPOCH_SECOND = 631_152_000L;

  private static final long DAY = 86_400_000L;

  /** Spreadsheets count days from 30 December 1899. */
  private static final int SERIAL_OF_1970 = 25_569;

  private final WallClock clock;
  private final DateTextParser spelled;
  private final @Nullable Format pattern;
  private final long millisPerUnit;
  private String lastText = "";
  private long lastTime = UNREADABLE;

  /** The format is what {@code --time-format} takes, or null for any usual spelling. */
  public TimeParser(@Nullable String format, DateOrder order, ZoneId zone) {
    clock = new WallClock(zone);
    spelled = new DateTextParser(order, clock);
    pattern = format != null && isPattern(format) ? formatter(format).toFormat() : null;
    millisPerUnit = EPOCH_SECONDS.equals(format) ? 1000 : EPOCH_MILLIS.equals(format) ? 1 : 0;
  }

  public static boolean isPattern(String format) {
    return !List.of(DAY_FIRST, MONTH_FIRST, EPOCH_SECONDS, EPOCH_MILLIS).contains(format);
  }

  /** Refuses a format that cannot read back a date, such as one with minutes for months. */
  public static void checkFormat(String format) {
    if (!isPattern(format)) {
      return;
    }
    try {
      ZonedDateTime probe = ZonedDateTime.of(2026, 11, 23, 0, 0, 0, 0, ZoneOffset.UTC);
      long read =
          new TimeParser(format, DateOrder.UNKNOWN, ZoneOffset.UTC)
              .parse(formatter(format).format(probe));
      if (read == probe.toInstant().toEpochMilli()) {
        return;
      }
    } catch (IllegalArgumentException e) {
      throw badFormat(format);
    }
    throw badFormat(format);
  }

  private static Failure badFormat(String format) {
    return Failure.usage(
        "'"
            + format
            + "' does not describe a date; give --time-format day-first, month-first,"
            + " epoch-seconds, epoch-millis or a Java pattern such as 'dd/MM/yyyy HH:mm:ss'");
  }

  private static DateTimeFormatter formatter(String pattern) {
    return new DateTimeFormatterBuilder()
        .parseCaseInsensitive()
        .appendPattern(pattern)
        .parseDefaulting(ChronoField.ERA, 1)
        .toFormatter(Locale.US)
        .withResolverStyle(ResolverStyle.STRICT);
  }

  public static boolean isTime(long parsed) {
    return parsed > AMBIGUOUS;
  }

  /** The time, or {@link #UNREADABLE}, or {@link #AMBIGUOUS}. */
  public long parse(String text) {
    if (!text.equals(lastText)) {
      lastText = text;
      String bare = text.strip();
      lastTime = pattern != null ? byPattern(pattern, bare) : byShape(bare);
    }
    return lastTime;
  }

  private long byShape(String text) {
    long time = iso(text);
    if (time != UNREADABLE) {
      return time;
    }
    return isNumber(text) ? number(text) : spelled.parse(text);
  }

  /** The commonest spelling, without allocation: 2026-05-01T10:00:00.000Z and its shorter forms. */
  private long iso(String s) {
    int length = s.length();
    if (length < 19
        || s.charAt(4) != '-'
        || s.charAt(7) != '-'
        || (s.charAt(10) != 'T' && s.charAt(10) != ' ')
        || s.charAt(13) != ':'
        || s.charAt(16) != ':') {
      return UNREADABLE;
    }
    int i = 19;
    int millis = 0;
    if (i < length && s.charAt(i) == '.') {
      i++;
      for (int scale = 100; i < length && isDigit(s.charAt(i)); i++, scale /= 10) {
        millis += (s.charAt(i) - '0') * scale;
      }
    }
    boolean utc = i == length - 1 && s.charAt(i) == 'Z';
    long local = fields(s, 5, 8, 11, 14, 17);
    if (local == UNREADABLE || (i < length && !utc)) {
      return UNREADABLE;
    }
    return utc ? local + millis : clock.toEpoch(local + millis);
  }

  private static long fields(String s, int month, int day, int hour, int minute, int second) {
    return WallClock.local(
        digits(s, 0, 4),
        digits(s, month, 2),
        digits(s, day, 2),
        digits(s, hour, 2),
        digits(s, minute, 2),
        digits(s, second, 2));
  }

  /** Zero for a field past the end of the text; -1 for one that is not all digits. */
  private static int digits(String s, int from, int count) {
    int value = 0;
    for (int i = from; i < from + count && i < s.length(); i++) {
      if (!isDigit(s.charAt(i))) {
        return -1;
      }
      value = value * 10 + s.charAt(i) - '0';
    }
    return value;
  }

  static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  /** Digits, then perhaps a fraction, then perhaps a short exponent. */
  private static boolean isNumber(String s) {
    int i = skipDigits(s, 0);
    if (i == 0 || s.length() > 32) {
      return false;
    }
    if (i < s.length() && (s.charAt(i) == '.' || s.charAt(i) == ',')) {
      i = skipDigits(s, i + 1);
    }
    if (i + 1 < s.length() && (s.charAt(i) == 'E' || s.charAt(i) == 'e')) {
      int from = s.charAt(i + 1) == '+' ? i + 2 : i + 1;
      i = skipDigits(s, from);
      if (i == from || i > from + 2) {
        return false;
      }
    }
    return i == s.length();
  }

  private static int skipDigits(String s, int from) {
    int i = from;
    while (i < s.length() && isDigit(s.charAt(i))) {
      i++;
    }
    return i;
  }

  private long number(String s) {
    int length = s.length();
    if (skipDigits(s, 0) < length || length > 18) {
      BigDecimal exact = new BigDecimal(s.replace(',', '.'));
      if (exact.doubleValue() >= 9e18) {
        return UNREADABLE;
      }
      return bySize(exact.longValue(), exact.remainder(BigDecimal.ONE).doubleValue());
    }
    // 20260501, up to 20260501100000. As an epoch time such a number is before 1977 or after 2033.
    if (millisPerUnit == 0
        && length >= 8
        && length <= 14
        && length % 2 == 0
        && s.startsWith("20")) {
      long local = fields(s, 4, 6, 8, 10, 12);
      if (local != UNREADABLE) {
        return clock.toEpoch(local);
      }
    }
    return bySize(Long.parseLong(s), 0);
  }

  private long bySize(long whole, double fraction) {
    if (millisPerUnit != 0) {
      return whole > Long.MAX_VALUE / 2000
          ? UNREADABLE
          : whole * millisPerUnit + Math.round(fraction * millisPerUnit);
    }
    long serialDay = whole - SERIAL_OF_1970;
    if (serialDay >= FIRST_EPOCH_SECOND / 86_400 && whole < 100_000) {
      return clock.toEpoch(serialDay * DAY + Math.round(fraction * 86_400) * 1000);
    }
    if (whole < 100_000_000_000L) {
      return whole < FIRST_EPOCH_SECOND ? UNREADABLE : whole * 1000 + Math.round(fraction * 1000);
    }
    long millis = whole;
    while (millis >= 400_000_000_000_000L) {
      millis /= 1000; // micro- and nanoseconds
    }
    return millis < FIRST_EPOCH_SECOND * 1000 ? UNREADABLE : millis;
  }

  private long byPattern(Format format, String text) {
    ParsePosition position = new ParsePosition(0);
    if (!(format.parseObject(text, position) instanceof TemporalAccessor parsed)
        || position.getIndex() < text.length()) {
      return UNREADABLE;
    }
    LocalDate date = parsed.query(TemporalQueries.localDate());
    LocalTime time = parsed.query(TemporalQueries.localTime());
    // "hh" without AM or PM leaves the hour unresolved, which must not pass for midnight.
    if (date == null
        || date.getYear() < 1970
        || date.getYear() > 9999
        || (time == null && parsed.isSupported(ChronoField.HOUR_OF_AMPM))) {
      return UNREADABLE;
    }
    ZoneId zone = parsed.query(TemporalQueries.zone());
    return date.atTime(time == null ? LocalTime.MIDNIGHT : time)
        .atZone(zone == null ? clock.zone() : zone)
        .toInstant()
        .toEpochMilli();
  }
}
