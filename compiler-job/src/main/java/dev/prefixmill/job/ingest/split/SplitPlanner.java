package dev.prefixmill.job.ingest.split;

import dev.prefixmill.job.ingest.detect.LogSchema;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RowSource;
import dev.prefixmill.job.ingest.source.LogOpener;
import dev.prefixmill.job.ingest.source.SafeText;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Cuts logs into splits that together give exactly the rows of an unsplit read.
 *
 * <p>Where lines stand alone, a split begins at the next line. In a table that line may be the
 * inside of a quoted cell, or belong to a second table, and only what came before can tell. So each
 * range is first surveyed, all in parallel, on the guess that a row starts at its first line. A
 * guess holds if the range before ends just there; the few that fail are surveyed again from where
 * it did end.
 */
public final class SplitPlanner {
  /**
   * Where the rows of a range were found to start and end.
   *
   * @param inside whether it ends in the table of searches; null if it ends as it starts
   */
  public record SplitBounds(long start, long end, @Nullable Boolean inside)
      implements Serializable {}

  /** Opening a file costs about as much as reading this many bytes. */
  private static final long OPENING_COST = 1 << 15;

  private SplitPlanner() {}

  /** Goes through a range without decoding more of it than its shape needs. */
  public static SplitBounds survey(LogSplit split, LogOpener opener) {
    try (SplitRowReader rows = SplitRowReader.open(split, opener)) {
      long start = rows.offset();
      RawRow row = new RawRow();
      while (rows.next(row)) {
        row.clear();
      }
      return new SplitBounds(start, rows.offset(), rows.endsInside());
    } catch (IOException | UnreadableLogException e) {
      throw SafeText.failure(split.layout().source().file(), e);
    }
  }

  /** The surveyor runs {@link #survey} on each of a list of ranges, wherever it likes. */
  public static List<LogSplit> split(
      List<LogSchema> layouts,
      long splitBytes,
      Function<List<LogSplit>, List<SplitBounds>> surveyor) {
    List<LogSplit> ranges = new ArrayList<>();
    List<Integer> doubtful = new ArrayList<>();
    for (LogSchema layout : layouts) {
      RowSource source = layout.source();
      long bytes = source.file().size() - source.start();
      long parts = source.isSplittable() ? Math.max(1, (bytes + splitBytes - 1) / splitBytes) : 1;
      long step = (bytes + parts - 1) / parts;
      for (long i = 0; i < parts; i++) {
        long from = source.start() + i * step;
        if (source.isTable() && i < parts - 1) {
          doubtful.add(ranges.size());
        }
        long until = i == parts - 1 ? Long.MAX_VALUE : from + step;
        ranges.add(new LogSplit(layout, from, until, i == 0, true));
      }
    }
    @Nullable SplitBounds[] surveys = new SplitBounds[ranges.size()];
    while (!doubtful.isEmpty()) {
      List<SplitBounds> done = surveyor.apply(doubtful.stream().map(ranges::get).toList());
      for (int i = 0; i < done.size(); i++) {
        surveys[doubtful.get(i)] = done.get(i);
      }
      doubtful = chain(ranges, surveys);
    }
    return ranges.stream().filter(split -> split.from() < split.until()).toList();
  }

  /** Starts each range where the one before ends. Returns those whose survey started elsewhere. */
  private static List<Integer> chain(List<LogSplit> ranges, @Nullable SplitBounds[] surveys) {
    List<Integer> doubtful = new ArrayList<>();
    for (int i = 0; i < ranges.size(); i++) {
      LogSplit range = ranges.get(i);
      SplitBounds survey = surveys[i];
      if (survey == null) {
        continue; // the last of its file, or not in a table
      }
      long end = survey.end;
      boolean inside = survey.inside == null ? range.inside() : survey.inside;
      if (range.from() >= range.until()) {
        end = range.from(); // one row spans all of it
        inside = range.inside();
      } else if (survey.start != range.from()) {
        doubtful.add(i);
      }
      LogSplit next = ranges.get(i + 1);
      ranges.set(i + 1, new LogSplit(next.layout(), end, next.until(), true, inside));
    }
    return doubtful;
  }

  /** Groups small splits, in order, into tasks of about this many bytes. */
  public static List<List<LogSplit>> pack(List<LogSplit> splits, long taskBytes) {
    List<List<LogSplit>> tasks = new ArrayList<>();
    long filled = taskBytes;
    for (LogSplit split : splits) {
      long weight = split.weight() + OPENING_COST;
      if (filled + weight > taskBytes) {
        tasks.add(new ArrayList<>());
        filled = 0;
      }
      tasks.get(tasks.size() - 1).add(split);
      filled += weight;
    }
    return tasks;
  }

  /** Enough tasks to keep every core busy, each of 4 to 128 MB. */
  public static long taskBytes(List<LogSchema> layouts, int cores) {
    long total = layouts.stream().mapToLong(l -> LogSplit.whole(l).weight() + OPENING_COST).sum();
    return Math.max(4 << 20, Math.min(128 << 20, total / Math.max(1, cores) + 1));
  }
}
