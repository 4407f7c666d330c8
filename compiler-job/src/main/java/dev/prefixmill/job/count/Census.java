package dev.prefixmill.job.count;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.event.QueryEvent;
import java.io.Serializable;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.TreeMap;

/** What the driver needs to know of the logs before they are scored: their days and contexts. */
public final class Census implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Far more than can be published: a column with so many values was named by mistake. */
  private static final int MOST_CONTEXT_NAMES = 20_000;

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
          Tally.plus(searches, other.searches),
          Math.max(newest, other.newest),
          hasUsers || other.hasUsers);
    }
  }

  private final NavigableMap<Long, Day> days = new TreeMap<>();
  private final Map<String, Long> contextNames = new HashMap<>();
  private long rows;
  private long fruitless;
  private long keyless;

  /** Rows to be counted. */
  public long rows() {
    return rows;
  }

  /** Rows left out because the search found nothing. */
  public long fruitless() {
    return fruitless;
  }

  /** Every row that was seen, whether or not it is to be counted. */
  public long received() {
    return rows + fruitless + keyless;
  }

  public Collection<Day> days() {
    return days.values();
  }

  /** Rows by the context's name as logged. */
  public Map<String, Long> contextNames() {
    return contextNames;
  }

  void add(QueryEvent search) {
    rows++;
    if (search.time() != QueryEvent.NO_TIME) {
      add(new Day(1, search.count(), search.time(), search.user() != null));
    }
  }

  void addFruitless() {
    fruitless++;
  }

  /** A row whose text folds to nothing, or to more than a key can hold. */
  void addKeyless() {
    keyless++;
  }

  public void add(Day day) {
    days.merge(dayOf(day.newest), day, Day::plus);
  }

  public void addContext(String name, long rowsWithIt) {
    contextNames.merge(name, rowsWithIt, Long::sum);
    if (contextNames.size() > MOST_CONTEXT_NAMES) {
      throw new Failure(
          "the context column has over 20,000 different values; name one with few, such as a"
              + " country or a department, or pass --column context=none");
    }
  }

  public void addAll(Census other) {
    rows += other.rows;
    fruitless += other.fruitless;
    keyless += other.keyless;
    other.days.values().forEach(this::add);
    other.contextNames.forEach(this::addContext);
  }

  /** Whether both censuses saw users on one day before a time. */
  public boolean sharesDayBefore(long time, Census other) {
    return days.headMap(dayOf(time)).entrySet().stream()
        .filter(day -> day.getValue().hasUsers)
        .map(day -> other.days.get(day.getKey()))
        .anyMatch(day -> day != null && day.hasUsers);
  }

  /** The start of the day before the one that a time is in. */
  public static long startOfEve(long time) {
    return (dayOf(time) - 1) * Sighting.DAY_MILLIS;
  }

  /** How many rows are dated on a later day than a time. */
  public long rowsAfterDayOf(long time) {
    return days.tailMap(dayOf(time), false).values().stream().mapToLong(Day::rows).sum();
  }

  /** The time of the newest row that is not a stray; empty if no row has a time. */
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

  /** The smaller the log, the longer the silence before its last rows must be to discredit them. */
  private static boolean isStray(Day tail, long gapInDays, boolean future, long allRows) {
    return (gapInDays > 1 && tail.rows * 1000 <= allRows)
        || (gapInDays > 7 && tail.rows <= 2 && allRows >= 50)
        || (gapInDays > 30 && tail.searches <= 2 && tail.rows * 3 <= allRows)
        || (gapInDays > 30 && future && tail.rows * 2 < allRows);
  }

  private static long dayOf(long time) {
    return Math.floorDiv(time, Sighting.DAY_MILLIS);
  }
}
