package dev.prefixmill.job.ingest.detect.schema;

import dev.prefixmill.job.ingest.detect.Placeholders;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.detect.column.ColumnMapping;
import dev.prefixmill.job.ingest.detect.column.TimeColumns;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RowReader;
import dev.prefixmill.job.ingest.source.SafeText;
import dev.prefixmill.job.ingest.value.NumberParser;
import dev.prefixmill.text.Folding;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A column in which a label such as ALL marks the sum of a query's other rows. The label may as
 * well be a real value, as in "searched in: All", so only the counts can tell.
 *
 * @param complete whether every query has such a row and some have no other. The sums are then what
 *     is read, and the other rows are left out
 */
public record Subtotals(int column, String label, boolean complete) implements Serializable {
  private static final int ROWS_TO_FIND_A_LABEL = 10_000;
  private static final int ROWS_TO_COMPARE = 200_000;

  /** Whether a row repeats searches that other rows hold. */
  public boolean repeats(RawRow row) {
    return row.cell(column).equalsIgnoreCase(label) != complete;
  }

  /** Reads the first rows of a table that has counts. */
  static List<Subtotals> find(
      RowReader reader,
      Predicate<RawRow> isData,
      ColumnMapping columns,
      char decimalMark,
      List<String> warnings)
      throws IOException {
    Map<Integer, String> labels = new TreeMap<>();
    List<RawRow> rows = new ArrayList<>();
    int[] dimensions =
        IntStream.range(0, columns.headings().size())
            .filter(column -> !columns.isUsed(column) || column == columns.indexOf(Role.CONTEXT))
            .limit(20)
            .toArray();
    RawRow row = new RawRow();
    while (dimensions.length > 0
        && rows.size() < (labels.isEmpty() ? ROWS_TO_FIND_A_LABEL : ROWS_TO_COMPARE)
        && reader.next(row)) {
      if (isData.test(row) && !row.isEmpty(columns.indexOf(Role.QUERY))) {
        rows.add(row.copy());
        for (int column : dimensions) {
          String cell = row.cell(column);
          if (Placeholders.mayBeTotal(cell) || Placeholders.isSureTotal(cell)) {
            labels.putIfAbsent(column, cell);
          }
        }
      }
    }
    List<Subtotals> found = new ArrayList<>();
    labels.forEach(
        (column, label) ->
            Optional.ofNullable(
                    judge(
                        rows, new Subtotals(column, label, false), columns, decimalMark, warnings))
                .ifPresent(found::add));
    return found;
  }

  private static @Nullable Subtotals judge(
      List<RawRow> rows,
      Subtotals candidate,
      ColumnMapping columns,
      char decimalMark,
      List<String> warnings) {
    // For each query and time, the counts under the label and under all other values.
    Map<List<String>, double[]> sums = new HashMap<>();
    TimeColumns time = columns.time();
    for (RawRow row : rows) {
      double count = NumberParser.parse(row.cell(columns.indexOf(Role.COUNT)), decimalMark);
      sums.computeIfAbsent(
                  List.of(
                      Folding.WITHOUT_ACCENTS.key(row.cell(columns.indexOf(Role.QUERY))),
                      time.text(row)),
                  key -> new double[2])[candidate.repeats(row) ? 0 : 1] +=
          count > 0 ? count : 0;
    }
    List<double[]> both = sums.values().stream().filter(sum -> sum[0] > 0 && sum[1] > 0).toList();
    long equal = both.stream().filter(sum -> sum[0] == sum[1]).count();
    if (equal == 0 || equal * 2 < both.size()) {
      if (!both.isEmpty() && both.stream().allMatch(sum -> sum[0] >= sum[1])) {
        warnings.add(
            "has rows with "
                + SafeText.quote(candidate.label)
                + " in "
                + columns.name(candidate.column)
                + ", which are counted; if they are subtotals, remove them or the other rows");
      }
      return null;
    }
    boolean partial = sums.values().stream().anyMatch(sum -> sum[0] > sum[1]);
    boolean complete = partial && sums.values().stream().allMatch(sum -> sum[0] >= sum[1]);
    return new Subtotals(candidate.column, candidate.label, complete);
  }
}
