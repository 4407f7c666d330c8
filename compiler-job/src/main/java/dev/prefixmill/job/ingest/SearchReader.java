package dev.prefixmill.job.ingest;

import dev.prefixmill.job.ingest.row.Row;
import dev.prefixmill.job.ingest.row.Rows;
import dev.prefixmill.job.ingest.row.Skip;
import dev.prefixmill.job.ingest.row.UnreadableLog;
import java.io.IOException;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads the searches out of rows, and counts what it skips. */
final class SearchReader implements AutoCloseable {
  private final LogFile file;
  private final Rows rows;
  private final RowReader reader;
  private final Row row = new Row();
  private final RowTally tally = new RowTally();
  private final Supplier<String> example = this::example;
  private boolean repaired;

  SearchReader(Layout layout, Rows rows, Reading reading) {
    this.file = layout.source().file();
    this.rows = rows;
    this.reader = new RowReader(layout, reading);
  }

  /** Null after the last. */
  @Nullable QueryEvent next() {
    try {
      while (rows.next(row)) {
        QueryEvent search = reader.read(row);
        Skip skip = row.skipped();
        if (skip == null) {
          tally.usable++;
          if (row.wasRepaired() && !repaired) {
            repaired = true;
            warn("has bytes that are not UTF-8 (" + rows.place() + "), read as Windows-1252");
          }
          return search;
        }
        if (skip == Skip.CUT_OFF || (skip.isUnreadable() && rows.endedMidLine())) {
          row.skip(Skip.CUT_OFF, "");
          skip = Skip.CUT_OFF;
        }
        tally.skip(skip, example);
      }
      return null;
    } catch (IOException | UnreadableLog e) {
      throw Quotes.failure(file, e);
    }
  }

  private String example() {
    String value = Quotes.value(row.example());
    String place = rows.place();
    return (value.isEmpty() ? "" : value + " in ")
        + Quotes.name(rows.uri().isEmpty() ? file : new LogFile(rows.uri(), 0, 0))
        + (place.isEmpty() ? "" : ", " + place);
  }

  /** What became of the rows. Call it once, after the last. */
  RowTally finish() {
    if (rows.wasCutShort()) {
      warn("ends in the middle of its compressed data; the rows before that were read");
    } else if (tally.count(Skip.CUT_OFF) > 0) {
      warn("has a cut-off last line, which was skipped");
    }
    if (tally.count(Skip.INVALID_BYTES) > 0) {
      warn("has rows with invalid bytes, which were skipped; if it is not UTF-8, give --encoding");
    }
    if (tally.unreadable() * 2 > tally.rows()) {
      warn("has more unreadable rows than readable ones");
    }
    if (tally.count(Skip.FUTURE) * 10 > tally.rows()) {
      warn("has many times over a day in the future; " + Skip.FUTURE.remedy());
    }
    long outside = tally.count(Skip.OUTSIDE_TABLE);
    if (outside > Math.max(tally.usable, 20)) {
      warn(String.format(Locale.ROOT, "has %,d rows below a second header, not read", outside));
    }
    return tally;
  }

  private void warn(String predicate) {
    tally.warn(Quotes.name(file) + " " + predicate + ".");
  }

  @Override
  public void close() {
    try {
      rows.close();
    } catch (IOException e) {
      throw Quotes.failure(file, e);
    }
  }
}
