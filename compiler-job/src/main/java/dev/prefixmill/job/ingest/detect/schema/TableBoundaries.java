package dev.prefixmill.job.ingest.detect.schema;

import dev.prefixmill.job.ingest.detect.ColumnNames;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.detect.column.ColumnMapping;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.value.NumberParser;
import dev.prefixmill.text.SurfaceForm;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A state machine that follows a table down its file. It tells the table's rows from what an
 * exported report puts around them: comments, notes, other tables, and the header again where files
 * were concatenated.
 */
public final class TableBoundaries {
  private final List<String> headings;
  private final Set<String> names;
  private final int query;

  /** The count column, or else the time column: one that starts with a digit in a row of data. */
  private final int numeric;

  private final int lastRequired;

  /** Whether the table is an aggregated report, which may have a totals row. */
  private final boolean aggregated;

  private final boolean hasHeader;
  private boolean inside;
  private boolean crossed;
  private boolean afterGap;

  /** Starts inside the table of searches, or in another table below it. */
  public TableBoundaries(ColumnMapping columns, boolean inside) {
    this.inside = inside;
    headings = columns.headings();
    names = new HashSet<>(headings);
    hasHeader = headings.stream().anyMatch(heading -> !heading.isEmpty());
    query = columns.indexOf(Role.QUERY);
    numeric = columns.indexOf(columns.has(Role.COUNT) ? Role.COUNT : Role.TIME);
    aggregated = columns.has(Role.COUNT) && !columns.has(Role.TIME) && !columns.has(Role.USER);
    lastRequired = Math.max(query, Math.max(numeric, columns.indexOf(Role.USER)));
  }

  /** Whether the last row was part of the table of searches. */
  public boolean isInside() {
    return inside;
  }

  /** Whether a header has been met, so that {@link #isInside} no longer depends on the start. */
  public boolean crossedBoundary() {
    return crossed;
  }

  /**
   * Whether the last row was blank, a comment or a total, so that the next may start another table.
   * A split must not end here, because the next split would not know that.
   */
  public boolean isAfterGap() {
    return afterGap;
  }

  /**
   * Classifies the next row. Returns false if it is to be ignored, like a blank line or a repeated
   * header. Otherwise it counts as read, and is marked as skipped if it is not a sound row of the
   * table.
   */
  public boolean classify(RawRow row) {
    if (row.skipReason() != null) {
      afterGap = false;
    } else if (numeric >= 0 && row.startsWithDigit(numeric)) {
      afterGap = aggregated && row.isEmpty(query); // a totals row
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
    } else if (afterGap
        && row.filledCells() == 1
        && (numeric >= 0 || row.size() < headings.size())) {
      row.skip(SkipReason.OUTSIDE_TABLE);
    } else {
      afterGap = false;
    }
    if (!inside) {
      row.skip(SkipReason.OUTSIDE_TABLE);
    } else if (row.skipReason() == null && hasWrongWidth(row)) {
      row.skip(SkipReason.WRONG_WIDTH);
    }
    return true;
  }

  private void cross(boolean into) {
    inside = into;
    crossed = true;
    afterGap = false;
  }

  /** Whether a row has too few cells or too many. An unquoted 1,200 must not be read as 1. */
  private boolean hasWrongWidth(RawRow row) {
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
    return hasHeader && headings.get(width - 1).isEmpty() && !row.isEmpty(width - 1);
  }

  public static boolean isComment(RawRow row) {
    String first = row.cell(0);
    return (first.startsWith("```")
            || first.equals("#")
            || first.startsWith("# ")
            || (first.startsWith("#") && row.size() == 1))
        && row.filledCells() == 1;
  }

  private boolean isOwnHeader(RawRow row) {
    if (!hasHeader || !row.cell(query).equalsIgnoreCase(headings.get(query))) {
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
    boolean reordered =
        hasHeader && names.contains(row.cell(query)) && names.containsAll(row.cells());
    boolean sameNumericHeading =
        hasHeader && numeric >= 0 && row.cell(numeric).equalsIgnoreCase(headings.get(numeric));
    if (!(afterGap || reordered || sameNumericHeading) || row.filledCells() < 2) {
      return false;
    }
    if (reordered || sameNumericHeading) {
      return true;
    }
    // The row follows a gap. A row of data with a bad value must not be taken for a header, since
    // that would hide all the rows below it.
    boolean capitalized = true;
    int known = 0;
    for (int i = 0; i < row.size(); i++) {
      String cell = row.cell(i);
      if (row.startsWithDigit(i) || (i == numeric && cell.chars().anyMatch(Character::isDigit))) {
        return false;
      }
      capitalized &= cell.isEmpty() || Character.isUpperCase(cell.charAt(0)) || cell.contains("_");
      known += ColumnNames.hint(cell) == null ? 0 : 1;
    }
    boolean otherWidth = row.size() != headings.size() && (row.isDelimited() || numeric >= 0);
    if (numeric < 0 || NumberParser.isAbsent(row.cell(numeric))) {
      return (otherWidth || known > 1) && (capitalized || known > 0);
    }
    return otherWidth || capitalized || known > 0;
  }
}
