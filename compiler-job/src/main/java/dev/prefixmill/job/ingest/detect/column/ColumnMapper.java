package dev.prefixmill.job.ingest.detect.column;

import dev.prefixmill.job.ingest.detect.CampaignFields;
import dev.prefixmill.job.ingest.detect.ColumnNames;
import dev.prefixmill.job.ingest.detect.ColumnNames.RoleHint;
import dev.prefixmill.job.ingest.detect.HeadingPrefixes;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.document.NestedFields;
import dev.prefixmill.job.ingest.source.SafeText;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import dev.prefixmill.job.ingest.value.DateOrder;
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
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the column for each role: the one named with {@code --column}, or else the one whose name
 * ranks best in {@link ColumnNames} and whose sampled values suit the role. A tie is an error and
 * never a guess.
 */
public final class ColumnMapper {
  /** Added to the rank of a nested field such as "a.query", which fits only by its last part. */
  private static final int NESTED_PENALTY = 100;

  private static final Pattern SMALL_NUMBER = Pattern.compile("\\d\\d?");
  public static final Pattern URL_PARAMETERS =
      Pattern.compile("((https?://|/)[^ ?]*)?\\??[\\w%\\[\\].-]+=[^ ]*");

  private final List<String> headings;

  /** What each column is taken to be called. That of a campaign's field is empty. */
  private final List<String> names;

  private final SampledRows sample;
  private final ReadOptions options;
  private final Map<Role, List<Integer>> roles = new EnumMap<>(Role.class);
  private final Set<Role> requestedRoles = EnumSet.noneOf(Role.class);
  private final List<String> warnings;

  /** A view of the roles as they are chosen. */
  private final ColumnMapping mapping;

  private ColumnMapper(
      List<String> headings, SampledRows sample, ReadOptions options, List<String> warnings) {
    this.headings = headings;
    List<String> plain = HeadingPrefixes.removed(headings, options);
    this.names =
        IntStream.range(0, headings.size())
            .mapToObj(i -> CampaignFields.includes(headings.get(i), headings) ? "" : plain.get(i))
            .toList();
    this.sample = sample;
    this.options = options;
    this.warnings = warnings;
    this.mapping = new ColumnMapping(headings, roles, requestedRoles);
  }

  /**
   * Maps the columns of one log.
   *
   * @param byPosition whether {@code --column} may pick any column by its position, which makes no
   *     sense for JSON or an access log
   * @param warnings receives warnings, each the rest of a sentence that starts with the log's name
   */
  public static ColumnMapping map(
      List<String> headings,
      List<RawRow> sample,
      ReadOptions options,
      boolean byPosition,
      List<String> warnings) {
    SampledRows rows = new SampledRows(sample);
    return options.catalog()
        ? CatalogColumns.map(headings, rows, options, warnings)
        : new ColumnMapper(headings, rows, options, warnings).mapRoles(byPosition);
  }

  private ColumnMapping mapRoles(boolean byPosition) {
    options.columns().forEach((role, name) -> takeRequested(role, name, byPosition));
    for (Role role : Role.values()) {
      if (!requestedRoles.contains(role)) {
        detect(role);
      }
      if (!roles.containsKey(Role.QUERY)) {
        throw noQueryColumn();
      }
    }
    addTimeOfDay();
    addLeftOverHits();
    addPage();
    if (!requestedRoles.contains(Role.QUERY)) {
      refuseUrls();
    }
    warnings.addAll(UnusedColumns.warnings(mapping, sample, this::argument));
    return mapping;
  }

  /** Lists the headings only if none looks like data, which could be a user's id. */
  private UnreadableLogException noQueryColumn() {
    String requested = options.columns().get(Role.QUERY);
    boolean named = headings.stream().noneMatch(h -> h.matches("(?s).*(\\d|.@).*"));
    String among = named ? SafeText.quoteAll(headings) : "";
    for (int column = 0; requested == null && column < headings.size(); column++) {
      if (names.get(column).isEmpty() && CampaignFields.isKeyword(headings.get(column))) {
        return new UnreadableLogException(
            "has no query column, and %s holds the keywords of a campaign, not searches; name the right column with --column query=NAME"
                .formatted(SafeText.quote(headings.get(column))));
      }
    }
    return new UnreadableLogException(
        (requested == null
                ? "has no query column"
                : "has no column '" + SafeText.name(requested) + "'")
            + " among "
            + (among.isEmpty() ? "its " + headings.size() + " columns" : among)
            + "; name it with --column query=NAME or by position, as in --column query=1, or give"
            + " --format lines if each line is one query");
  }

  private void takeRequested(Role role, String name, boolean byPosition) {
    List<Integer> found = ColumnNames.find(headings, name);
    int position = ColumnNames.position(name);
    if (found.size() > 1) {
      throw tie(role, found);
    }
    if (found.isEmpty() && position >= 0 && position < headings.size()) {
      boolean fits = byPosition || ColumnNames.suggests(headings.get(position), role);
      found = fits ? List.of(position) : found;
    }
    if (!found.isEmpty()) {
      roles.put(role, found);
    }
    if (!found.isEmpty() || name.equalsIgnoreCase(ReadOptions.NO_COLUMN)) {
      requestedRoles.add(role);
    }
  }

  private void detect(Role role) {
    TreeMap<Integer, List<Integer>> ranked = new TreeMap<>();
    for (int column = 0; column < headings.size(); column++) {
      RoleHint hint = hint(column);
      if (hint != null && hint.role() == role && mapping.isFree(column) && suits(hint, column)) {
        ranked.computeIfAbsent(hint.rank(), rank -> new ArrayList<>()).add(column);
      }
    }
    if (role == Role.TIME
        && ranked.values().stream().flatMap(List::stream).anyMatch(this::isTime)) {
      // Beside a timestamp, "time" is often how long the search took.
      ranked.values().forEach(columns -> columns.removeIf(column -> !isTime(column)));
      ranked.values().removeIf(List::isEmpty);
    }
    if (role == Role.TIME
        && ranked.values().stream().flatMap(List::stream).noneMatch(this::isTime)) {
      List<Integer> parts = TimeColumns.findParts(headings, sample);
      if (parts.size() > 1) {
        roles.put(role, parts);
        return;
      }
    }
    if (ranked.isEmpty()) {
      return;
    }
    List<Integer> best = ranked.firstEntry().getValue();
    if (best.size() == 2) {
      // A document's own id outranks the _id of its export.
      best.removeIf(column -> headings.get(column).equals("_id"));
    }
    if (best.size() > 1 && role != Role.ITEM && role != Role.QUERY && isQualified(best.get(0))) {
      return; // A warning will name one of them.
    }
    if (best.size() > 1 && (role == Role.ITEM || role == Role.CATEGORY)) {
      warnings.add(
          "has several columns that could be the "
              + role
              + ", so none is used; --column "
              + role
              + "=NAME names one");
      return;
    }
    if (best.size() > 1) {
      throw tie(role, best);
    }
    // Every user column is kept, best first. A visitor who is not signed in has no user id, and
    // without a session id or address to fall back on would count as a new person in each row.
    roles.put(
        role, role == Role.USER ? ranked.values().stream().flatMap(List::stream).toList() : best);
  }

  private boolean isQualified(int column) {
    RoleHint hint = hint(column);
    return hint != null && hint.rank() % NESTED_PENALTY >= ColumnNames.QUALIFIED_PENALTY;
  }

  private @Nullable RoleHint hint(int column) {
    String heading = names.get(column);
    RoleHint whole = ColumnNames.hint(heading, options);
    String parent = NestedFields.parent(heading);
    if (whole != null || parent.isEmpty()) {
      return whole;
    }
    RoleHint last = ColumnNames.hint(NestedFields.lastPart(heading), options);
    if (last == null) {
      return null;
    }
    // A nested count is used only if it is a sibling of the query: "facets.count" counts something
    // else.
    List<Integer> query = mapping.indexesOf(Role.QUERY);
    boolean besideQuery = !query.isEmpty() && headings.get(query.get(0)).startsWith(parent);
    boolean anywhere =
        last.role() == Role.USER
            || last.role() == Role.TIME
            || (last.role() == Role.QUERY && last.rank() <= ColumnNames.WEAK_QUERY);
    if (last.role() == Role.COUNT && last.rank() > 0) {
      return null;
    }
    return besideQuery || anywhere
        ? new RoleHint(
            last.role(), last.rank() + (besideQuery ? NESTED_PENALTY : 2 * NESTED_PENALTY))
        : null;
  }

  private boolean suits(RoleHint hint, int column) {
    Role role = hint.role();
    if (role == Role.COUNT
        && hint.rank() >= ColumnNames.WEAK_COUNT
        && hint.rank() < NESTED_PENALTY
        && (roles.containsKey(Role.USER) || roles.containsKey(Role.TIME))) {
      return false;
    }
    if (role == Role.TIME
        && (TimeColumns.isTimeOfDay(sample, column)
            || (!isSureTime(hint, column) && !isTime(column)))) {
      return false;
    }
    if (sample.mostlyArrays(column) && role != Role.RESULTS && role != Role.CLICKS) {
      return false;
    }
    // An empty time or count column would make every row unreadable.
    if ((role == Role.TIME || role == Role.COUNT)
        && !sample.rows().isEmpty()
        && sample.values(column).isEmpty()) {
      warnings.add(
          "starts with no values in "
              + SafeText.quote(headings.get(column))
              + ", so it is not used");
      return false;
    }
    return true;
  }

  /**
   * Whether the name leaves no doubt, so that values which cannot be read are an error. "Day" may
   * number the days.
   */
  private boolean isSureTime(RoleHint hint, int column) {
    return hint.rank() % NESTED_PENALTY < ColumnNames.WEAK_TIME
        && !(ColumnNames.isDatePart(headings.get(column))
            && sample.mostlyMatch(column, SMALL_NUMBER));
  }

  private boolean isTime(int column) {
    TimeParser given =
        TimeParser.create(options.timeFormat(), DateOrder.UNKNOWN, options.timeZone());
    TimeParser usual = TimeParser.create(null, DateOrder.UNKNOWN, options.timeZone());
    return sample.values(column).stream().anyMatch(v -> given.accepts(v) || usual.accepts(v));
  }

  /** Outside Matomo's reports, an nb_hits that is not the count is Algolia's number of results. */
  private void addLeftOverHits() {
    List<Integer> hits =
        ColumnNames.find(names, "nb hits").stream().filter(mapping::isFree).toList();
    if (hits.size() == 1
        && !requestedRoles.contains(Role.RESULTS)
        && ColumnNames.find(names, "nb visits").isEmpty()) {
      roles.putIfAbsent(Role.RESULTS, hits);
    }
  }

  /** A report's rows are not requests, and a UBI click needs its search whatever the page. */
  private void addPage() {
    if (roles.containsKey(Role.COUNT) || headings.containsAll(List.of("query_id", "user_query"))) {
      return;
    }
    int query = mapping.indexOf(Role.QUERY);
    IntStream.range(0, headings.size())
        .filter(mapping::isFree)
        .filter(
            column ->
                Paging.ofColumn(sample.rows(), query, column, headings.get(column)).column() >= 0)
        .findFirst()
        .ifPresent(column -> roles.put(Role.PAGE, List.of(column)));
  }

  /** If the time column holds only dates, adds the column that holds the time of day. */
  private void addTimeOfDay() {
    List<Integer> time = roles.get(Role.TIME);
    String format = options.timeFormat();
    List<Integer> parts = TimeColumns.findParts(headings, sample);
    if (time != null && !parts.isEmpty() && parts.get(0).equals(time.get(0))) {
      time = parts;
      roles.put(Role.TIME, parts);
    }
    if (time == null
        || (time.equals(parts) && parts.size() != 3)
        || (format != null && TimeParser.isPattern(format) && !format.contains("mm"))
        || (time.size() == 1
            && sample.values(time.get(0)).stream().anyMatch(v -> v.contains(":") || !isDay(v)))) {
      return;
    }
    for (int column = 0; column < headings.size(); column++) {
      if (mapping.isFree(column)
          && ColumnNames.suggests(names.get(column), Role.TIME)
          && TimeColumns.isTimeOfDay(sample, column)) {
        roles.put(Role.TIME, Stream.concat(time.stream(), Stream.of(column)).toList());
        return;
      }
    }
  }

  /**
   * Whether a value can be a date. The only number that can is one of eight digits, as in 20260501.
   */
  private static boolean isDay(String value) {
    return value.length() == 8 || !value.matches("[\\d]+(\\.\\d+)?");
  }

  private void refuseUrls() {
    int query = mapping.indexOf(Role.QUERY);
    if (sample.values(query).size() > 1 && sample.mostlyMatch(query, URL_PARAMETERS)) {
      throw new UnreadableLogException(
          "holds URL parameters, not queries, in "
              + SafeText.quote(headings.get(query))
              + "; name the right column with --column query=NAME, or use the access log itself");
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
    if (ColumnNames.find(headings, heading).size() > 1 || SafeText.quote(heading).isEmpty()) {
      return Integer.toString(column + 1);
    }
    return heading.matches("[\\w.@]+") ? heading : SafeText.quote(heading);
  }
}
