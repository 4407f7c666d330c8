package dev.prefixmill.job.ingest;

import dev.prefixmill.job.ingest.row.Row;
import dev.prefixmill.job.ingest.row.UnreadableLog;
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
final class Splitter {
  /**
   * Where the rows of a range were found to start and end.
   *
   * @param inside whether it ends in the table of searches; null if it ends as it starts
   */
  record Survey(long start, long end, @Nullable Boolean inside) implements Serializable {}

  /** Opening a file costs about as much as reading this many bytes. */
  private static final long OPENING_COST = 1 << 15;

  private Splitter() {}

  /** Goes through a range without decoding more of it than its shape needs. */
  static Survey survey(Split split, Opener opener) {
    try (SplitRows rows = SplitRows.open(split, opener)) {
      long start = rows.offset();
      Row row = new Row();
      while (rows.next(row)) {
        row.clear();
      }
      return new Survey(start, rows.offset(), rows.endsInside());
    } catch (IOException | UnreadableLog e) {
      throw Quotes.failure(split.layout().source().file(), e);
    }
  }

  /** The surveyor runs {@link #survey} on each of a list of ranges, wherever it likes. */
  static List<Split> split(
      List<Layout> layouts, long splitBytes, Function<List<Split>, List<Survey>> surveyor) {
    List<Split> ranges = new ArrayList<>();
    List<Integer> doubtful = new ArrayList<>();
    for (Layout layout : layouts) {
      Source source = layout.source();
      long bytes = source.file().size() - source.start();
      long parts = source.isSplittable() ? Math.max(1, (bytes + splitBytes - 1) / splitBytes) : 1;
      long step = (bytes + parts - 1) / parts;
      for (long i = 0; i < parts; i++) {
        long from = source.start() + i * step;
        if (source.isTable() && i < parts - 1) {
          doubtful.add(ranges.size());
        }
        long until = i == parts - 1 ? Long.MAX_VALUE : from + step;
        ranges.add(new Split(layout, from, until, i == 0, true));
      }
    }
    @Nullable Survey[] surveys = new Survey[ranges.size()];
    while (!doubtful.isEmpty()) {
      List<Survey> done = surveyor.apply(doubtful.stream().map(ranges::get).toList());
      for (int i = 0; i < done.size(); i++) {
        surveys[doubtful.get(i)] = done.get(i);
      }
      doubtful = chain(ranges, surveys);
    }
    return ranges.stream().filter(split -> split.from() < split.until()).toList();
  }

  /** Starts each range where the one before ends. Returns those whose survey started elsewhere. */
  private static List<Integer> chain(List<Split> ranges, @Nullable Survey[] surveys) {
    List<Integer> doubtful = new ArrayList<>();
    for (int i = 0; i < ranges.size(); i++) {
      Split range = ranges.get(i);
      Survey survey = surveys[i];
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
      Split next = ranges.get(i + 1);
      ranges.set(i + 1, new Split(next.layout(), end, next.until(), true, inside));
    }
    return doubtful;
  }

  /** Groups small splits, in order, into tasks of about this many bytes. */
  static List<List<Split>> pack(List<Split> splits, long taskBytes) {
    List<List<Split>> tasks = new ArrayList<>();
    long filled = taskBytes;
    for (Split split : splits) {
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
  static long taskBytes(List<Layout> layouts, int cores) {
    long total = layouts.stream().mapToLong(l -> Split.whole(l).weight() + OPENING_COST).sum();
    return Math.max(4 << 20, Math.min(128 << 20, total / Math.max(1, cores) + 1));
  }
}
