package dev.prefixmill.job.ingest.detect;

import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.value.NumberParser;
import dev.prefixmill.text.SurfaceForm;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Follows a table down its file and tells its rows from what stands around them: comments, notes,
 * other tables, and its own header again where files were joined.
 */
public final class TableBoundaries {
  private final List<String> headings;
  private final Set<String> names;
  private final int query;
  private final int figure;
  private final int lastRequired;
  private final boolean summed;
  private final boolean headed;
  private boolean inside;
  private boolean crossed;
  private boolean afterGap;

  public TableBoundaries(ColumnMapping columns, boolean inside) {
    this.inside = inside;
    headings = columns.headings();
    names = new HashSet<>(headings);
    headed = headings.stream().anyMatch(heading -> !heading.isEmpty());
    query = columns.of(Role.QUERY);
    figure = columns.has(Role.COUNT) ? columns.of(Role.COUNT) : columns.of(Role.TIME);
    summed = columns.has(Role.COUNT) && !columns.has(Role.TIME) && !columns.has(Role.USER);
    lastRequired = Math.max(query, Math.max(figure, columns.of(Role.USER)));
  }

  /** Whether the last row was part of the table of searches. */
  public boolean isInside() {
    return inside;
  }

  /** Whether a header has been met, so that {@link #isInside} no longer depends on the start. */
  public boolean crossedEdge() {
    return crossed;
  }

  /** Whether the next row's meaning depends on the last ones. A split does not end here. */
  public boolean isAfterGap() {
    return afterGap;
  }

  /** Returns false for a row to pass over without a count, and marks others to be skipped. */
  public boolean counts(RawRow row) {
    if (row.skipped() != null) {
      afterGap = false;
    } else if (figure >= 0 && row.startsWithDigit(figure)) {
      afterGap = summed && row.isEmpty(query); // a totals row
    } else if (row.isBlank() || (headings.size() > 1 && isComment(row))) {
      afterGap = true;
      return false;
    } else if (headings.size() == 1) {
      afterGap = false;
      return !row.cell(0).startsWith("```");
    } else if (isOwnHeader(row)) {
      cross(true);
      return false;
    } else if (isOtherHeader(row)) {
      cross(false);
    } else if (afterGap && row.filled() == 1 && (figure >= 0 || row.size() < headings.size())) {
      row.skip(SkipReason.OUTSIDE_TABLE, "");
    } else {
      afterGap = false;
    }
    if (!inside) {
      row.skip(SkipReason.OUTSIDE_TABLE, "");
    } else if (row.skipped() == null && isMisshapen(row)) {
      row.skip(SkipReason.WRONG_WIDTH, "");
    }
    return true;
  }

  private void cross(boolean into) {
    inside = into;
    crossed = true;
    afterGap = false;
  }

  /** Cells too many would shift the columns: 1,200 without quotes must not be read as 1. */
  private boolean isMisshapen(RawRow row) {
    int width = headings.size();
    if (row.size() <= width) {
      return row.size() <= lastRequired && row.isDelimited();
    }
    if (!row.isDelimited()) {
      return false; // a remark beside a sheet's table
    }
    for (int i = width; i < row.size(); i++) {
      if (!row.isEmpty(i)) {
        return true;
      }
    }
    return headed && headings.get(width - 1).isEmpty() && !row.isEmpty(width - 1);
  }

  static boolean isComment(RawRow row) {
    String first = row.cell(0);
    return (first.startsWith("```")
            || first.equals("#")
            || first.startsWith("# ")
            || (first.startsWith("#") && row.size() == 1))
        && row.filled() == 1;
  }

  private boolean isOwnHeader(RawRow row) {
    if (!headed || !row.cell(query).equalsIgnoreCase(headings.get(query))) {
      return false;
    }
    for (int i = 0; i < headings.size(); i++) {
      if (!SurfaceForm.clean(row.cell(i)).equalsIgnoreCase(SurfaceForm.clean(headings.get(i)))) {
        return false;
      }
    }
    return true;
  }

  private boolean isOtherHeader(RawRow row) {
    boolean reordered = headed && names.contains(row.cell(query)) && names.containsAll(row.cells());
    boolean sameFigure =
        headed && figure >= 0 && row.cell(figure).equalsIgnoreCase(headings.get(figure));
    if (!(afterGap || reordered || sameFigure) || row.filled() < 2) {
      return false;
    }
    if (reordered || sameFigure) {
      return true;
    }
    // After a gap. A row with a bad value must not pass for a header and hide all the rows below.
    boolean titled = true;
    int known = 0;
    for (int i = 0; i < row.size(); i++) {
      String cell = row.cell(i);
      if (row.startsWithDigit(i) || (i == figure && cell.chars().anyMatch(Character::isDigit))) {
        return false;
      }
      titled &= cell.isEmpty() || Character.isUpperCase(cell.charAt(0)) || cell.contains("_");
      known += ColumnNames.meaning(cell) == null ? 0 : 1;
    }
    boolean otherWidth = row.size() != headings.size() && (row.isDelimited() || figure >= 0);
    if (figure < 0 || NumberParser.isAbsent(row.cell(figure))) {
      return (otherWidth || known > 1) && (titled || known > 0);
    }
    return otherWidth || titled || known > 0;
  }
}
