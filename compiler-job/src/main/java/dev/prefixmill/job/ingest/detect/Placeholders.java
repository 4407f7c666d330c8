package dev.prefixmill.job.ingest.detect;

import java.util.Locale;
import java.util.Set;

/** What reports and templates put where a query would be. */
public final class Placeholders {
  private static final Set<String> MARKED =
      Set.of(
          "(other)",
          "(others)",
          "(not set)",
          "(not provided)",
          "(none)",
          "(unknown)",
          "(empty)",
          "(blank)",
          "(total)",
          "(andere)",
          "(sonstige)",
          "(nicht festgelegt)",
          "(autre)",
          "(autres)",
          "(non défini)",
          "(otros)",
          "(sin establecer)",
          "[object object]",
          "{search_term_string}",
          "{search_term}",
          "{searchterms}",
          "\\n");

  /** Matomo's. People search for such words too, so they go only where Matomo would put them. */
  private static final Set<String> MATOMO = Set.of("others", "keyword not defined");

  private static final Set<String> SURE_TOTALS =
      Set.of("grand total", "subtotal", "total:", "totals:", "gesamtergebnis", "total général");
  private static final Set<String> TOTALS =
      Set.of(
          "total",
          "totals",
          "sum",
          "summe",
          "gesamt",
          "insgesamt",
          "totale",
          "totaal",
          "合计",
          "合計",
          "总计",
          "итого");

  private Placeholders() {}

  public static boolean isPlaceholder(String text) {
    return "([{\\".indexOf(text.charAt(0)) >= 0 && MARKED.contains(lower(text));
  }

  public static boolean isMatomo(ColumnMapping columns) {
    String heading = ColumnNames.bare(columns.headings().get(columns.of(Role.QUERY)));
    return columns.has(Role.COUNT)
        && (heading.equals("label")
            || columns.headings().stream().anyMatch(h -> h.endsWith("Search Results pages")));
  }

  public static boolean isMatomoRest(String text) {
    return MATOMO.contains(lower(text));
  }

  public static boolean isSureTotal(String text) {
    return SURE_TOTALS.contains(lower(text));
  }

  /** Whether the text may label a total. It may also be a query; its count tells. */
  public static boolean mayBeTotal(String text) {
    return TOTALS.contains(lower(text));
  }

  private static String lower(String text) {
    return text.length() > 24 ? "" : text.toLowerCase(Locale.ROOT);
  }
}
