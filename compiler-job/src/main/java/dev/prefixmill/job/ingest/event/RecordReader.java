package dev.prefixmill.job.ingest.event;

import dev.prefixmill.job.ingest.detect.schema.LogSchema;
import dev.prefixmill.job.ingest.format.FileEnd;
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

/** Reads the records of one split, and counts the rows that it skips. */
public final class RecordReader<T> implements AutoCloseable {
  private final LogFile file;
  private final RowReader rows;
  private final RecordParser<T> parser;
  private final RawRow row = new RawRow();
  private final RowCounts counts = new RowCounts();
  private final Supplier<String> example = this::example;
  private boolean repaired;
  private long rowsLeft = Long.MAX_VALUE;
  private boolean atEnd;
  private boolean countedMidLine;

  private RecordReader(LogFile file, RowReader rows, RecordParser<T> parser) {
    this.file = file;
    this.rows = rows;
    this.parser = parser;
  }

  public static <T> RecordReader<T> of(
      LogSchema schema, RowReader rows, RecordParser.Factory<T> parsers) {
    return new RecordReader<>(schema.source().file(), rows, parsers.parserFor(schema));
  }

  /** Returns the next record, or null after the last. */
  public @Nullable T next() {
    try {
      while (rowsLeft-- > 0) {
        atEnd = !rows.next(row);
        if (atEnd) {
          break;
        }
        T parsed = parser.parse(row);
        SkipReason skip = row.skipReason();
        if (skip == null) {
          counts.countUsable(parsed != null && parser.isFeedback(parsed));
          countedMidLine = rows.endedMidLine();
          if (row.wasRepaired() && !repaired) {
            repaired = true;
            warn("has bytes that are not UTF-8 (" + rows.location() + "), read as Windows-1252");
          }
          return parsed;
        }
        if (skip == SkipReason.CUT_OFF || (skip.isUnreadable() && rows.endedMidLine())) {
          row.skip(SkipReason.CUT_OFF);
          skip = SkipReason.CUT_OFF;
        }
        counts.countSkipped(skip, example);
      }
      return null;
    } catch (IOException | UnreadableLogException e) {
      throw SafeText.readFailure(file, e);
    }
  }

  /** Ends the reading after so many rows, usable or not. */
  public void stopAfter(long limit) {
    rowsLeft = limit;
  }

  public boolean isAtEnd() {
    return atEnd;
  }

  private String example() {
    String value = SafeText.quote(row.example());
    String place = rows.location();
    return (value.isEmpty() ? "" : value + " in ")
        + SafeText.name(rows.uri().isEmpty() ? file : new LogFile(rows.uri(), 0, 0))
        + (place.isEmpty() ? "" : ", " + place);
  }

  /** Returns the row counts and warnings. Call it once, after the last record. */
  public RowCounts finish() {
    counts.addAddresses(parser.addresses());
    FileEnd end = rows.end(countedMidLine);
    if (end != null) {
      counts.addEnd(file, end);
    }
    if (rows.wasCutShort()) {
      warn("ends in the middle of its compressed data; the rows before that were read");
    } else if (counts.skipped(SkipReason.CUT_OFF) > 0) {
      warn("has a cut-off last line, which was skipped");
    }
    if (counts.skipped(SkipReason.INVALID_BYTES) > 0) {
      warn("has rows with invalid bytes, which were skipped; if it is not UTF-8, give --encoding");
    }
    if (counts.unreadable() * 2 > counts.rows()) {
      warn("has more unreadable rows than readable ones");
    }
    if (counts.skipped(SkipReason.FUTURE) * 10 > counts.rows()) {
      warn("has many times over a day in the future; " + SkipReason.FUTURE.remedy());
    }
    long outside = counts.skipped(SkipReason.OUTSIDE_TABLE);
    if (outside > Math.max(counts.usable(), 20)) {
      warn(String.format(Locale.ROOT, "has %,d rows below a second header, not read", outside));
    }
    return counts;
  }

  private void warn(String problem) {
    counts.warn(SafeText.warning(file, problem));
  }

  @Override
  public void close() {
    try {
      rows.close();
    } catch (IOException e) {
      throw SafeText.readFailure(file, e);
    }
  }
}
