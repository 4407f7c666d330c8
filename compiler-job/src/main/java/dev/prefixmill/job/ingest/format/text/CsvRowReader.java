package dev.prefixmill.job.ingest.format.text;

import static dev.prefixmill.text.WordTokenizer.isDigit;

import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RawRow.CellKind;
import dev.prefixmill.job.ingest.format.SkipReason;
import java.io.IOException;

/**
 * Reads CSV, TSV and other delimited text. Well-formed quotes are read as RFC 4180 says, and stray
 * quotes are kept as part of the cell.
 *
 * <p>CSV libraries lack two things that are needed here: the byte offset of each record, which
 * splitting a file needs, and backtracking from a stray quote, which would otherwise swallow all
 * the rows below it.
 */
public final class CsvRowReader extends TextRowReader {
  /** The delimiter of a table with one column. A line never holds this byte. */
  public static final byte NO_DELIMITER = '\n';

  private static final int UNCLOSED = -1;
  private static final int MALFORMED = -2;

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
    super(lines);
    this.delimiter = delimiter;
    this.quoting = quoting;
    this.width = width;
  }

  @Override
  void read(RawRow row) throws IOException {
    parseRecord(row, lines.to());
    if (unclosed && !joinLines(row)) {
      parseRecord(row, lines.to());
      if (lines.endedMidLine() && delimiter != '\t') {
        row.skip(SkipReason.CUT_OFF);
      }
    }
    sawLiteralQuote |= unclosed || malformed;
  }

  /** Tries to read an unclosed quote as a cell with line breaks. Returns false if it is stray. */
  private boolean joinLines(RawRow row) throws IOException {
    int limit = lines.lookAhead();
    int end = parseRecord(row, limit);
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

  /**
   * Whether what looks like one multi-line record is really whole rows, the first and last of which
   * each have a stray quote.
   */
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
    // Real text seldom holds a tab, or a comma beside a digit, so either suggests a column break.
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

  private int columns(int from, int to) {
    int columns = 1;
    for (int i = from; i < to; i++) {
      columns += lines.bytes()[i] == delimiter ? 1 : 0;
    }
    return columns;
  }

  /** Cuts one record into cells, letting quotes run up to the limit. Returns where it ends. */
  private int parseRecord(RawRow row, int limit) {
    byte[] b = lines.bytes();
    row.clear();
    row.markDelimited();
    unclosed = false;
    malformed = false;
    int i = lines.from();
    while (true) {
      int start = i;
      i = skipSpaces(b, i, limit);
      int closing =
          quoting && i < limit && b[i] == '"' ? findClosingQuote(b, i + 1, limit) : MALFORMED;
      if (closing >= 0) {
        row.add(b, i + 1, closing, quotedKind);
        i = skipSpaces(b, closing + 1, limit);
      } else {
        i = unquotedCellEnd(b, i, limit);
        row.add(b, start, i, CellKind.TEXT);
      }
      if (i == limit || b[i] != delimiter || delimiter == NO_DELIMITER) {
        return i;
      }
      if (row.size() == RawRow.MAX_CELLS) {
        row.skip(SkipReason.WRONG_WIDTH);
        malformed = true;
        return i;
      }
      i++;
    }
  }

  private int unquotedCellEnd(byte[] b, int from, int limit) {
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

  /** Returns the index of the quote that closes a cell, or UNCLOSED or MALFORMED. */
  private int findClosingQuote(byte[] b, int from, int limit) {
    int closing = scanQuotedCell(b, from, limit, false);
    if (closing < 0) {
      // Spark and MySQL write a quote as \" unless told otherwise.
      int escaped = scanQuotedCell(b, from, limit, true);
      closing = escaped >= 0 ? escaped : Math.max(closing, escaped);
    }
    unclosed |= closing == UNCLOSED;
    malformed |= closing == MALFORMED;
    sawNeededQuotes |= closing >= 0 && quotedKind != CellKind.TEXT;
    return closing;
  }

  private int scanQuotedCell(byte[] b, int from, int limit, boolean backslashes) {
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

  /** Whether the rows so far suggest that the file does not use quoting at all. */
  public boolean quotesLookLiteral() {
    return sawLiteralQuote && !sawNeededQuotes;
  }
}
