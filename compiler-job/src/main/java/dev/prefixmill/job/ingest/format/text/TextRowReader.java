package dev.prefixmill.job.ingest.format.text;

import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RowReader;
import dev.prefixmill.job.ingest.format.SkipReason;
import java.io.IOException;

/** Reads rows that each start on a line, and takes their positions from the lines. */
abstract class TextRowReader implements RowReader {
  final LineReader lines;

  TextRowReader(LineReader lines) {
    this.lines = lines;
  }

  /** Replaces the row with the one that starts on the current line. */
  abstract void read(RawRow row) throws IOException;

  @Override
  public final boolean next(RawRow row) throws IOException {
    if (!lines.next()) {
      return false;
    }
    if (lines.isOverlong()) {
      row.clear();
      row.skip(SkipReason.LONG_LINE);
    } else {
      read(row);
    }
    return true;
  }

  @Override
  public final String location() {
    return lines.location();
  }

  @Override
  public final long offset() {
    return lines.offset();
  }

  @Override
  public final boolean endedMidLine() {
    return lines.endedMidLine();
  }

  @Override
  public final void close() throws IOException {
    lines.close();
  }
}
