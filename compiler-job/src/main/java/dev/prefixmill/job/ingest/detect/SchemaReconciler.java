package dev.prefixmill.job.ingest.detect;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.format.FormatSpec;
import dev.prefixmill.job.ingest.source.SafeText;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import dev.prefixmill.job.ingest.value.DateOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Settles across all the logs of a run what one alone may leave open: the order of day and month
 * (the log of 1 May cannot tell, that of 13 May can), the search parameter, and whether a column
 * that was asked for exists.
 */
public final class SchemaReconciler {
  private SchemaReconciler() {}

  public static List<LogSchema> settle(
      List<LogSchema> layouts, ReadOptions options, List<String> warnings) {
    options.columns().forEach((role, name) -> checkAsked(layouts, role, name, warnings));
    List<DateOrder> orders =
        layouts.stream()
            .map(layout -> layout.notation().order())
            .filter(order -> order != DateOrder.UNKNOWN)
            .distinct()
            .toList();
    List<String> param = options.param() == null ? param(layouts, warnings) : List.of();
    List<LogSchema> settled = new ArrayList<>();
    for (LogSchema layout : layouts) {
      String date = layout.notation().ambiguousDate();
      if (date != null && orders.size() != 1) {
        throw failure(
            layout,
            "has dates such as "
                + SafeText.value(date)
                + " that could have the day or the month first; give --time-format day-first or"
                + " --time-format month-first");
      }
      LogSchema dated = date == null ? layout : layout.with(layout.notation().with(orders.get(0)));
      settled.add(
          !param.isEmpty() && layout.source().syntax() instanceof FormatSpec.AccessLog log
              ? dated.with(
                  dated.source().with(new FormatSpec.AccessLog(log.fields(), param, log.legacy())))
              : dated);
    }
    return settled;
  }

  private static void checkAsked(
      List<LogSchema> layouts, Role role, String name, List<String> warnings) {
    List<LogSchema> lacking =
        layouts.stream().filter(layout -> !layout.columns().asAsked().contains(role)).toList();
    if (lacking.isEmpty()) {
      return;
    }
    LogSchema first = lacking.get(0);
    String missing = "has no column '" + SafeText.name(name) + "'";
    if (lacking.size() == layouts.size()) {
      String headings = SafeText.values(first.columns().headings());
      throw failure(
          first,
          missing
              + (headings.isEmpty() ? "" : " among " + headings)
              + "; correct --column "
              + role
              + "=NAME");
    }
    ColumnMapping columns = first.columns();
    warnings.add(
        SafeText.name(first.source().file())
            + (lacking.size() > 1 ? ", like " + (lacking.size() - 1) + " more, " : " ")
            + missing
            + (columns.has(role)
                ? ", so its " + role + " is " + columns.name(columns.of(role)) + "."
                : ", so its rows have no " + role + "."));
  }

  /** The parameter that the searches use. A rival with under a tenth of its uses is noise. */
  private static List<String> param(List<LogSchema> layouts, List<String> warnings) {
    Map<String, Long> uses = new TreeMap<>();
    layouts.forEach(layout -> layout.params().forEach((p, n) -> uses.merge(p, n, Long::sum)));
    if (uses.isEmpty()) {
      return List.of("q");
    }
    long most = Collections.max(uses.values());
    List<String> rivals =
        uses.entrySet().stream()
            .filter(e -> e.getValue() * 10 >= most)
            .map(Map.Entry::getKey)
            .toList();
    LogSchema first = layouts.stream().filter(l -> !l.params().isEmpty()).findFirst().orElseThrow();
    if (rivals.size() > 1) {
      throw failure(
          first,
          "has more than one URL parameter that could be the query; give "
              + rivals.stream().map(p -> "--param " + p).collect(Collectors.joining(" or ")));
    }
    if (uses.size() > 1) {
      warnings.add(
          "Queries were taken from the URL parameter "
              + rivals.get(0)
              + " alone; --param "
              + String.join(",", uses.keySet())
              + " would take the rarer ones too.");
    }
    return rivals;
  }

  private static Failure failure(LogSchema layout, String predicate) {
    return SafeText.failure(layout.source().file(), new UnreadableLogException(predicate));
  }
}
