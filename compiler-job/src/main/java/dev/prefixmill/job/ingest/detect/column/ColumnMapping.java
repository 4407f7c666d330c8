package dev.prefixmill.job.ingest.detect.column;

import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.source.SafeText;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Which columns of a log fill which role.
 *
 * @param headings the name of each column, which is empty in a file without a header
 * @param roles the column indexes of each role. The time may have several, as {@link TimeColumns}
 *     says. The user may have several, and the first that has a value is used.
 * @param requestedRoles the roles that {@code --column} settled for this log
 */
public record ColumnMapping(
    List<String> headings, Map<Role, List<Integer>> roles, Set<Role> requestedRoles)
    implements Serializable {

  public List<Integer> indexesOf(Role role) {
    return roles.getOrDefault(role, List.of());
  }

  /** The role's first column, or -1. */
  public int indexOf(Role role) {
    return has(role) ? indexesOf(role).get(0) : -1;
  }

  public boolean has(Role role) {
    return !indexesOf(role).isEmpty();
  }

  public boolean isUsed(int column) {
    return roles.values().stream().anyMatch(columns -> columns.contains(column));
  }

  boolean isFree(int column) {
    return !isUsed(column);
  }

  public TimeColumns time() {
    return new TimeColumns(headings, indexesOf(Role.TIME));
  }

  /** The headings, with those of unused columns left empty. */
  public List<String> usedHeadings() {
    return IntStream.range(0, headings.size())
        .mapToObj(i -> isUsed(i) ? headings.get(i) : "")
        .toList();
  }

  public String name(int column) {
    String quoted = SafeText.quote(headings.get(column));
    return quoted.isEmpty() ? "column " + (column + 1) : quoted;
  }

  public String describe(boolean catalog) {
    List<String> parts = new ArrayList<>();
    for (Role role : Role.values()) {
      if (has(role)) {
        List<String> names = indexesOf(role).stream().map(this::name).toList();
        parts.add(
            (catalog ? role.inCatalog() : role)
                + " = "
                + String.join(role == Role.TIME ? " and " : " or ", names));
      }
    }
    String unused =
        SafeText.quoteAll(
            IntStream.range(0, headings.size())
                .filter(this::isFree)
                .mapToObj(headings::get)
                .toList());
    return String.join(", ", parts) + (unused.isEmpty() ? "" : "; not used: " + unused);
  }
}
