package dev.prefixmill.job.ingest.detect;

import java.util.Locale;
import java.util.Set;

/**
 * Recognizes the labels that analytics reports and URL templates put in place of a query, such as
 * "(not set)" and "Total".
 */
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

  /** Matomo's labels. People search for such words too, so they are skipped only in its reports. */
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

  public static boolean isMatomoReport(ColumnMapping columns) {
    String heading = ColumnNames.normalize(columns.headings().get(columns.indexOf(Role.QUERY)));
    return columns.has(Role.COUNT)
        && (heading.equals("label")
            || columns.headings().stream().anyMatch(h -> h.endsWith("Search Results pages")));
  }

  public static boolean isMatomoLabel(String text) {
    return MATOMO.contains(lower(text));
  }

  public static boolean isSureTotal(String text) {
    return SURE_TOTALS.contains(lower(text));
  }

  /** Whether the text may label a total. It may also be a query, which only its count can show. */
  public static boolean mayBeTotal(String text) {
    return TOTALS.contains(lower(text));
  }

  private static String lower(String text) {
    return text.length() > 24 ? "" : text.toLowerCase(Locale.ROOT);
  }
}
