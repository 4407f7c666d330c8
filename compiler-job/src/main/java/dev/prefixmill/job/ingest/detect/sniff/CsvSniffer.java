package dev.prefixmill.job.ingest.detect.sniff;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.prefixmill.job.ingest.detect.ColumnNames;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.schema.SniffedTable;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.spec.FormatSpec;
import dev.prefixmill.job.ingest.format.spec.RowSource;
import dev.prefixmill.job.ingest.format.text.CsvRowReader;
import dev.prefixmill.job.ingest.format.text.LineReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Detects the delimiter, quoting and header of delimited text, by parsing its first rows with each
 * candidate delimiter.
 */
final class CsvSniffer {
  private record RowStart(long offset, long linesAbove) {}

  /** The first rows as one delimiter cuts them, and where each starts. */
  private record DelimiterTrial(
      byte delimiter, boolean quoting, List<RawRow> rows, List<RowStart> starts) {}

  private record HeaderCandidate(DelimiterTrial trial, TableHeader header) {}

  private final RowSource file;
  private final byte[] head;
  private final boolean startsWithQuote;
  private final ReadOptions options;

  CsvSniffer(RowSource file, byte[] head, boolean startsWithQuote, ReadOptions options) {
    this.file = file;
    this.head = head;
    this.startsWithQuote = startsWithQuote;
    this.options = options;
  }

  /**
   * Returns the likeliest table, or null if the text is only a list of lines.
   *
   * @param lines the first lines that are not blank
   * @param surelyTable whether the file's name or {@code --format} says that it is a table
   */
  @Nullable SniffedTable findTable(List<String> lines, byte[] delimiters, boolean surelyTable)
      throws IOException {
    // Excel lets a first line such as "sep=;" name the delimiter.
    String first = lines.get(0).strip().replace("\"", "");
    boolean hinted = first.length() == 5 && first.startsWith("sep=") && first.charAt(4) < 0x7F;
    HeaderCandidate named = null;
    HeaderCandidate unnamed = null;
    for (byte delimiter : hinted ? new byte[] {(byte) first.charAt(4)} : delimiters) {
      if (lines.stream().anyMatch(line -> line.indexOf(delimiter) >= 0)) {
        DelimiterTrial trial = tryDelimiter(delimiter);
        named = better(named, trial, TableHeader.withQueryColumn(trial.rows, options));
        unnamed = better(unnamed, trial, TableHeader.ofUsualWidth(trial.rows));
      }
    }
    if (named != null) {
      return table(named.trial, named.header);
    }
    if (unnamed != null
        && options.catalog()
        && options.columns().isEmpty()
        && isProse(unnamed.trial)) {
      unnamed = null;
    }
    DelimiterTrial column = tryDelimiter(CsvRowReader.NO_DELIMITER);
    TableHeader single = TableHeader.ofSingleColumn(column.rows, options, surelyTable);
    // "Paris, France" under the heading "query" is one query; below a title it is two columns.
    boolean title =
        single != null
            && single.rowsAbove() < column.rows.size()
            && column.rows.get(single.rowsAbove()).isBlank();
    if (unnamed != null && (single == null || title || unnamed.trial.delimiter == '\t')) {
      return table(unnamed.trial, unnamed.header);
    }
    if (single != null) {
      return table(column, single);
    }
    if (!surelyTable) {
      return null;
    }
    TableHeader numbers = options.catalog() ? null : TableHeader.ofNumbersAlone(column.rows);
    return table(column, numbers != null ? numbers : new TableHeader(0, List.of("query"), 0));
  }

  /** Whether the delimiter is only punctuation within titles, which a space usually follows. */
  private boolean isProse(DelimiterTrial trial) {
    String text = new String(head, 0, Math.min(head.length, 8192), ISO_8859_1);
    char mark = (char) trial.delimiter;
    List<RawRow> rows = trial.rows.stream().filter(row -> !row.isBlank()).toList();
    boolean ragged = rows.stream().anyMatch(row -> row.size() == 1);
    return mark != '\t'
        && (ragged
            || 2 * StringUtils.countMatches(text, mark + " ")
                > StringUtils.countMatches(text, mark))
        && rows.get(0).cells().stream().noneMatch(cell -> ColumnNames.hint(cell, options) != null);
  }

  private static @Nullable HeaderCandidate better(
      @Nullable HeaderCandidate best, DelimiterTrial trial, @Nullable TableHeader header) {
    return header != null && (best == null || header.score() > best.header.score())
        ? new HeaderCandidate(trial, header)
        : best;
  }

  private DelimiterTrial tryDelimiter(byte delimiter) throws IOException {
    LineReader text = new LineReader(new ByteArrayInputStream(head), 0, 0);
    CsvRowReader reader = new CsvRowReader(text, delimiter, true, 0);
    List<RawRow> rows = new ArrayList<>();
    List<RowStart> starts = new ArrayList<>(List.of(new RowStart(0, 0)));
    RawRow row = new RawRow();
    while (rows.size() < TableHeader.MAX_ROWS_ABOVE + 20 && reader.next(row)) {
      rows.add(row.copy());
      starts.add(new RowStart(text.offset(), text.number()));
    }
    // TSV may or may not use quoting, so the rest of the head is read for evidence.
    while (delimiter == '\t' && reader.next(row)) {
      row.clear();
    }
    boolean quoting = delimiter != '\t' || startsWithQuote || !reader.quotesLookLiteral();
    return new DelimiterTrial(delimiter, quoting, rows, starts);
  }

  private SniffedTable table(DelimiterTrial trial, TableHeader header) {
    RowStart start = trial.starts.get(header.rowsAbove());
    FormatSpec spec = new FormatSpec.Csv(trial.delimiter, trial.quoting, header.headings().size());
    return new SniffedTable(
        file.startingAt(spec, start.offset, start.linesAbove), header.headings());
  }
}
