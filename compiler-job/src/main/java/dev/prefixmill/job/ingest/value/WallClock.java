package dev.prefixmill.job.ingest.value;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** Turns what a clock on the wall showed in one zone into epoch milliseconds. */
final class WallClock {
  /** Offsets change on the quarter hour, so one look-up serves all the rows of a quarter. */
  private static final long QUARTER_HOUR = 900_000;

  private final ZoneId zone;
  private final boolean fixed;
  private long quarter = Long.MIN_VALUE;
  private long offset;

  WallClock(ZoneId zone) {
    this.zone = zone;
    this.fixed = zone.getRules().isFixedOffset();
  }

  ZoneId zone() {
    return zone;
  }

  /**
   * Milliseconds from 1970 on the same clock, or {@link TimeParser#UNREADABLE} for no such time.
   */
  static long local(int year, int month, int day, int hour, int minute, int second) {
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

  long toEpoch(long local) {
    long wanted = fixed ? 0 : local / QUARTER_HOUR;
    if (wanted != quarter) {
      quarter = wanted;
      LocalDateTime shown = LocalDateTime.ofEpochSecond(local / 1000, 0, ZoneOffset.UTC);
      offset = zone.getRules().getOffset(shown).getTotalSeconds() * 1000L;
    }
    return local - offset;
  }
}
