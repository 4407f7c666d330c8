package dev.prefixmill.job.ingest.detect.schema;

import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.detect.column.ColumnMapper;
import dev.prefixmill.job.ingest.detect.column.ColumnMapping;
import dev.prefixmill.job.ingest.detect.column.Paging;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RowReader;
import dev.prefixmill.job.ingest.format.access.SearchRequestFilter;
import dev.prefixmill.job.ingest.format.spec.FormatSpec;
import dev.prefixmill.job.ingest.format.spec.RowSource;
import dev.prefixmill.job.ingest.source.LogOpener;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Infers the column roles and value formats of a table from its first rows. */
public final class SchemaSampler {
  public static final int SAMPLE_ROWS = 500;

  /**
   * Searches can be rare in an access log. Past this many rows, sampling stops at the first one.
   */
  private static final int MAX_SCANNED_ROWS = 200_000;

  private final RowSource source;
  private final ReadOptions options;
  private final LogOpener opener;
  private final List<String> warnings;

  SchemaSampler(RowSource source, ReadOptions options, LogOpener opener, List<String> warnings) {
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
        ? new JsonSampler(table.source(), options, opener).infer(warnings)
        : sampler.inferFromRows(table.headings());
  }

  private LogSchema inferFromRows(List<String> headings) throws IOException {
    boolean accessLog = source.spec() instanceof FormatSpec.AccessLog;
    List<RawRow> sample = new ArrayList<>();
    try (InputStream in = source.content(opener, 0);
        RowReader rows = source.rows(in)) {
      RawRow row = new RawRow();
      boolean picks = false;
      for (long read = 0; sample.size() < SAMPLE_ROWS && rows.next(row); read++) {
        if (row.skipReason() == null
            && !(accessLog && (row.isBlank() || SearchRequestFilter.isPick(row)))) {
          sample.add(row.copy());
        }
        picks |= accessLog && SearchRequestFilter.isPick(row);
        if (read > MAX_SCANNED_ROWS && (picks || !sample.isEmpty())) {
          break;
        }
      }
    }
    List<RawRow> filled = sample.stream().filter(row -> !row.isBlank()).toList();
    ColumnMapping columns = ColumnMapper.map(headings, filled, options, source.isTable(), warnings);
    sample.removeIf(isData(columns).negate());
    ValueFormats formats = valueFormats(columns, sample);
    if (source.isTable()
        && columns.has(Role.COUNT)
        && !columns.has(Role.USER)
        && !options.catalog()) {
      try (InputStream in = source.content(opener, 0);
          RowReader rows = source.rows(in)) {
        formats =
            formats.with(
                Subtotals.find(rows, isData(columns), columns, formats.decimalMark(), warnings));
      }
    }
    return accessLog
        ? new LogSchema(
            source, columns, formats.with(Paging.ofRequests(sample)), RequestSample.of(sample))
        : new LogSchema(source, columns, formats, RequestSample.NONE);
  }

  ValueFormats valueFormats(ColumnMapping columns, List<RawRow> sample) throws IOException {
    boolean semicolons = source.spec() instanceof FormatSpec.Csv csv && csv.delimiter() == ';';
    ValueFormats formats = ValueFormats.infer(sample, columns, options, semicolons);
    if (formats.ambiguousDate() == null) {
      return formats;
    }
    // A log that is sorted by time may not reach the 13th of a month until far below the sample.
    try (InputStream in = source.content(opener, 0);
        RowReader rows = source.rows(in)) {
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
