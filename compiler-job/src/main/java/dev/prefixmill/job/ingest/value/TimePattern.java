package dev.prefixmill.job.ingest.value;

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
import java.util.Locale;

/**
 * Parses times by a {@link DateTimeFormatter} pattern that was given with {@code --time-format}.
 */
final class TimePattern {
  /** Unlike the formatter itself, this reports a mismatch without the cost of an exception. */
  private final Format format;

  private final ZoneId defaultZone;

  TimePattern(String pattern, ZoneId defaultZone) {
    this.format = formatter(pattern).toFormat();
    this.defaultZone = defaultZone;
  }

  /**
   * Whether a date survives being written and read back, which it does not if, say, "mm" stands for
   * the month.
   */
  static boolean describesDate(String pattern) {
    ZonedDateTime probe = ZonedDateTime.of(2026, 11, 23, 0, 0, 0, 0, ZoneOffset.UTC);
    try {
      String written = formatter(pattern).format(probe).strip();
      return new TimePattern(pattern, ZoneOffset.UTC).parse(written)
          == probe.toInstant().toEpochMilli();
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  private static DateTimeFormatter formatter(String pattern) {
    return new DateTimeFormatterBuilder()
        .parseCaseInsensitive()
        .appendPattern(pattern)
        .parseDefaulting(ChronoField.ERA, 1)
        .toFormatter(Locale.US)
        .withResolverStyle(ResolverStyle.STRICT);
  }

  /** Returns epoch milliseconds, or {@link TimeParser#UNREADABLE}. */
  long parse(String text) {
    ParsePosition position = new ParsePosition(0);
    if (!(format.parseObject(text, position) instanceof TemporalAccessor parsed)
        || position.getIndex() < text.length()) {
      return TimeParser.UNREADABLE;
    }
    LocalDate date = parsed.query(TemporalQueries.localDate());
    LocalTime time = parsed.query(TemporalQueries.localTime());
    // "hh" without AM or PM leaves the hour unresolved, which must not pass for midnight.
    if (date == null
        || date.getYear() < 1970
        || date.getYear() > 9999
        || (time == null && parsed.isSupported(ChronoField.HOUR_OF_AMPM))) {
      return TimeParser.UNREADABLE;
    }
    ZoneId zone = parsed.query(TemporalQueries.zone());
    return date.atTime(time == null ? LocalTime.MIDNIGHT : time)
        .atZone(zone == null ? defaultZone : zone)
        .toInstant()
        .toEpochMilli();
  }
}
