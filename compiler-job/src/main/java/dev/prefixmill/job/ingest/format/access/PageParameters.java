package dev.prefixmill.job.ingest.format.access;

import dev.prefixmill.job.ingest.format.document.NestedFields;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** The names under which a request says which page of the results it wants. */
public final class PageParameters {
  /** What the number under such a name counts. */
  public enum Unit {
    PAGES,
    RESULTS
  }

  private static final Pattern PAGES =
      Pattern.compile(
          "p|pg|pgn|paged|seite|pagina|(?:current|cur|results?|search)?page(?:number|num|no|nr|index)?");
  private static final Pattern RESULTS =
      Pattern.compile("from|skip|start(?:index|row|at)?|(?:page|results?)?offset");

  /** These as often hold a product, a price or a date. */
  private static final Set<String> DOUBTFUL = Set.of("p", "from");

  private static final Pattern CURSOR =
      Pattern.compile("cursor(?:mark)?|searchafter|(?:next)?page(?:token|cursor)");
  private static final Pattern NUMBER = Pattern.compile("\\d{1,6}(?:\\.0)?");
  private static final Pattern PUNCTUATION = Pattern.compile("%5[bd]|[^a-z]");

  /** Algolia's InstantSearch writes index[page]. */
  private static final Pattern IN_BRACKETS = Pattern.compile(".*(?:\\[|%5b)page(?:]|%5d)");

  /** As WordPress writes it. */
  private static final Pattern IN_PATH = Pattern.compile("/page/(\\d{1,6})/?$");

  private PageParameters() {}

  /** Returns null for any other name. */
  public static @Nullable Unit unitOf(String name) {
    String plain = plain(name);
    return PAGES.matcher(plain).matches()
        ? Unit.PAGES
        : RESULTS.matcher(plain).matches() ? Unit.RESULTS : null;
  }

  public static boolean isDoubtful(String name) {
    return DOUBTFUL.contains(plain(name));
  }

  /** Returns -1 for a value such as "search" or a date, which is no page. */
  public static int number(String value) {
    return NUMBER.matcher(value).matches() ? (int) Double.parseDouble(value) : -1;
  }

  /** Whether a request continues from a place that an earlier page gave it. */
  static boolean hasCursor(String parameters) {
    return pairs(parameters)
        .anyMatch(
            pair ->
                CURSOR.matcher(plain(pair[0])).matches()
                    && !Set.of("", "*", "%2A", "0", "null", "undefined").contains(pair[1]));
  }

  /** The request's numbers that may be those of a page, as one cell for {@link #numbersIn}. */
  static String cell(String path, String parameters) {
    Matcher inPath = IN_PATH.matcher(path);
    // Algolia counts from 0, and its clients may leave that page unsaid.
    String implied = inPath.find() ? inPath.group(1) : path.startsWith("/1/indexes/") ? "0" : "";
    return pairs(parameters + "&page=" + implied)
        .filter(pair -> number(pair[1]) >= 0 && unitOf(pair[0]) != null)
        .map(pair -> plain(pair[0]) + "=" + pair[1])
        .collect(Collectors.joining("&"));
  }

  public static Map<String, Integer> numbersIn(String cell) {
    Map<String, Integer> numbers = new HashMap<>();
    pairs(cell).forEach(pair -> numbers.putIfAbsent(pair[0], number(pair[1])));
    return numbers;
  }

  private static Stream<String[]> pairs(String parameters) {
    return Stream.of(StringUtils.split(parameters, '&'))
        .map(pair -> pair.split("=", 2))
        .filter(pair -> pair.length == 2);
  }

  private static String plain(String name) {
    String lower = NestedFields.lastPart(name).toLowerCase(Locale.ROOT);
    return IN_BRACKETS.matcher(lower).matches()
        ? "page"
        : PUNCTUATION.matcher(lower).replaceAll("");
  }
}
