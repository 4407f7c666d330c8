package dev.prefixmill.job.ingest.detect;

import dev.prefixmill.job.ingest.detect.ColumnNames.RoleHint;
import dev.prefixmill.job.ingest.format.RawRow;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Where a table starts, below any titles, comments and export details.
 *
 * @param rowsAbove how many rows come before the first one with data
 * @param headings empty texts if the table has no header
 * @param score how convincing this reading is, against one with another delimiter
 */
record TableHeader(int rowsAbove, List<String> headings, int score) {
  static final int MAX_ROWS_ABOVE = 100;

  private static final int LOOKED_AHEAD = 20;

  /** The header that names a query column and has rows of several cells below it, if any. */
  static @Nullable TableHeader named(List<RawRow> rows, ReadOptions options) {
    TableHeader best = null;
    for (int i = 0; i < Math.min(rows.size(), MAX_ROWS_ABOVE); i++) {
      RawRow row = rows.get(i);
      Set<Role> roles = row.size() < 2 ? Set.of() : roles(row, options);
      if (!roles.contains(Role.QUERY) || !isTable(rows, i, roles.size(), options)) {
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
      if (run > 0 && (roles.size() > 1 || hasFigure(rows.get(i + 1))) && isAlone(rows, i + 1)) {
        break; // anything lower down is a second table
      }
    }
    return best;
  }

  /** Whether the rows from here are data, and not export details that end within a few lines. */
  private static boolean isAlone(List<RawRow> rows, int from) {
    return rows.get(from - 1).cells().stream().filter(c -> ColumnNames.meaning(c) != null).count()
            > 1
        || rows.stream().skip(from).limit(LOOKED_AHEAD).noneMatch(RawRow::isBlank);
  }

  private static Set<Role> roles(RawRow row, ReadOptions options) {
    Set<Role> roles = EnumSet.noneOf(Role.class);
    for (String cell : row.cells()) {
      RoleHint meaning = ColumnNames.meaning(cell.substring(cell.lastIndexOf('.') + 1));
      meaning = meaning == null ? ColumnNames.meaning(cell) : meaning;
      if (meaning != null) {
        roles.add(meaning.role());
      }
    }
    options
        .columns()
        .forEach(
            (role, name) -> {
              if (ColumnNames.position(name) < 0
                  && !ColumnNames.named(row.cells(), name).isEmpty()) {
                roles.add(role);
              }
            });
    return roles;
  }

  /** Tells a header from a row of data, or a query in a list, that has such a word in it. */
  private static boolean isTable(List<RawRow> rows, int at, int roles, ReadOptions options) {
    RawRow row = rows.get(at);
    List<RawRow> below =
        rows.stream().skip(at + 1L).filter(r -> !r.isBlank()).limit(LOOKED_AHEAD).toList();
    if (roles > 1 && row.filled() > 1) {
      return at == 0 || below.isEmpty() || below.stream().anyMatch(r -> r.size() > 1);
    }
    long wide = below.stream().filter(r -> r.size() > 1).count();
    long filled = below.stream().filter(r -> r.filled() > 1).count();
    long above = rows.stream().limit(at).filter(r -> !r.isBlank()).count();
    boolean amidRows = at >= 3 && rows.subList(at - 3, at).stream().allMatch(r -> fits(r, row));
    String asked = options.columns().get(Role.QUERY);
    boolean askedFor = asked != null && ColumnNames.position(asked) < 0;
    if ((hasFigure(row) && !askedFor) || amidRows || (below.isEmpty() && above > 0)) {
      return false;
    }
    return wide * 2 >= below.size()
        && (row.filled() > 1 || (filled * 2 <= below.size() && !row.cell(0).startsWith("#")));
  }

  private static boolean fits(RawRow row, RawRow header) {
    return row.size() == header.size() && row.filled() >= Math.min(2, header.filled());
  }

  private static boolean hasFigure(RawRow row) {
    for (int i = 0; i < row.size(); i++) {
      if (row.startsWithDigit(i)) {
        return true;
      }
    }
    return false;
  }

  /**
   * The header of a table with one column. In a plain list of queries only the first line can be
   * one; in a file that says it is a table, titles may stand above it, set off by a blank line.
   */
  static @Nullable TableHeader single(List<RawRow> rows, ReadOptions options, boolean titled) {
    TableHeader found = null;
    boolean first = true;
    String asked = options.columns().get(Role.QUERY);
    for (int i = 0; i < Math.min(rows.size(), LOOKED_AHEAD); i++) {
      RawRow row = rows.get(i);
      String cell = row.cell(0);
      if (row.isBlank()
          || cell.startsWith("#")
          || cell.startsWith("```")
          || cell.matches("sep=.")) {
        continue;
      }
      RoleHint meaning = ColumnNames.meaning(cell);
      boolean fits =
          (meaning != null
                  && meaning.role() == Role.QUERY
                  && (meaning.rank() < ColumnNames.WEAK_QUERY || (titled && first)))
              || (asked != null
                  && ColumnNames.position(asked) < 0
                  && !ColumnNames.named(List.of(cell), asked).isEmpty());
      // A title such as "Search terms" is followed by a blank line, and a header is not.
      boolean better = found == null || rows.get(found.rowsAbove).isBlank();
      if (fits && better && (first || (titled && rows.get(i - 1).isBlank()))) {
        found = new TableHeader(i + 1, List.of(cell), 0);
      }
      first = false;
    }
    return found;
  }

  /** The table that most of the rows form, whatever its columns are called, if they form one. */
  static @Nullable TableHeader unnamed(List<RawRow> rows) {
    List<RawRow> lines =
        rows.stream().filter(r -> !r.isBlank() && !TableBoundaries.isComment(r)).toList();
    Map<Integer, Long> widths =
        lines.stream()
            .filter(r -> r.filled() > 1)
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
    while (rows.get(first).filled() < 2) {
      first++;
    }
    int score = (int) (100 * usual.getValue() / lines.size());
    RawRow top = rows.get(first);
    return looksLikeHeader(top, rows.subList(first + 1, rows.size())) && top.size() >= width
        ? new TableHeader(first + 1, top.cells(), score)
        : new TableHeader(first, Collections.nCopies(width, ""), score);
  }

  /** Whether a row has only words, among them usual names or one above a column of figures. */
  private static boolean looksLikeHeader(RawRow row, List<RawRow> rest) {
    List<RawRow> below = rest.stream().filter(r -> r.filled() > 1).limit(LOOKED_AHEAD).toList();
    int known = 0;
    for (int i = 0; i < row.size() && !hasFigure(row); i++) {
      int column = i;
      known += ColumnNames.meaning(row.cell(i)) == null ? 0 : 1;
      long figures = below.stream().filter(r -> r.startsWithDigit(column)).count();
      boolean word = row.cell(i).chars().noneMatch(Character::isDigit) && !row.isEmpty(i);
      if (known > 1 || (word && figures > 0 && figures >= 0.9 * below.size())) {
        return true;
      }
    }
    return false;
  }
}
