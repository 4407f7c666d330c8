package dev.prefixmill.job.ingest.detect;

import dev.prefixmill.job.ingest.format.FormatSpec;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RowReader;
import dev.prefixmill.job.ingest.format.RowSource;
import dev.prefixmill.job.ingest.format.XlsxWorkbook;
import dev.prefixmill.job.ingest.source.LogOpener;
import dev.prefixmill.job.ingest.source.SafeText;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/** Chooses the sheets of an xlsx workbook that hold searches, and finds the header of each. */
final class SheetSelector {
  private SheetSelector() {}

  /**
   * Returns the first sheet whose header names a query column, and any others with the same header.
   * If there is no such sheet, it returns the first one that is not blank.
   */
  static List<SniffedTable> select(
      RowSource source, LogOpener opener, ReadOptions options, List<String> warnings)
      throws IOException {
    List<SniffedTable> tables = new ArrayList<>();
    SniffedTable fallback = null;
    try (InputStream in = source.content(opener, 0);
        XlsxWorkbook book = XlsxWorkbook.read(in)) {
      List<String> names = book.sheetNames();
      for (int i = 0; i < names.size(); i++) {
        List<RawRow> rows = new ArrayList<>();
        List<Long> starts = new ArrayList<>(List.of(0L));
        readFirstRows(book.rows(i, 0), rows, starts);
        TableHeader named = TableHeader.withQueryColumn(rows, options);
        TableHeader unnamed = TableHeader.ofUsualWidth(rows);
        named =
            named == null && unnamed == null
                ? TableHeader.ofSingleColumn(rows, options, true)
                : named;
        TableHeader header = named != null ? named : unnamed;
        if (header == null && rows.stream().allMatch(RawRow::isBlank)) {
          continue;
        }
        header = header == null ? new TableHeader(0, List.of(""), 0) : header;
        long start = starts.get(header.rowsAbove());
        RowSource sheet = source.startingAt(new FormatSpec.XlsxSheet(i, names.get(i)), start, 0);
        SniffedTable table = new SniffedTable(sheet, unpadded(header, named != null));
        if (named == null) {
          fallback = fallback == null ? table : fallback;
        } else if (tables.isEmpty() || tables.get(0).headings().equals(table.headings())) {
          tables.add(table);
        } else {
          warnings.add(
              "has another table of queries on sheet "
                  + SafeText.quote(names.get(i))
                  + ", which is not read; save it as a file of its own if it should be");
        }
      }
    }
    return tables.isEmpty() && fallback != null ? List.of(fallback) : tables;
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
