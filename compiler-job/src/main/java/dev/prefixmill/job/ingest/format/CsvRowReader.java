package dev.prefixmill.job.ingest.format;

import dev.prefixmill.job.ingest.format.RawRow.CellKind;
import java.io.IOException;

/**
 * Delimited text, quoted as RFC 4180 says where the quotes are in order and taken literally where
 * they are not.
 *
 * <p>CSV libraries give neither of the two things needed here: the byte offset of each record, and
 * a way back from a stray quote, which must not swallow the rows below it.
 */
public final class CsvRowReader implements RowReader {
  /** As the delimiter: the table has one column. A line never holds this byte. */
  public static final byte NO_DELIMITER = '\n';

  private static final int UNCLOSED = -1;
  private static final int MALFORMED = -2;

  private final LineReader lines;
  private final byte delimiter;
  private final boolean quoting;
  private final int width;
  private CellKind quotedKind = CellKind.TEXT;
  private boolean unclosed;
  private boolean malformed;
  private boolean sawLiteralQuote;
  private boolean sawNeededQuotes;

  /** The width is the table's number of columns, or 0 while it is not known. */
  public CsvRowReader(LineReader lines, byte delimiter, boolean quoting, int width) {
    this.lines = lines;
    this.delimiter = delimiter;
    this.quoting = quoting;
    this.width = width;
  }

  @Override
  public boolean next(RawRow row) throws IOException {
    if (!lines.next()) {
      return false;
    }
    if (lines.isOverlong()) {
      row.clear();
      row.skip(SkipReason.LONG_LINE, "");
      return true;
    }
    cut(row, lines.to());
    if (unclosed && !joinLines(row)) {
      cut(row, lines.to());
      if (lines.endedMidLine() && delimiter != '\t') {
        row.skip(SkipReason.CUT_OFF, "");
      }
    }
    sawLiteralQuote |= unclosed || malformed;
    return true;
  }

  /** Reads a quoted line break, if that is what the open quote is. */
  private boolean joinLines(RawRow row) throws IOException {
    int horizon = lines.lookAhead();
    int end = cut(row, horizon);
    if (unclosed
        || malformed
        || end - lines.from() >= LineReader.MAX_BYTES
        || (width > 0 && row.size() > width + 1)
        || areTwoRows(end)) {
      return false;
    }
    lines.extendTo(end);
    sawNeededQuotes = true;
    return true;
  }

  /** Whether the first and last lines are each a whole row with a stray quote in it. */
  private boolean areTwoRows(int end) {
    byte[] b = lines.bytes();
    int last = end;
    while (last > lines.from() && b[last - 1] != '\n' && b[last - 1] != '\r') {
      last--;
    }
    int columns = columns(lines.from(), lines.to());
    if (columns < 2 || columns != columns(last, end) || (width > 0 && columns != width)) {
      return false;
    }
    // Text seldom holds a tab. It does hold commas, but seldom with a digit beside them.
    int closing = end - 1;
    while (b[closing] != '"') {
      closing--;
    }
    int opening = lines.to() - 1;
    while (b[opening] != '"') {
      opening--;
    }
    for (int i = opening + 1; i < closing; i++) {
      if (b[i] == delimiter && (delimiter == '\t' || isDigit(b[i + 1]) || isDigit(b[i - 1]))) {
        return true;
      }
    }
    return false;
  }

  private static boolean isDigit(byte b) {
    return b >= '0' && b <= '9';
  }

  private int columns(int from, int to) {
    int columns = 1;
    for (int i = from; i < to; i++) {
      columns += lines.bytes()[i] == delimiter ? 1 : 0;
    }
    return columns;
  }

  /** Cuts one record into cells, letting quotes run up to the limit. Returns where it ends. */
  private int cut(RawRow row, int limit) {
    byte[] b = lines.bytes();
    row.clear();
    row.markDelimited();
    unclosed = false;
    malformed = false;
    int i = lines.from();
    while (true) {
      int start = i;
      i = skipSpaces(b, i, limit);
      int closing = quoting && i < limit && b[i] == '"' ? quoted(b, i + 1, limit) : MALFORMED;
      if (closing >= 0) {
        row.add(b, i + 1, closing, quotedKind);
        i = skipSpaces(b, closing + 1, limit);
      } else {
        i = plainEnd(b, i, limit);
        row.add(b, start, i, CellKind.TEXT);
      }
      if (i == limit || b[i] != delimiter || delimiter == NO_DELIMITER) {
        return i;
      }
      if (row.size() == RawRow.MAX_CELLS) {
        row.skip(SkipReason.WRONG_WIDTH, "");
        malformed = true;
        return i;
      }
      i++;
    }
  }

  private int plainEnd(byte[] b, int from, int limit) {
    int i = from;
    for (; i < limit; i++) {
      byte c = b[i];
      if (c == delimiter) {
        break;
      }
      if (c <= '"') {
        if (c == '\n' || c == '\r') {
          break;
        }
        sawLiteralQuote |= c == '"';
      }
    }
    return i;
  }

  private static int skipSpaces(byte[] b, int from, int limit) {
    int i = from;
    while (i < limit && b[i] == ' ') {
      i++;
    }
    return i;
  }

  /** The index of the quote that closes a cell, or a negative number. */
  private int quoted(byte[] b, int from, int limit) {
    int closing = closing(b, from, limit, false);
    if (closing < 0) {
      // Spark and MySQL write a quote as \" unless told otherwise.
      int escaped = closing(b, from, limit, true);
      closing = escaped >= 0 ? escaped : Math.max(closing, escaped);
    }
    unclosed |= closing == UNCLOSED;
    malformed |= closing == MALFORMED;
    sawNeededQuotes |= closing >= 0 && quotedKind != CellKind.TEXT;
    return closing;
  }

  private int closing(byte[] b, int from, int limit, boolean backslashes) {
    quotedKind = CellKind.TEXT;
    for (int i = from; i < limit; i++) {
      if (backslashes && b[i] == '\\') {
        quotedKind = CellKind.ESCAPED_QUOTES;
        i++;
      } else if (b[i] == '"') {
        if (!backslashes && i + 1 < limit && b[i + 1] == '"') {
          quotedKind = CellKind.DOUBLED_QUOTES;
          i++;
          continue;
        }
        int after = skipSpaces(b, i + 1, limit);
        boolean ends =
            after == limit || b[after] == delimiter || b[after] == '\n' || b[after] == '\r';
        return ends ? i : MALFORMED;
      }
    }
    return UNCLOSED;
  }

  /** Whether the rows so far show a writer that leaves quotes as people typed them. */
  public boolean quotesLookLiteral() {
    return sawLiteralQuote && !sawNeededQuotes;
  }

  @Override
  public String place() {
    return lines.place();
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
