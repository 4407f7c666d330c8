package dev.prefixmill.job.ingest.value;

import static dev.prefixmill.text.WordTokenizer.isDigit;

import dev.prefixmill.error.Failure;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Parses logged times into epoch milliseconds. It is not thread-safe.
 *
 * <p>A pattern given with {@code --time-format} goes to {@link TimePattern}. Without one, a value
 * is tried as ISO 8601, then as a number (an epoch time of any unit, a compact date such as
 * 20260501, or a spreadsheet's serial day), and last as a written-out date by {@link
 * DateTextParser}. These three are parsed by hand because they run for every row, and a {@code
 * DateTimeFormatter} takes three or more times as long over an ISO time.
 */
public final class TimeParser {
  public static final long UNREADABLE = Long.MIN_VALUE;

  /** The date is valid with the day first and with the month first, and the order is not known. */
  public static final long AMBIGUOUS = Long.MIN_VALUE + 1;

  public static final String DAY_FIRST = "day-first";
  public static final String MONTH_FIRST = "month-first";
  private static final String EPOCH_SECONDS = "epoch-seconds";
  private static final String EPOCH_MILLIS = "epoch-millis";

  /** The start of 1990. A smaller number is more likely a duration or a row number than a time. */
  private static final long FIRST_EPOCH_SECOND = 631_152_000L;

  private static final long DAY = 86_400_000L;

  /** Spreadsheets count days from 30 December 1899. */
  private static final int SERIAL_OF_1970 = 25_569;

  private final LocalTimeConverter localTimes;
  private final DateTextParser dateTexts;
  private final @Nullable TimePattern pattern;

  /** The unit of epoch times, or 0 if their size decides it. */
  private final long millisPerUnit;

  // Neighbouring rows often have the same time, so the last result is kept.
  private String lastText = "";
  private long lastTime = UNREADABLE;

  private TimeParser(@Nullable String format, DateOrder order, ZoneId zone) {
    pattern = format != null && isPattern(format) ? new TimePattern(format, zone) : null;
    millisPerUnit = EPOCH_SECONDS.equals(format) ? 1000 : EPOCH_MILLIS.equals(format) ? 1 : 0;
    localTimes = new LocalTimeConverter(zone.normalized());
    dateTexts = new DateTextParser(order, localTimes);
  }

  /**
   * Returns a parser for one column.
   *
   * @param format the value of {@code --time-format}, or null to accept any usual spelling
   * @param zone the zone of times that name none
   */
  public static TimeParser create(@Nullable String format, DateOrder order, ZoneId zone) {
    return new TimeParser(format, order, zone);
  }

  /** Returns a parser of any usual spelling, in UTC. */
  public static TimeParser usual() {
    return create(null, DateOrder.UNKNOWN, ZoneOffset.UTC);
  }

  public static boolean isPattern(String format) {
    return !List.of(DAY_FIRST, MONTH_FIRST, EPOCH_SECONDS, EPOCH_MILLIS).contains(format);
  }

  /** Throws if the value of {@code --time-format} does not describe a date. */
  public static void checkFormat(String format) {
    if (isPattern(format) && !TimePattern.describesDate(format)) {
      throw Failure.usage(
          "'"
              + format
              + "' does not describe a date; give --time-format day-first, month-first,"
              + " epoch-seconds, epoch-millis or a Java pattern such as 'dd/MM/yyyy HH:mm:ss'");
    }
  }

  public static boolean isTime(long parsed) {
    return parsed > AMBIGUOUS;
  }

  /** Whether the text is a time, even if the order of its day and month is open. */
  public boolean accepts(String text) {
    return parse(text) != UNREADABLE;
  }

  /** Returns the time, or {@link #UNREADABLE}, or {@link #AMBIGUOUS}. */
  public long parse(String text) {
    if (!text.equals(lastText)) {
      lastText = text;
      String bare = text.strip();
      lastTime = pattern != null ? pattern.parse(bare) : parseUsual(bare);
    }
    return lastTime;
  }

  private long parseUsual(String text) {
    long time = parseIso(text);
    if (time != UNREADABLE) {
      return time;
    }
    return isNumber(text) ? parseNumber(text) : dateTexts.parse(text);
  }

  /**
   * Parses the commonest spelling, 2026-05-01T10:00:00.000Z, in which the fraction and Z are
   * optional.
   */
  private long parseIso(String s) {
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
    long local = localMillisAt(s, 5, 8, 11, 14, 17);
    if (local == UNREADABLE || (i < length && !utc)) {
      return UNREADABLE;
    }
    return utc ? local + millis : localTimes.toEpochMillis(local + millis);
  }

  /** Reads a local time from a four-digit year at index 0 and two-digit fields at these indexes. */
  private static long localMillisAt(
      String s, int month, int day, int hour, int minute, int second) {
    return LocalTimeConverter.localMillis(
        digits(s, 0, 4),
        digits(s, month, 2),
        digits(s, day, 2),
        digits(s, hour, 2),
        digits(s, minute, 2),
        digits(s, second, 2));
  }

  /**
   * Parses a fixed-width field. Returns 0 if it lies past the end, and -1 if it is not all digits.
   */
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

  /** Whether the text is digits with an optional fraction and an optional short exponent. */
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

  static int skipDigits(String s, int from) {
    int i = from;
    while (i < s.length() && isDigit(s.charAt(i))) {
      i++;
    }
    return i;
  }

  private long parseNumber(String s) {
    int length = s.length();
    if (skipDigits(s, 0) < length || length > 18) {
      BigDecimal exact = new BigDecimal(s.replace(',', '.'));
      if (exact.doubleValue() >= 9e18) {
        return UNREADABLE;
      }
      return fromMagnitude(exact.longValue(), exact.remainder(BigDecimal.ONE).doubleValue());
    }
    // Try a compact date, from 20260501 to 20260501100000. As an epoch time, such a number would be
    // before 1977 or after 2033, which is less likely.
    if (millisPerUnit == 0
        && length >= 8
        && length <= 14
        && length % 2 == 0
        && s.startsWith("20")) {
      long local = localMillisAt(s, 4, 6, 8, 10, 12);
      if (local != UNREADABLE) {
        return localTimes.toEpochMillis(local);
      }
    }
    return fromMagnitude(Long.parseLong(s), 0);
  }

  /** Reads a number as a serial day or as epoch seconds, millis, micros or nanos, by its size. */
  private long fromMagnitude(long whole, double fraction) {
    if (millisPerUnit != 0) {
      return whole > Long.MAX_VALUE / 2000
          ? UNREADABLE
          : whole * millisPerUnit + Math.round(fraction * millisPerUnit);
    }
    long serialDay = whole - SERIAL_OF_1970;
    if (serialDay >= FIRST_EPOCH_SECOND / 86_400 && whole < 100_000) {
      return localTimes.toEpochMillis(serialDay * DAY + Math.round(fraction * 86_400) * 1000);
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
}
