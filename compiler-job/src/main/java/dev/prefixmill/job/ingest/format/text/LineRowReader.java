package dev.prefixmill.job.ingest.format.text;

import dev.prefixmill.job.ingest.format.RawRow;

/** Reads a format that has one record on each line, by giving each line to a {@link LineParser}. */
public final class LineRowReader extends TextRowReader {
  private final LineParser parser;

  public LineRowReader(LineReader lines, LineParser parser) {
    super(lines);
    this.parser = parser;
  }

  @Override
  void read(RawRow row) {
    row.clear();
    byte[] bytes = lines.bytes();
    int from = lines.from();
    // A log that was rotated by truncation starts with a run of NULs.
    while (from < lines.to() && bytes[from] >= 0 && bytes[from] <= ' ') {
      from++;
    }
    if (from < lines.to() && !isCodeFence(bytes, from)) {
      parser.parse(bytes, from, lines.to(), row);
    }
  }

  private boolean isCodeFence(byte[] bytes, int from) {
    return bytes[from] == '`' && lines.text().startsWith("```");
  }
}
