package dev.prefixmill.job.ingest.detect;

import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.source.SafeText;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Which column of a log fills which role.
 *
 * @param headings one for each column; empty texts in a file without a header
 * @param roles the columns of each role. A time has two when the day and the time of day stand
 *     apart. A user may have several, of which the first with a value counts.
 * @param asAsked the roles for which the column named with --column was found
 */
public record ColumnMapping(
    List<String> headings, Map<Role, List<Integer>> roles, Set<Role> asAsked)
    implements Serializable {

  public List<Integer> all(Role role) {
    return roles.getOrDefault(role, List.of());
  }

  /** The role's first column, or -1. */
  public int of(Role role) {
    return has(role) ? all(role).get(0) : -1;
  }

  public boolean has(Role role) {
    return !all(role).isEmpty();
  }

  public boolean isUsed(int column) {
    return roles.values().stream().anyMatch(columns -> columns.contains(column));
  }

  /** The column with the time of day, or -1 if the time's first column holds that too. */
  public int clock() {
    return all(Role.TIME).size() > 1 ? all(Role.TIME).get(1) : -1;
  }

  public static String time(RawRow row, int day, int clock) {
    return clock < 0 ? row.cell(day) : row.cell(day) + " " + row.cell(clock);
  }

  /** The headings, with those of unused columns left empty. */
  public List<String> usedHeadings() {
    return IntStream.range(0, headings.size())
        .mapToObj(i -> isUsed(i) ? headings.get(i) : "")
        .toList();
  }

  public String name(int column) {
    String quoted = SafeText.value(headings.get(column));
    return quoted.isEmpty() ? "column " + (column + 1) : quoted;
  }

  public String describe() {
    List<String> parts = new ArrayList<>();
    for (Role role : Role.values()) {
      if (has(role)) {
        List<String> names = all(role).stream().map(this::name).toList();
        parts.add(role + " = " + String.join(role == Role.TIME ? " and " : " or ", names));
      }
    }
    String unused =
        SafeText.values(
            IntStream.range(0, headings.size())
                .filter(i -> !isUsed(i))
                .mapToObj(headings::get)
                .toList());
    return String.join(", ", parts) + (unused.isEmpty() ? "" : "; not used: " + unused);
  }
}
