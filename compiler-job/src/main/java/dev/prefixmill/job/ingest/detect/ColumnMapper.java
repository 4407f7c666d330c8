package dev.prefixmill.job.ingest.detect;

import dev.prefixmill.job.ingest.detect.ColumnNames.RoleHint;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.source.SafeText;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import dev.prefixmill.job.ingest.value.DateOrder;
import dev.prefixmill.job.ingest.value.NumberParser;
import dev.prefixmill.job.ingest.value.TimeParser;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gives each role its column: the one asked for, or else the one whose name fits best. */
public final class ColumnMapper {
  /** Added to the rank of a nested field that fits by its last name alone. */
  private static final int NESTED = 10;

  private static final Pattern TIME_OF_DAY =
      Pattern.compile("(?i)\\d{1,2}:\\d\\d(:\\d\\d([.,]\\d+)?)?\\h?([ap]m|z|[+-][\\d:]{2,5})?");
  private static final Pattern URL_PARAMETERS =
      Pattern.compile("((https?://|/)[^ ?]*)?\\??[\\w%\\[\\].-]+=[^ ]*");

  private final List<String> headings;
  private final List<RawRow> sample;
  private final ReadOptions options;
  private final Map<Role, List<Integer>> roles = new EnumMap<>(Role.class);
  private final Set<Role> asAsked = EnumSet.noneOf(Role.class);
  private final List<String> warnings = new ArrayList<>();

  public ColumnMapper(List<String> headings, List<RawRow> sample, ReadOptions options) {
    this.headings = headings;
    this.sample = sample;
    this.options = options;
  }

  /** Each is the rest of a sentence that starts with the log's name. */
  public List<String> warnings() {
    return warnings;
  }

  /** Positions mean nothing to a log whose columns have no order of the user's choosing. */
  public ColumnMapping choose(boolean byPosition) {
    options.columns().forEach((role, name) -> takeAsked(role, name, byPosition));
    for (Role role : Role.values()) {
      if (!asAsked.contains(role)) {
        detect(role);
      }
      if (!roles.containsKey(Role.QUERY)) {
        throw noQuery(headings, options);
      }
    }
    addTimeOfDay();
    if (!asAsked.contains(Role.QUERY)) {
      refuseUrls();
    }
    warnOfUnusedCount();
    return new ColumnMapping(headings, roles, asAsked);
  }

  /** Shows the headings only if none looks like data, which could be a user's id. */
  static UnreadableLogException noQuery(List<String> headings, ReadOptions options) {
    String asked = options.columns().get(Role.QUERY);
    boolean named = headings.stream().noneMatch(h -> h.matches("(?s).*(\\d|.@).*"));
    String among = named ? SafeText.values(headings) : "";
    return new UnreadableLogException(
        (asked == null ? "has no query column" : "has no column '" + SafeText.name(asked) + "'")
            + " among "
            + (among.isEmpty() ? "its " + headings.size() + " columns" : among)
            + "; name it with --column query=NAME or by position, as in --column query=1, or give"
            + " --format lines if each line is one query");
  }

  private void takeAsked(Role role, String name, boolean byPosition) {
    List<Integer> found = ColumnNames.named(headings, name);
    int position = ColumnNames.position(name);
    if (found.size() > 1) {
      throw tie(role, found);
    }
    if (found.isEmpty() && position >= 0 && position < headings.size()) {
      boolean fits = byPosition || ColumnNames.means(headings.get(position), role);
      found = fits ? List.of(position) : found;
    }
    if (!found.isEmpty()) {
      roles.put(role, found);
    }
    if (!found.isEmpty() || name.equalsIgnoreCase(ReadOptions.NO_COLUMN)) {
      asAsked.add(role);
    }
  }

  private void detect(Role role) {
    TreeMap<Integer, List<Integer>> ranked = new TreeMap<>();
    for (int column = 0; column < headings.size(); column++) {
      RoleHint meaning = meaning(column);
      if (meaning != null && meaning.role() == role && isFree(column) && suits(meaning, column)) {
        ranked.computeIfAbsent(meaning.rank(), rank -> new ArrayList<>()).add(column);
      }
    }
    if (role == Role.TIME
        && ranked.values().stream().flatMap(List::stream).anyMatch(this::isTime)) {
      // Beside a timestamp, "time" is often how long the search took.
      ranked.values().forEach(columns -> columns.removeIf(column -> !isTime(column)));
      ranked.values().removeIf(List::isEmpty);
    }
    if (ranked.isEmpty()) {
      return;
    }
    List<Integer> best = ranked.firstEntry().getValue();
    if (best.size() > 1) {
      throw tie(role, best);
    }
    // People who are not signed in have no user id, and must not each count as many people.
    roles.put(
        role, role == Role.USER ? ranked.values().stream().flatMap(List::stream).toList() : best);
  }

  private boolean isFree(int column) {
    return roles.values().stream().noneMatch(taken -> taken.contains(column));
  }

  private @Nullable RoleHint meaning(int column) {
    String heading = headings.get(column);
    RoleHint whole = ColumnNames.meaning(heading);
    int dot = heading.lastIndexOf('.');
    if (whole != null || dot < 0) {
      return whole;
    }
    String parent = heading.substring(0, dot + 1);
    RoleHint last = ColumnNames.meaning(heading.substring(dot + 1));
    if (last == null) {
      return null;
    }
    // "facets.count" is no count of searches; a count beside the query is.
    List<Integer> query = roles.getOrDefault(Role.QUERY, List.of());
    boolean besideQuery = !query.isEmpty() && headings.get(query.get(0)).startsWith(parent);
    boolean anywhere =
        last.role() == Role.USER
            || last.role() == Role.TIME
            || (last.role() == Role.QUERY && last.rank() <= ColumnNames.WEAK_QUERY);
    if (last.role() == Role.COUNT && last.rank() > 0) {
      return null;
    }
    return besideQuery || anywhere
        ? new RoleHint(last.role(), last.rank() + (besideQuery ? NESTED : 2 * NESTED))
        : null;
  }

  private boolean suits(RoleHint meaning, int column) {
    Role role = meaning.role();
    if (role == Role.COUNT
        && meaning.rank() >= ColumnNames.WEAK_COUNT
        && meaning.rank() < NESTED
        && (roles.containsKey(Role.USER) || roles.containsKey(Role.TIME))) {
      return false;
    }
    if (role == Role.TIME && isTimeOfDay(column)) {
      return false;
    }
    long lists = sample.stream().filter(row -> row.kind(column) == RawRow.CellKind.LENGTH).count();
    boolean list = lists * 2 > sample.stream().filter(row -> !row.isEmpty(column)).count();
    if (list && role != Role.RESULTS && role != Role.CLICKS) {
      return false;
    }
    // Without a value in these, no row could be read.
    if ((role == Role.TIME || role == Role.COUNT)
        && !sample.isEmpty()
        && values(column).isEmpty()) {
      warnings.add(
          "starts with no values in "
              + SafeText.value(headings.get(column))
              + ", so it is not used");
      return false;
    }
    return true;
  }

  /** The first few values of a column. */
  private List<String> values(int column) {
    return sample.stream()
        .map(row -> row.cell(column))
        .filter(cell -> !NumberParser.isAbsent(cell))
        .limit(20)
        .toList();
  }

  private boolean mostly(int column, Pattern pattern) {
    List<String> values = values(column);
    return values.stream().filter(v -> pattern.matcher(v).matches()).count() * 2 > values.size();
  }

  private boolean isTime(int column) {
    TimeParser given = new TimeParser(options.timeFormat(), DateOrder.UNKNOWN, options.timeZone());
    TimeParser usual = new TimeParser(null, DateOrder.UNKNOWN, options.timeZone());
    return values(column).stream()
        .anyMatch(
            v ->
                given.parse(v) != TimeParser.UNREADABLE || usual.parse(v) != TimeParser.UNREADABLE);
  }

  private boolean isTimeOfDay(int column) {
    return mostly(column, TIME_OF_DAY);
  }

  /** Joins a column of days to one of times of day. */
  private void addTimeOfDay() {
    List<Integer> time = roles.get(Role.TIME);
    String format = options.timeFormat();
    if (time == null
        || (format != null && TimeParser.isPattern(format) && !format.contains("mm"))
        || values(time.get(0)).stream().anyMatch(v -> v.contains(":") || !isDay(v))) {
      return;
    }
    for (int column = 0; column < headings.size(); column++) {
      if (isFree(column)
          && ColumnNames.means(headings.get(column), Role.TIME)
          && isTimeOfDay(column)) {
        roles.put(Role.TIME, List.of(time.get(0), column));
        return;
      }
    }
  }

  /** Of plain numbers, only 20260501 is a day that a time of day can follow. */
  private static boolean isDay(String value) {
    return value.length() == 8 || !value.matches("[\\d]+(\\.\\d+)?");
  }

  private void refuseUrls() {
    int query = roles.getOrDefault(Role.QUERY, List.of(-1)).get(0);
    if (values(query).size() > 1 && mostly(query, URL_PARAMETERS)) {
      throw new UnreadableLogException(
          "holds URL parameters, not queries, in "
              + SafeText.value(headings.get(query))
              + "; name the right column with --column query=NAME, or use the access log itself");
    }
  }

  private void warnOfUnusedCount() {
    if (asAsked.contains(Role.COUNT)
        || List.of(Role.COUNT, Role.USER, Role.TIME).stream().anyMatch(roles::containsKey)) {
      return;
    }
    for (int column = 0; column < headings.size(); column++) {
      List<String> values = isFree(column) ? values(column) : List.of();
      if (!values.isEmpty()
          && values.stream().allMatch(v -> NumberParser.parse(v, NumberParser.NO_MARK) >= 0)) {
        warnings.add(
            "has no count column, so each row is one search; if column "
                + (column + 1)
                + " counts searches, give --column count="
                + (column + 1));
        return;
      }
    }
  }

  private UnreadableLogException tie(Role role, List<Integer> columns) {
    String choices =
        columns.stream()
            .limit(5)
            .map(column -> "--column " + role + "=" + argument(column))
            .collect(Collectors.joining(" or "));
    return new UnreadableLogException(
        "has " + columns.size() + " columns that could be the " + role + "; give " + choices);
  }

  private String argument(int column) {
    String heading = headings.get(column);
    if (ColumnNames.named(headings, heading).size() > 1 || SafeText.value(heading).isEmpty()) {
      return Integer.toString(column + 1);
    }
    return heading.matches("[\\w.@]+") ? heading : SafeText.value(heading);
  }
}
