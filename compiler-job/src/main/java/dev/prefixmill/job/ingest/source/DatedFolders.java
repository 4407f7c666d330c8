package dev.prefixmill.job.ingest.source;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.jspecify.annotations.Nullable;

/**
 * Passes over the folders whose names show that they are too old to matter, such as {@code
 * 2026/05/01/13}, {@code dt=2026-05-01/hour=13} and {@code 2026050113}. A year alone is not taken
 * for a date, since it may be any number.
 */
final class DatedFolders {
  /** A folder may be named in any time zone, and the last one is twelve hours behind UTC. */
  private static final Duration ZONE_SLACK = Duration.ofHours(13);

  private static final String NEXT = "(?:[-_T ]|/(?i:(?:m|mo|mm|month|d|dd|day|h|hh|hr|hour)=)?)";
  private static final String START = "(?:^|[/=_-])(20\\d\\d)";
  private static final Pattern SEPARATED =
      Pattern.compile(
          START + NEXT + "(\\d\\d?)(?:" + NEXT + "(\\d\\d?)(?:" + NEXT + "(\\d\\d?))?)?$");
  private static final Pattern COMPACT =
      Pattern.compile(START + "(\\d\\d)(\\d\\d)(?:" + NEXT + "?(\\d\\d))?$");

  private DatedFolders() {}

  /**
   * Returns the children of a folder that may hold rows from a time on. The newest of the old ones
   * is kept, since a program may go on writing into the folder of the day on which it started.
   */
  static List<FileStatus> since(Instant since, List<FileStatus> children) {
    List<FileStatus> kept = new ArrayList<>();
    TreeMap<Instant, List<FileStatus>> old = new TreeMap<>();
    for (FileStatus child : children) {
      Instant end = child.isDirectory() ? end(child.getPath().toUri().getPath()) : null;
      if (end != null && end.plus(ZONE_SLACK).isBefore(since)) {
        old.computeIfAbsent(end, same -> new ArrayList<>()).add(child);
      } else {
        kept.add(child);
      }
    }
    if (!old.isEmpty()) {
      kept.addAll(old.lastEntry().getValue());
    }
    return kept;
  }

  /** The end of the month, day or hour that the last names of a path give, or null. */
  static @Nullable Instant end(String path) {
    Matcher date = SEPARATED.matcher(path);
    if (!date.find() && !date.usePattern(COMPACT).find(0)) {
      return null;
    }
    try {
      LocalDateTime end =
          YearMonth.of(Integer.parseInt(date.group(1)), Integer.parseInt(date.group(2)))
              .atDay(1)
              .atStartOfDay();
      if (date.group(3) == null) {
        return end.plusMonths(1).toInstant(ZoneOffset.UTC);
      }
      // A number after the day may be a shard's and not an hour, unless it is written as hours are.
      boolean hourly =
          date.group(4) != null
              && (date.group(4).length() == 2 || path.matches("(?i).*/h(ou)?r?=\\d"));
      end = end.withDayOfMonth(Integer.parseInt(date.group(3)));
      return (hourly ? end.withHour(Integer.parseInt(date.group(4))).plusHours(1) : end.plusDays(1))
          .toInstant(ZoneOffset.UTC);
    } catch (DateTimeException noDate) {
      return null;
    }
  }
}
