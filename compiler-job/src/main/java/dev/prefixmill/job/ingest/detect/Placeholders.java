package dev.prefixmill.job.ingest.detect;

import dev.prefixmill.text.SurfaceForm;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Recognizes the labels that analytics reports and URL templates put in place of a query, such as
 * "(not set)" and "Total".
 */
public final class Placeholders {
  private static final Set<String> MARKED = Set.copyOf(Vocabulary.names("placeholder"));
  private static final Set<String> MATOMO = Set.copyOf(Vocabulary.names("matomo"));
  private static final Set<String> SURE_TOTALS = Set.copyOf(Vocabulary.names("grand total"));
  private static final Set<String> TOTALS = Set.copyOf(Vocabulary.names("total"));
  private static final Set<String> LABEL_HEADINGS = Vocabulary.headings("query 4");
  private static final Pattern MATOMO_HEADING =
      Pattern.compile(
          "(?i).*(Search Results pages|Suchergebnisseiten|Pages de résultats de recherche|Páginas de resultados de (búsqueda|pesquisa)|Pagine dei risultati).*");
  private static final int LONGEST_TOTAL = 12;

  private Placeholders() {}

  public static boolean isPlaceholder(String text) {
    return "([{\\".indexOf(text.charAt(0)) >= 0 && MARKED.contains(lower(text));
  }

  /** Takes the headings of a table that has counts, and the index of its query. */
  public static boolean isMatomoReport(List<String> headings, int query) {
    String heading = ColumnNames.normalize(headings.get(query));
    return (LABEL_HEADINGS.contains(heading) && !heading.equals("text"))
        || headings.stream().anyMatch(h -> MATOMO_HEADING.matcher(h).matches());
  }

  public static boolean isMatomoLabel(String text) {
    return MATOMO.contains(lower(text));
  }

  public static boolean isSureTotal(String text) {
    return SURE_TOTALS.contains(lower(text)) || startsWithTotal(text, ":：");
  }

  /** Whether the text is such as "Total (account)", which may also be a query. */
  public static boolean isNamedTotal(String text) {
    return startsWithTotal(text, "(（");
  }

  private static boolean startsWithTotal(String text, String marks) {
    for (int i = 1; i < Math.min(text.length(), LONGEST_TOTAL); i++) {
      if (marks.indexOf(text.charAt(i)) >= 0) {
        return TOTALS.contains(lower(SurfaceForm.clean(text.substring(0, i))));
      }
    }
    return false;
  }

  /** Whether the text may label a total. It may also be a query, which only its count can show. */
  public static boolean mayBeTotal(String text) {
    return TOTALS.contains(lower(text));
  }

  private static String lower(String text) {
    return text.length() > 32 ? "" : text.toLowerCase(Locale.ROOT);
  }
}
