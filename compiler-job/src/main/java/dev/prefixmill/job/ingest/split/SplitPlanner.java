package dev.prefixmill.job.ingest.split;

import dev.prefixmill.job.ingest.detect.schema.LogSchema;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.spec.RowSource;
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
 * Divides logs into splits that together give exactly the rows of an unsplit read.
 *
 * <p>In a format with one record a line, a split simply begins at the next line. In CSV, that line
 * may be the inside of a quoted cell or belong to a second table, and only the bytes before it can
 * tell. So CSV is split speculatively. All ranges are scanned in parallel, each on the guess that a
 * row starts at its first line. A guess is right if the range before ends exactly there. The few
 * ranges that guessed wrong are scanned again from where the range before did end. This costs one
 * more pass over a CSV file that is larger than a split.
 */
public final class SplitPlanner {
  /**
   * Where the rows of a range were found to start and end.
   *
   * @param inside whether the range ends in the table of searches, or null if it crosses no header
   */
  public record SplitBounds(long start, long end, @Nullable Boolean inside)
      implements Serializable {}

  /** Opening a file costs about as much as reading this many bytes. */
  private static final long OPENING_COST = 1 << 15;

  private SplitPlanner() {}

  /** Finds where the rows of a range start and end, and decodes as few of their cells as it can. */
  public static SplitBounds scanBounds(LogSplit split, LogOpener opener) {
    try (SplitRowReader rows = SplitRowReader.open(split, opener)) {
      long start = rows.offset();
      RawRow row = new RawRow();
      while (rows.next(row)) {
        row.clear();
      }
      return new SplitBounds(start, rows.offset(), rows.endsInside());
    } catch (IOException | UnreadableLogException e) {
      throw SafeText.readFailure(split.schema().source().file(), e);
    }
  }

  /**
   * Plans the splits. The scanner applies {@link #scanBounds} to each range, and may do so in
   * parallel.
   */
  public static List<LogSplit> plan(
      List<LogSchema> schemas,
      long splitBytes,
      Function<List<LogSplit>, List<SplitBounds>> scanner) {
    List<LogSplit> ranges = new ArrayList<>();
    List<Integer> unverified = new ArrayList<>();
    for (LogSchema schema : schemas) {
      RowSource source = schema.source();
      long bytes = source.file().size() - source.firstUnread();
      long parts = source.isSplittable() ? Math.max(1, (bytes + splitBytes - 1) / splitBytes) : 1;
      long step = (bytes + parts - 1) / parts;
      for (long i = 0; i < parts; i++) {
        long from = source.firstUnread() + i * step;
        if (source.isTable() && i < parts - 1) {
          unverified.add(ranges.size());
        }
        long until = i == parts - 1 ? Long.MAX_VALUE : from + step;
        ranges.add(new LogSplit(schema, from, until, from == source.start(), true));
      }
    }
    @Nullable SplitBounds[] scanned = new SplitBounds[ranges.size()];
    while (!unverified.isEmpty()) {
      List<SplitBounds> done = scanner.apply(unverified.stream().map(ranges::get).toList());
      for (int i = 0; i < done.size(); i++) {
        scanned[unverified.get(i)] = done.get(i);
      }
      unverified = alignRanges(ranges, scanned);
    }
    return ranges.stream().filter(split -> split.from() < split.until()).toList();
  }

  /**
   * Moves the start of each range to the end of the one before. Returns the indexes of the ranges
   * whose scan started elsewhere, and so must be repeated.
   */
  private static List<Integer> alignRanges(List<LogSplit> ranges, @Nullable SplitBounds[] scanned) {
    List<Integer> unverified = new ArrayList<>();
    for (int i = 0; i < ranges.size(); i++) {
      LogSplit range = ranges.get(i);
      SplitBounds bounds = scanned[i];
      if (bounds == null) {
        continue; // The last range of a file needs no scan, nor does a line-based format.
      }
      long end = bounds.end;
      boolean inside = bounds.inside == null ? range.insideTable() : bounds.inside;
      if (range.from() >= range.until()) {
        end = range.from(); // One row spans the whole range.
        inside = range.insideTable();
      } else if (range.aligned() && bounds.start != range.from()) {
        unverified.add(i);
      }
      LogSplit next = ranges.get(i + 1);
      ranges.set(i + 1, new LogSplit(next.schema(), end, next.until(), true, inside));
    }
    return unverified;
  }

  /** Groups small splits, in order, into tasks of about this many bytes. */
  static List<List<LogSplit>> pack(List<LogSplit> splits, long taskBytes) {
    List<List<LogSplit>> tasks = new ArrayList<>();
    long filled = taskBytes;
    for (LogSplit split : splits) {
      long cost = split.estimatedBytes() + OPENING_COST;
      if (filled + cost > taskBytes) {
        tasks.add(new ArrayList<>());
        filled = 0;
      }
      tasks.get(tasks.size() - 1).add(split);
      filled += cost;
    }
    return tasks;
  }

  /** Chooses a task size from 4 to 128 MB that gives every core a task. */
  static long taskBytes(List<LogSchema> schemas, int cores) {
    long total =
        schemas.stream().mapToLong(l -> LogSplit.whole(l).estimatedBytes() + OPENING_COST).sum();
    return Math.max(4 << 20, Math.min(128 << 20, total / Math.max(1, cores) + 1));
  }
}
