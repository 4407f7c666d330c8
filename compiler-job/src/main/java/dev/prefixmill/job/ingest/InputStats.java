package dev.prefixmill.job.ingest;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.runtime.Saturating;
import java.io.Serializable;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What the driver must know of the events before it counts them, such as their days and contexts.
 */
public final class InputStats implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final long DAY_MILLIS = 86_400_000;

  /** This is far more than can be published, so a column with more was named by mistake. */
  public static final int MAX_CONTEXT_NAMES = 20_000;

  /**
   * One day's rows.
   *
   * @param newest epoch milliseconds
   * @param hasUsers whether any row named a user
   */
  public record Day(long rows, long searches, long newest, boolean hasUsers)
      implements Serializable {
    Day plus(Day other) {
      return new Day(
          rows + other.rows,
          Saturating.add(searches, other.searches),
          Math.max(newest, other.newest),
          hasUsers || other.hasUsers);
    }
  }

  private final NavigableMap<Long, Day> days = new TreeMap<>();
  private final Map<String, Long> contextNames = new HashMap<>();
  private final Map<Exclusion, Long> excluded = new EnumMap<>(Exclusion.class);
  private long rows;
  private boolean hasUsers;
  private long earliest = Long.MAX_VALUE;

  /** The latest run of rows of one day, which is not yet in the map. Logs are mostly in order. */
  private @Nullable Day latest;

  /** Every row that was seen, whether or not it is counted. */
  public long rows() {
    return rows;
  }

  /** Whether any row named a user. */
  public boolean hasUsers() {
    return hasUsers;
  }

  /**
   * The least time in any row that this run read. {@link QueryEvent#NO_TIME} is the least of all.
   */
  public long earliest() {
    return earliest;
  }

  void addTime(long time) {
    earliest = Math.min(earliest, time);
  }

  public long rowsBefore(long startOfDay) {
    return days.headMap(dayOf(startOfDay)).values().stream().mapToLong(Day::rows).sum();
  }

  public void addUsers(boolean any) {
    hasUsers |= any;
  }

  public long excluded(Exclusion reason) {
    return excluded.getOrDefault(reason, 0L);
  }

  /** The rows that are searches with a key and a result. The days and contexts are of these. */
  public long searchRows() {
    return rows - excluded(Exclusion.NO_RESULTS) - excluded(Exclusion.NO_KEY);
  }

  public Collection<Day> days() {
    return days.values();
  }

  /** Rows by the context's name as logged. */
  public Map<String, Long> contextNames() {
    return contextNames;
  }

  void add(QueryEvent event, @Nullable String context, @Nullable Exclusion reason) {
    rows++;
    hasUsers |= event.namesUser();
    if (reason != null) {
      excluded.merge(reason, 1L, Long::sum);
    }
    if (reason == Exclusion.NO_RESULTS || reason == Exclusion.NO_KEY) {
      return;
    }
    if (event.time() != QueryEvent.NO_TIME) {
      Day day = new Day(1, event.count(), event.time(), event.namesUser());
      if (latest != null && dayOf(latest.newest) == dayOf(day.newest)) {
        latest = latest.plus(day);
      } else {
        finishDay();
        latest = day;
      }
    }
    if (context != null) {
      addContext(context, 1);
    }
  }

  /** Call this after the last event. */
  void finishDay() {
    if (latest != null) {
      add(latest);
      latest = null;
    }
  }

  public void add(Day day) {
    days.merge(dayOf(day.newest), day, Day::plus);
  }

  public void addContext(String name, long rowsWithIt) {
    contextNames.merge(name, rowsWithIt, Long::sum);
    if (contextNames.size() > MAX_CONTEXT_NAMES) {
      throw new Failure(
          "the context column has over 20,000 different values; name one with few, such as a"
              + " country or a department, or pass --column context=none");
    }
  }

  public void addAll(InputStats other) {
    rows += other.rows;
    hasUsers |= other.hasUsers;
    addTime(other.earliest);
    other.excluded.forEach((reason, more) -> excluded.merge(reason, more, Long::sum));
    other.days.values().forEach(this::add);
    other.contextNames.forEach(this::addContext);
  }

  /** Whether these logs and some others both have users on one same day before a time. */
  public boolean sharesDayBefore(long time, InputStats other) {
    return days.headMap(dayOf(time)).entrySet().stream()
        .filter(day -> day.getValue().hasUsers)
        .map(day -> other.days.get(day.getKey()))
        .anyMatch(day -> day != null && day.hasUsers);
  }

  /** The start of the day before the one that a time is in. */
  public static long startOfPreviousDay(long time) {
    return (dayOf(time) - 1) * DAY_MILLIS;
  }

  /** How many rows are dated on a later day than a time. */
  public long rowsAfterDayOf(long time) {
    return days.tailMap(dayOf(time), false).values().stream().mapToLong(Day::rows).sum();
  }

  /**
   * The time of the newest row, passing over strays: a few rows that are dated far after the rest.
   * It is empty if no row has a time.
   *
   * @param clock the present time
   */
  public OptionalLong newest(long clock) {
    if (days.isEmpty()) {
      return OptionalLong.empty();
    }
    long all = days.values().stream().mapToLong(Day::rows).sum();
    long newest = days.lastEntry().getValue().newest;
    Day tail = new Day(0, 0, 0, false);
    long tailStart = 0;
    for (Day day : days.descendingMap().values()) {
      if (tail.rows > 0) {
        long gap = dayOf(tailStart) - dayOf(day.newest);
        boolean future = dayOf(tailStart) > dayOf(clock) + 1;
        newest = isStray(tail, gap, future, all) ? day.newest : newest;
      }
      tail = tail.plus(day);
      tailStart = day.newest;
    }
    return OptionalLong.of(newest);
  }

  /** The smaller the log, the longer the gap before its last rows must be to make them strays. */
  private static boolean isStray(Day tail, long gapInDays, boolean future, long allRows) {
    return (gapInDays > 1 && tail.rows * 1000 <= allRows)
        || (gapInDays > 7 && tail.rows <= 2 && allRows >= 50)
        || (gapInDays > 30 && tail.searches <= 2 && tail.rows * 3 <= allRows)
        || (gapInDays > 30 && future && tail.rows * 2 < allRows);
  }

  /** The number of the day in UTC. */
  public static long dayOf(long time) {
    return Math.floorDiv(time, DAY_MILLIS);
  }
}
