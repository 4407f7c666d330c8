package dev.prefixmill.job.ingest.event;

import dev.prefixmill.job.ingest.detect.LogSchema;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RowReader;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.ingest.source.SafeText;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import java.io.IOException;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads the searches out of rows, and counts what it skips. */
public final class EventReader implements AutoCloseable {
  private final LogFile file;
  private final RowReader rows;
  private final EventParser reader;
  private final RawRow row = new RawRow();
  private final RowCounts tally = new RowCounts();
  private final Supplier<String> example = this::example;
  private boolean repaired;

  public EventReader(LogSchema layout, RowReader rows, ReadContext reading) {
    this.file = layout.source().file();
    this.rows = rows;
    this.reader = new EventParser(layout, reading);
  }

  /** Null after the last. */
  public @Nullable QueryEvent next() {
    try {
      while (rows.next(row)) {
        QueryEvent search = reader.read(row);
        SkipReason skip = row.skipped();
        if (skip == null) {
          tally.usable++;
          if (row.wasRepaired() && !repaired) {
            repaired = true;
            warn("has bytes that are not UTF-8 (" + rows.place() + "), read as Windows-1252");
          }
          return search;
        }
        if (skip == SkipReason.CUT_OFF || (skip.isUnreadable() && rows.endedMidLine())) {
          row.skip(SkipReason.CUT_OFF, "");
          skip = SkipReason.CUT_OFF;
        }
        tally.skip(skip, example);
      }
      return null;
    } catch (IOException | UnreadableLogException e) {
      throw SafeText.failure(file, e);
    }
  }

  private String example() {
    String value = SafeText.value(row.example());
    String place = rows.place();
    return (value.isEmpty() ? "" : value + " in ")
        + SafeText.name(rows.uri().isEmpty() ? file : new LogFile(rows.uri(), 0, 0))
        + (place.isEmpty() ? "" : ", " + place);
  }

  /** What became of the rows. Call it once, after the last. */
  public RowCounts finish() {
    if (rows.wasCutShort()) {
      warn("ends in the middle of its compressed data; the rows before that were read");
    } else if (tally.count(SkipReason.CUT_OFF) > 0) {
      warn("has a cut-off last line, which was skipped");
    }
    if (tally.count(SkipReason.INVALID_BYTES) > 0) {
      warn("has rows with invalid bytes, which were skipped; if it is not UTF-8, give --encoding");
    }
    if (tally.unreadable() * 2 > tally.rows()) {
      warn("has more unreadable rows than readable ones");
    }
    if (tally.count(SkipReason.FUTURE) * 10 > tally.rows()) {
      warn("has many times over a day in the future; " + SkipReason.FUTURE.remedy());
    }
    long outside = tally.count(SkipReason.OUTSIDE_TABLE);
    if (outside > Math.max(tally.usable, 20)) {
      warn(String.format(Locale.ROOT, "has %,d rows below a second header, not read", outside));
    }
    return tally;
  }

  private void warn(String predicate) {
    tally.warn(SafeText.name(file) + " " + predicate + ".");
  }

  @Override
  public void close() {
    try {
      rows.close();
    } catch (IOException e) {
      throw SafeText.failure(file, e);
    }
  }
}
