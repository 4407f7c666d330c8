package dev.prefixmill.job.ingest.detect.column;

import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.value.NumberParser;
import java.util.List;
import java.util.regex.Pattern;

/** The first rows of a log, looked at a column at a time. */
public record SampledRows(List<RawRow> rows) {
  /** The first 20 values of a column, leaving out those that mean "no value". */
  public List<String> values(int column) {
    return rows.stream()
        .map(row -> row.cell(column))
        .filter(cell -> !NumberParser.isAbsent(cell))
        .limit(20)
        .toList();
  }

  public boolean mostlyMatch(int column, Pattern pattern) {
    List<String> values = values(column);
    return values.stream().filter(v -> pattern.matcher(v).matches()).count() * 2 > values.size();
  }

  boolean mostlyArrays(int column) {
    long arrays = rows.stream().filter(row -> row.kind(column) == RawRow.CellKind.LENGTH).count();
    return arrays * 2 > rows.stream().filter(row -> !row.isEmpty(column)).count();
  }
}
