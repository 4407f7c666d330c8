package dev.prefixmill.job.ingest.detect.column;

import dev.prefixmill.job.ingest.detect.ColumnNames;
import dev.prefixmill.job.ingest.format.RawRow;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The columns that together give a row's time: one, a date and a time of day, or a year, month, day
 * and hour.
 */
public final class TimeColumns {

  private static final Pattern YEAR = Pattern.compile("(19|20)\\d\\d(\\.0)?");
  private static final Pattern PART = Pattern.compile("\\d\\d?(\\.0|月|日)?|\\p{L}{3,10}\\.?");
  private static final Pattern TIME_OF_DAY =
      Pattern.compile("(?i)\\d{1,2}:\\d\\d(:\\d\\d([.,]\\d+)?)?\\h?([ap]m|z|[+-][\\d:]{2,5})?");

  private final int[] columns;
  private final boolean inParts;

  TimeColumns(List<String> headings, List<Integer> columns) {
    this.columns = columns.stream().mapToInt(Integer::intValue).toArray();
    this.inParts = !columns.isEmpty() && ColumnNames.isDatePart(0, headings.get(columns.get(0)));
  }

  /** The columns of the year, month, day and hour, as far as the table has them in that order. */
  static List<Integer> findParts(List<String> headings, SampledRows sample) {
    List<Integer> found = new ArrayList<>();
    for (int part = 0; part == found.size() && part < ColumnNames.DATE_PARTS.size(); part++) {
      for (int column = 0; column < headings.size() && part == found.size(); column++) {
        if (ColumnNames.isDatePart(part, headings.get(column))
            && sample.mostlyMatch(column, part == 0 ? YEAR : PART)
            && (part < 2
                || sample.values(column).stream()
                    .allMatch(value -> Character.isDigit(value.charAt(0))))) {
          found.add(column);
        }
      }
    }
    return found;
  }

  public static boolean isTimeOfDay(SampledRows sample, int column) {
    return sample.mostlyMatch(column, TIME_OF_DAY);
  }

  /** The row's time as one text, which is empty if the log has no times. */
  public String text(RawRow row) {
    if (!inParts) {
      return columns.length == 1
          ? row.cell(columns[0])
          : columns.length == 0 ? "" : row.cell(columns[0]) + " " + row.cell(columns[1]);
    }
    String date = part(row, 0) + "-" + part(row, 1) + "-" + part(row, 2);
    String time = columns.length < 4 ? "" : part(row, 3);
    return time.isEmpty() ? date : date + " " + time + (time.contains(":") ? "" : ":00");
  }

  private String part(RawRow row, int part) {
    String cell = part < columns.length ? row.cell(columns[part]) : "1";
    return cell.endsWith(".0") ? cell.substring(0, cell.length() - 2) : cell;
  }
}
