package dev.prefixmill.job.ingest.value;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;

/**
 * Converts local times in one zone to epoch milliseconds. A local time is held as a long, the
 * milliseconds since 1970 as if the zone were UTC. The zone's offset is cached, because asking
 * {@code ZoneRules} for every row would about double the cost of an ISO time.
 */
final class LocalTimeConverter {
  /** Offsets change on the quarter hour, so one look-up serves all the rows of a quarter. */
  private static final long QUARTER_HOUR = 900_000;

  private final ZoneId zone;

  private long quarter = Long.MIN_VALUE;
  private long offset;

  LocalTimeConverter(ZoneId zone) {
    this.zone = zone;
  }

  /**
   * Returns the local time, or {@link TimeParser#UNREADABLE} if there is no such time. Unlike
   * {@code LocalDateTime.of}, it accepts 24:00 and leap seconds, and does not throw.
   */
  static long localMillis(int year, int month, int day, int hour, int minute, int second) {
    if (year < 1970
        || year > 9999
        || month < 1
        || month > 12
        || day < 1
        || day > Month.of(month).length(Year.isLeap(year))
        || (hour | minute | second) < 0
        || (hour > 23 && (hour != 24 || minute + second > 0))
        || minute > 59
        || second > 60) {
      return TimeParser.UNREADABLE;
    }
    long days = LocalDate.of(year, month, day).toEpochDay();
    return (days * 86_400 + hour * 3600L + minute * 60L + second) * 1000;
  }

  long toEpochMillis(long local) {
    long wanted = zone instanceof ZoneOffset ? 0 : local / QUARTER_HOUR;
    if (wanted != quarter) {
      quarter = wanted;
      LocalDateTime shown = LocalDateTime.ofEpochSecond(local / 1000, 0, ZoneOffset.UTC);
      offset = zone.getRules().getOffset(shown).getTotalSeconds() * 1000L;
    }
    return local - offset;
  }
}
