package dev.prefixmill.job.ingest.detect.sniff;

import dev.prefixmill.job.ingest.detect.ColumnNames;
import dev.prefixmill.job.ingest.detect.ColumnNames.RoleHint;
import dev.prefixmill.job.ingest.detect.HeadingPrefixes;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.schema.SniffedTable;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RowReader;
import dev.prefixmill.job.ingest.format.sheet.Workbook;
import dev.prefixmill.job.ingest.format.spec.FormatSpec;
import dev.prefixmill.job.ingest.format.spec.RowSource;
import dev.prefixmill.job.ingest.source.LogOpener;
import dev.prefixmill.job.ingest.source.SafeText;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** Chooses the sheets of a workbook that hold searches, and finds the header of each. */
final class SheetSelector {
  /** A title with no more lines below it than this may be a cover and not a list. */
  private static final int COVER_ROWS = 5;

  private SheetSelector() {}

  /**
   * A sheet, and how much it looks like a table of searches.
   *
   * @param rank 3 with a query column and another known one, 2 with a query column, 1 for a table
   *     without, and 0 for anything else
   */
  private record Candidate(SniffedTable table, String name, int rank, long rows) {
    boolean mayBeCover() {
      return table.headings().size() == 1 && rows <= COVER_ROWS;
    }
  }

  /**
   * Returns the first sheet of the best rank, and any others with the same header. A cover sheet
   * may have a title such as "Search terms", and so the first sheet with such a word will not do.
   */
  static List<SniffedTable> select(
      RowSource source, boolean xlsx, LogOpener opener, ReadOptions options, List<String> warnings)
      throws IOException {
    List<Candidate> sheets = new ArrayList<>();
    try (InputStream in = source.content(opener, 0);
        Workbook book = source.workbook(in, xlsx)) {
      List<String> names = book.sheetNames();
      for (int i = 0; i < names.size(); i++) {
        List<RawRow> rows = new ArrayList<>();
        List<Long> starts = new ArrayList<>(List.of(0L));
        readFirstRows(book.rows(i, 0), rows, starts);
        if (!rows.stream().allMatch(RawRow::isBlank)) {
          sheets.add(
              judge(
                  source.with(new FormatSpec.Sheet(xlsx, i, names.get(i))),
                  names.get(i),
                  rows,
                  starts,
                  options));
        }
      }
    }
    Candidate best =
        sheets.stream()
            .max(
                Comparator.comparingInt(Candidate::rank)
                    .thenComparingLong(
                        sheet -> sheet.rank > 1 ? Math.min(1, sheet.rows) : sheet.rows)
                    .thenComparing(sheet -> !sheet.mayBeCover()))
            .orElse(null);
    List<SniffedTable> tables = new ArrayList<>();
    for (Candidate sheet : sheets) {
      if (sheet.equals(best)
          || (best != null
              && sheet.rank > 1
              && sheet.table.headings().equals(best.table.headings()))) {
        tables.add(sheet.table);
      } else if (sheet.rank > 1) {
        warnings.add(
            "has another table of "
                + (options.catalog() ? "items" : "queries")
                + " on sheet "
                + SafeText.quote(sheet.name)
                + ", which is not read; save it as a file of its own if it should be");
      } else if (sheet.rank == 1 && best != null && best.mayBeCover()) {
        warnings.add(
            "was read from sheet "
                + SafeText.quote(best.name)
                + ", which may be a cover; if the "
                + (options.catalog() ? "items" : "searches")
                + " are on sheet "
                + SafeText.quote(sheet.name)
                + ", name their column with "
                + (options.catalog() ? "--catalog-column title=NAME" : "--column query=NAME"));
      }
    }
    return tables;
  }

  private static Candidate judge(
      RowSource sheet, String name, List<RawRow> rows, List<Long> starts, ReadOptions options) {
    TableHeader named = TableHeader.withQueryColumn(rows, options);
    TableHeader unnamed = TableHeader.ofUsualWidth(rows);
    named =
        named == null && unnamed == null ? TableHeader.ofSingleColumn(rows, options, true) : named;
    TableHeader header =
        named != null ? named : unnamed != null ? unnamed : new TableHeader(0, List.of(""), 0);
    List<String> headings = unpadded(header, named != null);
    List<RawRow> below = rows.subList(header.rowsAbove(), rows.size());
    boolean prose = headings.size() == 1 && below.stream().limit(5).anyMatch(RawRow::isBlank);
    long roles =
        HeadingPrefixes.removed(headings, options).stream()
            .map(heading -> ColumnNames.hint(heading, options))
            .filter(Objects::nonNull)
            .map(RoleHint::role)
            .distinct()
            .count();
    int rank = named == null || prose ? (unnamed == null ? 0 : 1) : roles > 1 ? 3 : 2;
    SniffedTable table =
        new SniffedTable(
            sheet.startingAt(sheet.spec(), starts.get(header.rowsAbove()), 0), headings);
    return new Candidate(table, name, rank, below.stream().filter(row -> !row.isBlank()).count());
  }

  private static List<String> unpadded(TableHeader header, boolean named) {
    int width = header.headings().size();
    while (named && header.headings().get(width - 1).isEmpty()) {
      width--;
    }
    return List.copyOf(header.headings().subList(0, width));
  }

  /** Pads the rows to one width, since a sheet leaves out the empty cells at a row's end. */
  private static void readFirstRows(RowReader sheet, List<RawRow> rows, List<Long> starts)
      throws IOException {
    RawRow row = new RawRow();
    while (rows.size() < TableHeader.MAX_ROWS_ABOVE + 20 && sheet.next(row)) {
      rows.add(row.copy());
      starts.add(sheet.offset());
    }
    int width = rows.stream().mapToInt(RawRow::size).max().orElse(0);
    for (RawRow each : rows) {
      while (each.size() < width) {
        each.add("");
      }
    }
  }
}
