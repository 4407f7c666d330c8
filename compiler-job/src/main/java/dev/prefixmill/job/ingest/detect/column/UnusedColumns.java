package dev.prefixmill.job.ingest.detect.column;

import dev.prefixmill.job.ingest.detect.ColumnNames;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.detect.Vocabulary;
import dev.prefixmill.job.ingest.value.NumberParser;
import dev.prefixmill.job.ingest.value.TimeParser;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Warns of columns that no role took, although they plainly hold times, users or counts. No warning
 * shows a value.
 */
final class UnusedColumns {
  private static final Set<String> IDENTIFIERS = Vocabulary.headings("identifier");
  private static final Pattern PERSON =
      Pattern.compile(
          "user|visitor|session|customer|client|member|device|cookie|shopper|account|person|login");
  private static final Pattern ADDRESS =
      Pattern.compile(
          "\\d{1,3}(\\.\\d{1,3}){3}|(\\p{XDigit}{0,4}:){3,7}\\p{XDigit}{0,4}|[^@ ]+@[^@ ]+\\.\\w+");
  private static final Pattern TOKEN =
      Pattern.compile("\\p{XDigit}{8}-[\\p{XDigit}-]{27}|(?=.*[a-fA-F])\\p{XDigit}{16,64}");

  /** Any large number is an epoch time of some unit, so only these are taken for one. */
  private static final Pattern NUMERIC_TIME =
      Pattern.compile("1[2-9]\\d{8}(\\d{3}){0,3}(\\.\\d+)?|20\\d\\d[01]\\d[0-3]\\d");

  private final ColumnMapping columns;
  private final SampledRows sample;
  private final TimeParser times = TimeParser.usual();

  private UnusedColumns(ColumnMapping columns, SampledRows sample) {
    this.columns = columns;
    this.sample = sample;
  }

  /** Each warning is the rest of a sentence that starts with the log's name. */
  static List<String> warnings(
      ColumnMapping columns, SampledRows sample, IntFunction<String> argument) {
    UnusedColumns unused = new UnusedColumns(columns, sample);
    Map<Role, Integer> found = new EnumMap<>(Role.class);
    unused.find(Role.TIME, unused::holdsTimes).findFirst().ifPresent(c -> found.put(Role.TIME, c));
    unused.find(Role.USER, unused::holdsUsers).findFirst().ifPresent(c -> found.put(Role.USER, c));
    unused
        .find(Role.COUNT, unused::holdsCounts)
        .max(Comparator.comparing(unused::isNamedAsCount).thenComparing(unused::descends))
        .ifPresent(c -> found.put(Role.COUNT, c));
    List<String> warnings = new ArrayList<>();
    found.forEach(
        (role, column) ->
            warnings.add(warning(role, columns.name(column), argument.apply(column))));
    return warnings;
  }

  private static String warning(Role role, String name, String argument) {
    String effect =
        switch (role) {
          case TIME -> "its searches do not age; if " + name + " says when they were made";
          case USER -> "each search counts as another person's; if " + name + " says who searched";
          default -> "each row is one search; if " + name + " counts searches";
        };
    return "has no %s column, so %s, give --column %s=%s".formatted(role, effect, role, argument);
  }

  private Stream<Integer> find(Role role, IntPredicate holds) {
    return columns.has(role) || columns.requestedRoles().contains(role)
        ? Stream.empty()
        : IntStream.range(0, columns.headings().size())
            .filter(
                column ->
                    columns.isFree(column)
                        && !sample.values(column).isEmpty()
                        && !sample.mostlyArrays(column))
            .filter(holds)
            .boxed();
  }

  private boolean holdsTimes(int column) {
    return TimeColumns.findParts(columns.headings(), sample).indexOf(column) == 0
        || (!isNamedAsId(column)
            && sample.values(column).stream()
                .allMatch(
                    value ->
                        times.accepts(value)
                            && (Double.isNaN(NumberParser.parse(value, '.'))
                                || NUMERIC_TIME.matcher(value).matches())));
  }

  private boolean holdsUsers(int column) {
    List<String> words = words(column);
    boolean named =
        words.stream().anyMatch(word -> PERSON.matcher(word).matches())
            && (words.size() == 1
                || words.stream()
                    .anyMatch(word -> word.matches("id|uuid|guid|hash|key|token|no|number|ref")));
    // A token that never recurs is more likely a request's than a person's.
    boolean recurs =
        sample.rows().stream().map(row -> row.cell(column)).distinct().count()
            < sample.rows().size();
    return !columns.has(Role.COUNT)
        && (named
            || sample.mostlyMatch(column, ADDRESS)
            || (recurs && sample.mostlyMatch(column, TOKEN) && !words.contains("query")));
  }

  private boolean holdsCounts(int column) {
    double[] numbers = numbers(column);
    if (columns.has(Role.USER)
        || Arrays.stream(numbers).anyMatch(n -> n != Math.rint(n))
        || holdsTimes(column)
        || ColumnNames.isDatePart(columns.headings().get(column))) {
      return false;
    }
    if (isNamedAsCount(column)) {
      return true;
    }
    // Beside a time, a row is most likely one search.
    return !columns.has(Role.TIME)
        && !isNamedAsId(column)
        && !holdsUsers(column)
        && !areSerialNumbers(column);
  }

  /** Row numbers rise throughout, and ids are long and of one length. Counts are neither. */
  private boolean areSerialNumbers(int column) {
    double[] numbers = numbers(column);
    boolean rising =
        numbers.length > 2
            && IntStream.range(1, numbers.length).allMatch(i -> numbers[i] > numbers[i - 1]);
    boolean countdown =
        numbers.length > 3
            && IntStream.range(1, numbers.length).allMatch(i -> numbers[i] == numbers[i - 1] - 1);
    List<String> values = sample.values(column);
    boolean coded =
        values.stream().anyMatch(value -> value.matches("0\\d+"))
            || (values.stream()
                    .allMatch(
                        value ->
                            value.matches("\\d{4,}") && value.length() == values.get(0).length())
                && (!descends(column) || values.get(0).length() > 6));
    return rising || countdown || coded;
  }

  private boolean descends(int column) {
    double[] numbers = numbers(column);
    return IntStream.range(1, numbers.length).allMatch(i -> numbers[i] <= numbers[i - 1]);
  }

  private double[] numbers(int column) {
    return sample.values(column).stream()
        .mapToDouble(value -> NumberParser.parse(value, NumberParser.NO_MARK))
        .toArray();
  }

  private boolean isNamedAsCount(int column) {
    return !words(column).contains("id")
        && (ColumnNames.suggests(columns.headings().get(column), Role.COUNT)
            || words(column).stream()
                .anyMatch(word -> word.length() > 1 && ColumnNames.suggests(word, Role.COUNT)));
  }

  private boolean isNamedAsId(int column) {
    String heading = columns.headings().get(column);
    return heading.equals("#")
        || heading.toLowerCase(Locale.ROOT).endsWith("id")
        || words(column).stream().anyMatch(IDENTIFIERS::contains);
  }

  private List<String> words(int column) {
    return ColumnNames.words(columns.headings().get(column));
  }
}
