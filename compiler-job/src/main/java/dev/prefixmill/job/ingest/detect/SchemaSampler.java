package dev.prefixmill.job.ingest.detect;

import dev.prefixmill.job.ingest.format.FormatSpec;
import dev.prefixmill.job.ingest.format.JsonDocumentRowReader;
import dev.prefixmill.job.ingest.format.JsonRecordParser;
import dev.prefixmill.job.ingest.format.LineReader;
import dev.prefixmill.job.ingest.format.LineRowReader;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RowReader;
import dev.prefixmill.job.ingest.format.RowSource;
import dev.prefixmill.job.ingest.format.SearchRequestFilter;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.source.LogOpener;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the first rows of a log whose format is known, to choose its columns and notation. */
public final class SchemaSampler {
  public static final int ROWS = 500;

  /** Fields come and go in JSON, so more of it is read for their names. */
  private static final int JSON_ROWS = 10_000;

  /** An access log is read past this many lines only until its first search. */
  private static final int REQUESTS = 200_000;

  private final RowSource source;
  private final ReadOptions options;
  private final LogOpener opener;
  private final List<String> warnings;

  public SchemaSampler(
      RowSource source, ReadOptions options, LogOpener opener, List<String> warnings) {
    this.source = source;
    this.options = options;
    this.opener = opener;
    this.warnings = warnings;
  }

  /** Null for a log that turns out to have no rows to choose columns from. */
  public @Nullable LogSchema layout(List<String> headings) throws IOException {
    FormatSpec syntax = source.syntax();
    if (syntax instanceof FormatSpec.JsonLines || syntax instanceof FormatSpec.JsonDocument) {
      return json();
    }
    boolean access = syntax instanceof FormatSpec.AccessLog;
    List<RawRow> sample = new ArrayList<>();
    Map<String, Long> params = new TreeMap<>();
    try (InputStream in = source.content(opener, 0);
        RowReader rows = source.rows(in)) {
      RawRow row = new RawRow();
      for (long read = 0; sample.size() < ROWS && rows.next(row); read++) {
        if (access ? row.skipped() == null && !row.isBlank() : row.skipped() == null) {
          sample.add(row.copy());
        }
        if (read > REQUESTS && !sample.isEmpty()) {
          break;
        }
      }
    }
    for (RawRow row : access ? sample : List.<RawRow>of()) {
      for (String param : row.cell(SearchRequestFilter.PARAMS_FOUND).split(",", -1)) {
        params.merge(param, 1L, Long::sum);
      }
    }
    List<RawRow> first = sample.stream().filter(row -> !row.isBlank()).toList();
    ColumnMapping columns = choose(headings, first, source.isTable());
    if (source.isTable()) {
      TableBoundaries edges = new TableBoundaries(columns, true);
      sample.removeIf(row -> !edges.counts(row) || row.skipped() != null);
    }
    return withNotation(source, columns, sample, params);
  }

  private ColumnMapping choose(List<String> headings, List<RawRow> sample, boolean byPosition) {
    ColumnMapper choice = new ColumnMapper(headings, sample, options);
    ColumnMapping columns = choice.choose(byPosition);
    warnings.addAll(choice.warnings());
    return columns;
  }

  private @Nullable LogSchema json() throws IOException {
    JsonRecordParser fields = new JsonRecordParser();
    boolean byLine = source.syntax() instanceof FormatSpec.JsonLines;
    List<RawRow> sample = new ArrayList<>();
    int broken = 0;
    try (InputStream in = source.atStart(source.content(opener, 0));
        RowReader rows =
            byLine
                ? new LineRowReader(new LineReader(in, 0, 0), fields)
                : new JsonDocumentRowReader(in, fields, source.linesAbove())) {
      RawRow row = new RawRow();
      int widest = 0;
      for (int read = 0; read < JSON_ROWS && rows.next(row); read++) {
        boolean cut = row.skipped() == SkipReason.CUT_OFF || rows.endedMidLine();
        broken += row.skipped() != null && !cut ? 1 : 0;
        // Past the first rows, only those that bring a new field are kept.
        if (row.skipped() == null
            && !row.isBlank()
            && (sample.size() < ROWS || row.size() > widest)) {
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
    ColumnMapping columns = choose(fields.names(), sample, false);
    List<String> used = columns.usedHeadings();
    FormatSpec syntax = byLine ? new FormatSpec.JsonLines(used) : new FormatSpec.JsonDocument(used);
    return withNotation(source.with(syntax), columns, sample, Map.of());
  }

  private LogSchema withNotation(
      RowSource known, ColumnMapping columns, List<RawRow> sample, Map<String, Long> params)
      throws IOException {
    boolean semicolons = known.syntax() instanceof FormatSpec.Csv d && d.delimiter() == ';';
    ValueFormats notation = ValueFormats.of(sample, columns, options, semicolons);
    if (notation.ambiguousDate() != null) {
      // A log in order of time may not reach the 13th of a month until far down.
      TableBoundaries edges = known.isTable() ? new TableBoundaries(columns, true) : null;
      try (InputStream in = known.content(opener, 0);
          RowReader rows = known.rows(in)) {
        RawRow row = new RawRow();
        Stream<String> times =
            Stream.generate(() -> nextTime(rows, row, columns, edges)).takeWhile(Objects::nonNull);
        notation = notation.after(times.iterator(), true);
      }
    }
    return new LogSchema(known, columns, notation, params);
  }

  private static @Nullable String nextTime(
      RowReader rows, RawRow row, ColumnMapping columns, @Nullable TableBoundaries edges) {
    try {
      while (rows.next(row)) {
        if ((edges == null || edges.counts(row)) && row.skipped() == null) {
          return ColumnMapping.time(row, columns.of(Role.TIME), columns.clock());
        }
      }
      return null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
