package dev.prefixmill.job.ingest;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.row.UnreadableLog;
import dev.prefixmill.job.ingest.value.DayOrder;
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
final class Agreement {
  private Agreement() {}

  static List<Layout> settle(List<Layout> layouts, ReadOptions options, List<String> warnings) {
    options.columns().forEach((role, name) -> checkAsked(layouts, role, name, warnings));
    List<DayOrder> orders =
        layouts.stream()
            .map(layout -> layout.notation().order())
            .filter(order -> order != DayOrder.UNKNOWN)
            .distinct()
            .toList();
    List<String> param = options.param() == null ? param(layouts, warnings) : List.of();
    List<Layout> settled = new ArrayList<>();
    for (Layout layout : layouts) {
      String date = layout.notation().ambiguousDate();
      if (date != null && orders.size() != 1) {
        throw failure(
            layout,
            "has dates such as "
                + Quotes.value(date)
                + " that could have the day or the month first; give --time-format day-first or"
                + " --time-format month-first");
      }
      Layout dated = date == null ? layout : layout.with(layout.notation().with(orders.get(0)));
      settled.add(
          !param.isEmpty() && layout.source().syntax() instanceof Syntax.Access log
              ? dated.with(
                  dated.source().with(new Syntax.Access(log.fields(), param, log.legacy())))
              : dated);
    }
    return settled;
  }

  private static void checkAsked(
      List<Layout> layouts, Role role, String name, List<String> warnings) {
    List<Layout> lacking =
        layouts.stream().filter(layout -> !layout.columns().asAsked().contains(role)).toList();
    if (lacking.isEmpty()) {
      return;
    }
    Layout first = lacking.get(0);
    String missing = "has no column '" + Quotes.name(name) + "'";
    if (lacking.size() == layouts.size()) {
      String headings = Quotes.values(first.columns().headings());
      throw failure(
          first,
          missing
              + (headings.isEmpty() ? "" : " among " + headings)
              + "; correct --column "
              + role
              + "=NAME");
    }
    Columns columns = first.columns();
    warnings.add(
        Quotes.name(first.source().file())
            + (lacking.size() > 1 ? ", like " + (lacking.size() - 1) + " more, " : " ")
            + missing
            + (columns.has(role)
                ? ", so its " + role + " is " + columns.name(columns.of(role)) + "."
                : ", so its rows have no " + role + "."));
  }

  /** The parameter that the searches use. A rival with under a tenth of its uses is noise. */
  private static List<String> param(List<Layout> layouts, List<String> warnings) {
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
    Layout first = layouts.stream().filter(l -> !l.params().isEmpty()).findFirst().orElseThrow();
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

  private static Failure failure(Layout layout, String predicate) {
    return Quotes.failure(layout.source().file(), new UnreadableLog(predicate));
  }
}
