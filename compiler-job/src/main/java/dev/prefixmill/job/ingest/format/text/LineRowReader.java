package dev.prefixmill.job.ingest.format.text;

import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RowReader;
import dev.prefixmill.job.ingest.format.SkipReason;
import java.io.IOException;

/** Reads a format that has one record on each line, by giving each line to a {@link LineParser}. */
public final class LineRowReader implements RowReader {
  private final LineReader lines;
  private final LineParser parser;

  public LineRowReader(LineReader lines, LineParser parser) {
    this.lines = lines;
    this.parser = parser;
  }

  @Override
  public boolean next(RawRow row) throws IOException {
    if (!lines.next()) {
      return false;
    }
    row.clear();
    byte[] bytes = lines.bytes();
    int from = lines.from();
    // A log that was rotated by truncation starts with a run of NULs.
    while (from < lines.to() && bytes[from] >= 0 && bytes[from] <= ' ') {
      from++;
    }
    if (lines.isOverlong()) {
      row.skip(SkipReason.LONG_LINE, "");
    } else if (from < lines.to() && !isCodeFence(bytes, from)) {
      parser.parse(bytes, from, lines.to(), row);
    }
    return true;
  }

  private boolean isCodeFence(byte[] bytes, int from) {
    return bytes[from] == '`' && lines.text().startsWith("```");
  }

  @Override
  public String location() {
    return lines.location();
  }

  @Override
  public long offset() {
    return lines.offset();
  }

  @Override
  public boolean endedMidLine() {
    return lines.endedMidLine();
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }
}
