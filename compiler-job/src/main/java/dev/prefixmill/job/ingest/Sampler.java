package dev.prefixmill.job.ingest;

import dev.prefixmill.job.ingest.row.JsonDocumentRows;
import dev.prefixmill.job.ingest.row.JsonFields;
import dev.prefixmill.job.ingest.row.LineRows;
import dev.prefixmill.job.ingest.row.Lines;
import dev.prefixmill.job.ingest.row.Requests;
import dev.prefixmill.job.ingest.row.Row;
import dev.prefixmill.job.ingest.row.Rows;
import dev.prefixmill.job.ingest.row.Skip;
import dev.prefixmill.job.ingest.row.UnreadableLog;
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
final class Sampler {
  static final int ROWS = 500;

  /** Fields come and go in JSON, so more of it is read for their names. */
  private static final int JSON_ROWS = 10_000;

  /** An access log is read past this many lines only until its first search. */
  private static final int REQUESTS = 200_000;

  private final Source source;
  private final ReadOptions options;
  private final Opener opener;
  private final List<String> warnings;

  Sampler(Source source, ReadOptions options, Opener opener, List<String> warnings) {
    this.source = source;
    this.options = options;
    this.opener = opener;
    this.warnings = warnings;
  }

  /** Null for a log that turns out to have no rows to choose columns from. */
  @Nullable Layout layout(List<String> headings) throws IOException {
    Syntax syntax = source.syntax();
    if (syntax instanceof Syntax.JsonLines || syntax instanceof Syntax.JsonDocument) {
      return json();
    }
    boolean access = syntax instanceof Syntax.Access;
    List<Row> sample = new ArrayList<>();
    Map<String, Long> params = new TreeMap<>();
    try (InputStream in = source.content(opener, 0);
        Rows rows = source.rows(in)) {
      Row row = new Row();
      for (long read = 0; sample.size() < ROWS && rows.next(row); read++) {
        if (access ? row.skipped() == null && !row.isBlank() : row.skipped() == null) {
          sample.add(row.copy());
        }
        if (read > REQUESTS && !sample.isEmpty()) {
          break;
        }
      }
    }
    for (Row row : access ? sample : List.<Row>of()) {
      for (String param : row.cell(Requests.PARAMS_FOUND).split(",", -1)) {
        params.merge(param, 1L, Long::sum);
      }
    }
    List<Row> first = sample.stream().filter(row -> !row.isBlank()).toList();
    Columns columns = choose(headings, first, source.isTable());
    if (source.isTable()) {
      TableEdges edges = new TableEdges(columns, true);
      sample.removeIf(row -> !edges.counts(row) || row.skipped() != null);
    }
    return withNotation(source, columns, sample, params);
  }

  private Columns choose(List<String> headings, List<Row> sample, boolean byPosition) {
    ColumnChoice choice = new ColumnChoice(headings, sample, options);
    Columns columns = choice.choose(byPosition);
    warnings.addAll(choice.warnings());
    return columns;
  }

  private @Nullable Layout json() throws IOException {
    JsonFields fields = new JsonFields();
    boolean byLine = source.syntax() instanceof Syntax.JsonLines;
    List<Row> sample = new ArrayList<>();
    int broken = 0;
    try (InputStream in = source.atStart(source.content(opener, 0));
        Rows rows =
            byLine
                ? new LineRows(new Lines(in, 0, 0), fields)
                : new JsonDocumentRows(in, fields, source.linesAbove())) {
      Row row = new Row();
      int widest = 0;
      for (int read = 0; read < JSON_ROWS && rows.next(row); read++) {
        boolean cut = row.skipped() == Skip.CUT_OFF || rows.endedMidLine();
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
      throw new UnreadableLog(
          "has no JSON records of up to 1 MB; check the file, or name its format with --format");
    }
    if (sample.isEmpty()) {
      warnings.add("has no whole records of searches");
      return null;
    }
    Columns columns = choose(fields.names(), sample, false);
    List<String> used = columns.usedHeadings();
    Syntax syntax = byLine ? new Syntax.JsonLines(used) : new Syntax.JsonDocument(used);
    return withNotation(source.with(syntax), columns, sample, Map.of());
  }

  private Layout withNotation(
      Source known, Columns columns, List<Row> sample, Map<String, Long> params)
      throws IOException {
    boolean semicolons = known.syntax() instanceof Syntax.Delimited d && d.delimiter() == ';';
    Notation notation = Notation.of(sample, columns, options, semicolons);
    if (notation.ambiguousDate() != null) {
      // A log in order of time may not reach the 13th of a month until far down.
      TableEdges edges = known.isTable() ? new TableEdges(columns, true) : null;
      try (InputStream in = known.content(opener, 0);
          Rows rows = known.rows(in)) {
        Row row = new Row();
        Stream<String> times =
            Stream.generate(() -> nextTime(rows, row, columns, edges)).takeWhile(Objects::nonNull);
        notation = notation.after(times.iterator(), true);
      }
    }
    return new Layout(known, columns, notation, params);
  }

  private static @Nullable String nextTime(
      Rows rows, Row row, Columns columns, @Nullable TableEdges edges) {
    try {
      while (rows.next(row)) {
        if ((edges == null || edges.counts(row)) && row.skipped() == null) {
          return Columns.time(row, columns.of(Role.TIME), columns.clock());
        }
      }
      return null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
