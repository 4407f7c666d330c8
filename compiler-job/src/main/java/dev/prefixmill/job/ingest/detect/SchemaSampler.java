package dev.prefixmill.job.ingest.detect;

import dev.prefixmill.job.ingest.format.FormatSpec;
import dev.prefixmill.job.ingest.format.JsonDocumentRowReader;
import dev.prefixmill.job.ingest.format.JsonRecordParser;
import dev.prefixmill.job.ingest.format.LineReader;
import dev.prefixmill.job.ingest.format.LineRowReader;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RowReader;
import dev.prefixmill.job.ingest.format.RowSource;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.source.LogOpener;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Infers the column roles and value formats of a table from its first rows. */
public final class SchemaSampler {
  public static final int SAMPLE_ROWS = 500;

  /** JSON records need not all have the same fields, so more of them are read for field names. */
  private static final int JSON_SAMPLE_ROWS = 10_000;

  /**
   * Searches can be rare in an access log. Past this many rows, sampling stops at the first one.
   */
  private static final int MAX_SCANNED_ROWS = 200_000;

  private final RowSource source;
  private final ReadOptions options;
  private final LogOpener opener;
  private final List<String> warnings;

  private SchemaSampler(
      RowSource source, ReadOptions options, LogOpener opener, List<String> warnings) {
    this.source = source;
    this.options = options;
    this.opener = opener;
    this.warnings = warnings;
  }

  /**
   * Returns the table's schema, or null if it is JSON without a whole record.
   *
   * @param warnings receives warnings, each the rest of a sentence that starts with the log's name
   */
  public static @Nullable LogSchema infer(
      SniffedTable table, ReadOptions options, LogOpener opener, List<String> warnings)
      throws IOException {
    SchemaSampler sampler = new SchemaSampler(table.source(), options, opener, warnings);
    FormatSpec spec = table.source().spec();
    return spec instanceof FormatSpec.JsonLines || spec instanceof FormatSpec.JsonDocument
        ? sampler.inferFromJson()
        : sampler.inferFromRows(table.headings());
  }

  private LogSchema inferFromRows(List<String> headings) throws IOException {
    boolean accessLog = source.spec() instanceof FormatSpec.AccessLog;
    List<RawRow> sample = new ArrayList<>();
    try (InputStream in = source.content(opener, 0);
        RowReader rows = source.rows(in)) {
      RawRow row = new RawRow();
      for (long read = 0; sample.size() < SAMPLE_ROWS && rows.next(row); read++) {
        if (row.skipReason() == null && !(accessLog && row.isBlank())) {
          sample.add(row.copy());
        }
        if (read > MAX_SCANNED_ROWS && !sample.isEmpty()) {
          break;
        }
      }
    }
    List<RawRow> filled = sample.stream().filter(row -> !row.isBlank()).toList();
    ColumnMapping columns = ColumnMapper.map(headings, filled, options, source.isTable(), warnings);
    sample.removeIf(isData(columns).negate());
    ValueFormats formats = valueFormats(source, columns, sample);
    return new LogSchema(
        source, columns, formats, accessLog ? RequestSample.of(sample) : RequestSample.NONE);
  }

  private @Nullable LogSchema inferFromJson() throws IOException {
    JsonRecordParser fields = JsonRecordParser.ofAllFields();
    boolean byLine = source.spec() instanceof FormatSpec.JsonLines;
    List<RawRow> sample = new ArrayList<>();
    int broken = 0;
    try (InputStream in = source.skipToFirstRow(source.content(opener, 0));
        RowReader rows =
            byLine
                ? new LineRowReader(new LineReader(in, 0, 0), fields)
                : JsonDocumentRowReader.open(in, fields, source.linesAbove())) {
      RawRow row = new RawRow();
      int widest = 0;
      for (int read = 0; read < JSON_SAMPLE_ROWS && rows.next(row); read++) {
        boolean cutOff = row.skipReason() == SkipReason.CUT_OFF || rows.endedMidLine();
        broken += row.skipReason() != null && !cutOff ? 1 : 0;
        // Once the sample is full, only a record that brings a new field is kept.
        if (row.skipReason() == null
            && !row.isBlank()
            && (sample.size() < SAMPLE_ROWS || row.size() > widest)) {
          widest = Math.max(widest, row.size());
          sample.add(row.copy());
        }
      }
    }
    if (sample.isEmpty() && fields.names().isEmpty() && broken > 0) {
      throw new UnreadableLogException(
          "has no JSON records of up to 1 MB; check the file, or name its format with --format");
    }
    if (sample.isEmpty()) {
      warnings.add("has no whole records of searches");
      return null;
    }
    ColumnMapping columns = ColumnMapper.map(fields.names(), sample, options, false, warnings);
    List<String> used = columns.usedHeadings();
    RowSource pruned =
        source.with(byLine ? new FormatSpec.JsonLines(used) : new FormatSpec.JsonDocument(used));
    return new LogSchema(
        pruned, columns, valueFormats(pruned, columns, sample), RequestSample.NONE);
  }

  private ValueFormats valueFormats(RowSource table, ColumnMapping columns, List<RawRow> sample)
      throws IOException {
    boolean semicolons = table.spec() instanceof FormatSpec.Csv csv && csv.delimiter() == ';';
    ValueFormats formats = ValueFormats.infer(sample, columns, options, semicolons);
    if (formats.ambiguousDate() == null) {
      return formats;
    }
    // A log that is sorted by time may not reach the 13th of a month until far below the sample.
    try (InputStream in = table.content(opener, 0);
        RowReader rows = table.rows(in)) {
      return formats.scanForDateOrder(rows, columns, isData(columns));
    }
  }

  /**
   * Tests for rows of data. The test has state, and must be given the rows in order from the first.
   */
  private Predicate<RawRow> isData(ColumnMapping columns) {
    TableBoundaries boundaries = source.isTable() ? new TableBoundaries(columns, true) : null;
    return row -> (boundaries == null || boundaries.classify(row)) && row.skipReason() == null;
  }
}
