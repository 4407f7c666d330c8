package dev.prefixmill.job.ingest.detect.sniff;

import dev.prefixmill.job.ingest.detect.ColumnNames;
import dev.prefixmill.job.ingest.detect.ColumnNames.RoleHint;
import dev.prefixmill.job.ingest.detect.HeadingPrefixes;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.detect.schema.TableBoundaries;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.document.NestedFields;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Where a table starts, below any titles, comments and export details. The static methods find it
 * in the first rows of a file.
 *
 * @param rowsAbove how many rows come before the first row of data
 * @param headings the column names, which are empty if the table has no header
 * @param score how likely this header is to be right, for comparison with one found using another
 *     delimiter
 */
record TableHeader(int rowsAbove, List<String> headings, int score) {
  static final int MAX_ROWS_ABOVE = 100;

  private static final int LOOKAHEAD_ROWS = 20;

  /** Finds a header that names a query column and has rows of several cells below it. */
  static @Nullable TableHeader withQueryColumn(List<RawRow> rows, ReadOptions options) {
    TableHeader best = null;
    for (int i = 0; i < Math.min(rows.size(), MAX_ROWS_ABOVE); i++) {
      RawRow row = rows.get(i);
      Set<Role> roles = row.size() < 2 ? Set.of() : roles(row, options);
      if (!roles.contains(Role.QUERY) || !isHeader(rows, i, roles.size(), options)) {
        continue;
      }
      int run = 0;
      while (run < 5 && i + run + 1 < rows.size() && fits(rows.get(i + run + 1), row)) {
        run++;
      }
      boolean comment = row.cell(0).startsWith("#");
      boolean apart = i == 0 || rows.get(i - 1).isBlank();
      int score = 6 * roles.size() + run + (apart ? 1 : 0) - (comment ? 3 : 0);
      if (best == null || score > best.score) {
        best = new TableHeader(i + 1, row.cells(), score);
      }
      if (run > 0 && (roles.size() > 1 || hasNumber(rows.get(i + 1))) && startsData(rows, i + 1)) {
        break; // anything lower down is a second table
      }
    }
    return best;
  }

  /** Whether the rows from here are data, and not export details that end within a few lines. */
  private static boolean startsData(List<RawRow> rows, int from) {
    return rows.get(from - 1).cells().stream().filter(c -> ColumnNames.hint(c) != null).count() > 1
        || rows.stream().skip(from).limit(LOOKAHEAD_ROWS).noneMatch(RawRow::isBlank);
  }

  private static Set<Role> roles(RawRow row, ReadOptions options) {
    Set<Role> roles = EnumSet.noneOf(Role.class);
    for (String cell : HeadingPrefixes.removed(row.cells(), options)) {
      RoleHint hint = ColumnNames.hint(NestedFields.lastPart(cell), options);
      hint = hint == null ? ColumnNames.hint(cell, options) : hint;
      if (hint != null) {
        roles.add(hint.role());
      }
    }
    options
        .columns()
        .forEach(
            (role, name) -> {
              if (ColumnNames.position(name) < 0
                  && !ColumnNames.find(row.cells(), name).isEmpty()) {
                roles.add(role);
              }
            });
    return roles;
  }

  /**
   * Whether a row that holds a usual column name is a header. It could also be a row of data, or a
   * query in a list, that happens to hold a word such as "query".
   */
  private static boolean isHeader(List<RawRow> rows, int at, int roles, ReadOptions options) {
    RawRow row = rows.get(at);
    List<RawRow> below =
        rows.stream().skip(at + 1L).filter(r -> !r.isBlank()).limit(LOOKAHEAD_ROWS).toList();
    if (roles > 1 && row.filledCells() > 1) {
      return at == 0 || below.isEmpty() || below.stream().anyMatch(r -> r.size() > 1);
    }
    long wide = below.stream().filter(r -> r.size() > 1).count();
    long filled = below.stream().filter(r -> r.filledCells() > 1).count();
    long above = rows.stream().limit(at).filter(r -> !r.isBlank()).count();
    boolean amidRows = at >= 3 && rows.subList(at - 3, at).stream().allMatch(r -> fits(r, row));
    String requested = options.columns().get(Role.QUERY);
    boolean requestedByName = requested != null && ColumnNames.position(requested) < 0;
    if ((hasNumber(row) && !requestedByName) || amidRows || (below.isEmpty() && above > 0)) {
      return false;
    }
    return wide * 2 >= below.size()
        && (row.filledCells() > 1 || (filled * 2 <= below.size() && !row.cell(0).startsWith("#")));
  }

  private static boolean fits(RawRow row, RawRow header) {
    return row.size() == header.size() && row.filledCells() >= Math.min(2, header.filledCells());
  }

  private static boolean hasNumber(RawRow row) {
    for (int i = 0; i < row.size(); i++) {
      if (row.startsWithDigit(i)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Finds the header of a table with one column. In a plain list of queries, only the first line
   * can be the header.
   *
   * @param titled whether the file is known to be a table, so that titles and a blank line may come
   *     first
   */
  static @Nullable TableHeader ofSingleColumn(
      List<RawRow> rows, ReadOptions options, boolean titled) {
    TableHeader found = null;
    boolean first = true;
    String requested = options.columns().get(Role.QUERY);
    for (int i = 0; i < Math.min(rows.size(), LOOKAHEAD_ROWS); i++) {
      RawRow row = rows.get(i);
      String cell = row.cell(0);
      if (row.isBlank()
          || cell.startsWith("#")
          || cell.startsWith("```")
          || cell.matches("sep=.")) {
        continue;
      }
      RoleHint hint = ColumnNames.hint(cell, options);
      boolean fits =
          (hint != null
                  && hint.role() == Role.QUERY
                  && !(hint.rank() >= ColumnNames.OWN_TITLE / 2 && cell.contains(" "))
                  && (hint.rank() < ColumnNames.WEAK_QUERY
                      || ((titled || options.catalog()) && first)))
              || (requested != null
                  && ColumnNames.position(requested) < 0
                  && !ColumnNames.find(List.of(cell), requested).isEmpty());
      // A title such as "Search terms" is followed by a blank line, and a header is not.
      boolean better = found == null || rows.get(found.rowsAbove).isBlank();
      if (fits && better && (first || (titled && rows.get(i - 1).isBlank()))) {
        found = new TableHeader(i + 1, List.of(cell), 0);
      }
      first = false;
    }
    return found;
  }

  /** The header of a table whose only column is one of numbers, under a name such as "count". */
  static @Nullable TableHeader ofNumbersAlone(List<RawRow> rows) {
    List<RawRow> filled = rows.stream().filter(row -> !row.isBlank()).toList();
    RoleHint hint = filled.size() < 2 ? null : ColumnNames.hint(filled.get(0).cell(0));
    return hint != null
            && hint.role() == Role.COUNT
            && filled.stream().skip(1).allMatch(row -> row.startsWithDigit(0))
        ? new TableHeader(rows.indexOf(filled.get(0)) + 1, filled.get(0).cells(), 0)
        : null;
  }

  /** Finds a table whatever its columns are called, by the width that most of the rows have. */
  static @Nullable TableHeader ofUsualWidth(List<RawRow> rows) {
    List<RawRow> lines =
        rows.stream().filter(r -> !r.isBlank() && !TableBoundaries.isComment(r)).toList();
    Map<Integer, Long> widths =
        lines.stream()
            .filter(r -> r.filledCells() > 1)
            .collect(Collectors.groupingBy(RawRow::size, Collectors.counting()));
    long wide = widths.values().stream().mapToLong(Long::longValue).sum();
    if (wide * 2 <= lines.size()) {
      return null;
    }
    var usual =
        Collections.max(
            widths.entrySet(),
            Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()));
    int width = usual.getKey();
    int first = 0;
    while (rows.get(first).filledCells() < 2) {
      first++;
    }
    int score = (int) (100 * usual.getValue() / lines.size());
    RawRow top = rows.get(first);
    return looksLikeHeader(top, rows.subList(first + 1, rows.size())) && top.size() >= width
        ? new TableHeader(first + 1, top.cells(), score)
        : new TableHeader(first, Collections.nCopies(width, ""), score);
  }

  /**
   * Whether a row has no numbers, and has either two usual column names or a word above a numeric
   * column.
   */
  private static boolean looksLikeHeader(RawRow row, List<RawRow> rest) {
    List<RawRow> below =
        rest.stream().filter(r -> r.filledCells() > 1).limit(LOOKAHEAD_ROWS).toList();
    int known = 0;
    for (int i = 0; i < row.size() && !hasNumber(row); i++) {
      int column = i;
      known += ColumnNames.hint(row.cell(i)) == null ? 0 : 1;
      long numbers = below.stream().filter(r -> r.startsWithDigit(column)).count();
      boolean word = row.cell(i).chars().noneMatch(Character::isDigit) && !row.isEmpty(i);
      if (known > 1 || (word && numbers > 0 && numbers >= 0.9 * below.size())) {
        return true;
      }
    }
    return false;
  }
}
