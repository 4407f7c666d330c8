package dev.prefixmill.job.ingest.detect.schema;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.detect.column.ColumnMapping;
import dev.prefixmill.job.ingest.format.access.SearchPages;
import dev.prefixmill.job.ingest.format.spec.FormatSpec;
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
 * Compares the schemas of all the logs of a run, to decide what one log alone may leave open. That
 * is the order of day and month (the log of 1 May cannot show it, but that of 13 May can), the URL
 * parameter and the pages that hold the query, and whether a column named with {@code --column}
 * exists anywhere.
 */
public final class SchemaReconciler {
  private SchemaReconciler() {}

  public static List<LogSchema> reconcile(
      List<LogSchema> schemas, ReadOptions options, List<String> warnings) {
    options.columns().forEach((role, name) -> checkRequestedColumn(schemas, role, name, warnings));
    List<DateOrder> orders =
        schemas.stream()
            .map(schema -> schema.formats().order())
            .filter(order -> order != DateOrder.UNKNOWN)
            .distinct()
            .toList();
    List<String> param = options.param() == null ? chooseParam(schemas, warnings) : List.of();
    Map<String, Long> queries = new TreeMap<>();
    schemas.forEach(
        schema ->
            schema
                .requests()
                .queries()
                .forEach((section, n) -> queries.merge(section, n, Math::max)));
    boolean pagesGiven = options.param() != null && options.param().contains("?");
    List<LogSchema> reconciled = new ArrayList<>();
    for (LogSchema schema : schemas) {
      String date = schema.formats().ambiguousDate();
      if (date != null && orders.size() != 1) {
        throw failure(
            schema,
            "has dates such as "
                + SafeText.quote(date)
                + " that could have the day or the month first; give --time-format day-first or"
                + " --time-format month-first");
      }
      LogSchema dated = date == null ? schema : schema.with(schema.formats().with(orders.get(0)));
      if (!pagesGiven && schema.source().spec() instanceof FormatSpec.AccessLog log) {
        FormatSpec chosen =
            new FormatSpec.AccessLog(
                log.layout(),
                param.isEmpty() ? log.params() : param,
                SearchPages.choose(queries),
                log.fallbackEncoding());
        dated = dated.with(dated.source().with(chosen));
      }
      reconciled.add(dated);
    }
    return reconciled;
  }

  private static void checkRequestedColumn(
      List<LogSchema> schemas, Role role, String name, List<String> warnings) {
    List<LogSchema> lacking =
        schemas.stream()
            .filter(schema -> !schema.columns().requestedRoles().contains(role))
            .toList();
    if (lacking.isEmpty()) {
      return;
    }
    LogSchema first = lacking.get(0);
    String missing = "has no column '" + SafeText.name(name) + "'";
    if (lacking.size() == schemas.size()) {
      String headings = SafeText.quoteAll(first.columns().headings());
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
                ? ", so its " + role + " is " + columns.name(columns.indexOf(role)) + "."
                : ", so its rows have no " + role + "."));
  }

  /**
   * Chooses the URL parameter that holds the query. One that is used under a tenth as often as the
   * commonest is ignored; two above that are an error.
   */
  private static List<String> chooseParam(List<LogSchema> schemas, List<String> warnings) {
    Map<String, Long> uses = new TreeMap<>();
    schemas.forEach(
        schema -> schema.requests().params().forEach((p, n) -> uses.merge(p, n, Long::sum)));
    if (uses.isEmpty()) {
      return List.of("q");
    }
    long most = Collections.max(uses.values());
    List<String> candidates =
        uses.entrySet().stream()
            .filter(e -> e.getValue() * 10 >= most)
            .map(Map.Entry::getKey)
            .toList();
    LogSchema first =
        schemas.stream().filter(l -> !l.requests().params().isEmpty()).findFirst().orElseThrow();
    if (candidates.size() > 1) {
      throw failure(
          first,
          "has more than one URL parameter that could be the query; give "
              + candidates.stream().map(p -> "--param " + p).collect(Collectors.joining(" or ")));
    }
    if (uses.size() > 1) {
      warnings.add(
          "Queries were taken from the URL parameter "
              + candidates.get(0)
              + " alone; --param "
              + String.join(",", uses.keySet())
              + " would take the rarer ones too.");
    }
    return candidates;
  }

  private static Failure failure(LogSchema schema, String problem) {
    return SafeText.readFailure(schema.source().file(), new UnreadableLogException(problem));
  }
}
