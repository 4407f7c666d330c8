package dev.prefixmill.cli.output;

import static dev.prefixmill.text.Wording.percent;

import dev.prefixmill.cli.inspect.BaseDiff;
import dev.prefixmill.cli.inspect.BaseDiff.ListChange;
import dev.prefixmill.cli.inspect.BaseDiff.Row;
import dev.prefixmill.json.Json;
import dev.prefixmill.store.HeaviestEntries;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Wording;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;

/** The output of {@code diff}, for people and as JSON. */
public final class DiffText {
  private static final int LISTS = 10;
  private static final int COLUMN = 44;

  private DiffText() {}

  public static void print(BaseDiff diff, PrintWriter out) {
    out.println("Base " + diff.base() + " beside the live base " + diff.live());
    out.println(diff.settings().isEmpty() ? "The settings are the same." : "Settings that differ:");
    diff.settings().forEach(change -> out.println("  " + SurfaceForm.clean(change.toString())));
    out.println(
        diff.added().count() == 0
            ? "No query comes."
            : "It adds " + diff.added().describe("query", "queries") + ".");
    out.println(
        diff.removed().count() == 0
            ? "No query goes."
            : "It drops " + diff.removed().describe("query", "queries") + ".");
    out.println(listsInWords(diff));
    for (ListChange list : diff.lists().stream().limit(LISTS).toList()) {
      out.println();
      out.println(
          "> '"
              + list.typed().text()
              + "'"
              + SurfaceForm.clean(about(list)).replaceFirst("^(?=.)", " "));
      out.println(sideBySide("  LIVE", "  THIS BASE"));
      for (int i = 0; i < Math.max(list.before().size(), list.after().size()); i++) {
        out.println(
            sideBySide(
                cell(list.before(), i, list.after(), "- "),
                cell(list.after(), i, list.before(), "+ ")));
      }
    }
    if (diff.lists().size() > LISTS) {
      out.println();
      out.println("--out and --json have more lists.");
    }
  }

  public static Map<String, Object> toJson(BaseDiff diff) {
    Map<String, Object> all = Json.object("live", diff.live(), "base", diff.base());
    all.put(
        "settings",
        diff.settings().stream()
            .map(
                each ->
                    Json.object(
                        "name", each.name(), "before", each.before(), "after", each.after()))
            .toList());
    all.put("added", toJson(diff.added()));
    all.put("removed", toJson(diff.removed()));
    all.put("comparedLists", diff.compared());
    all.put("changedLists", diff.changed());
    all.put("changedShare", diff.changedShare());
    all.put("lists", diff.lists().stream().map(DiffText::toJson).toList());
    return all;
  }

  static String listsInWords(BaseDiff diff) {
    return diff.changed() == 0
        ? "No list changes among the "
            + Wording.count(diff.compared(), "commonest typed text", "commonest typed texts")
            + "."
        : "The list changes for %s of the %s, or %s of their typing."
            .formatted(
                Wording.number(diff.changed()),
                Wording.count(diff.compared(), "commonest typed text", "commonest typed texts"),
                percent(diff.changedShare()));
  }

  /** The context of a list, and how often it is typed. */
  static String about(ListChange list) {
    String context = list.typed().context();
    return (context.isEmpty() ? "" : " in " + context)
        + (list.typed().text().isEmpty()
            ? " (the empty box)"
            : list.share() > 0 ? " (starts " + percent(list.share()) + " of searches)" : "");
  }

  private static Map<String, Object> toJson(HeaviestEntries queries) {
    return Json.object("count", queries.count(), "queries", queries.texts());
  }

  private static Map<String, Object> toJson(ListChange list) {
    Map<String, Object> fields =
        Json.object(
            "typed", list.typed().text(), "context", list.typed().context(), "share", list.share());
    fields.put("before", toJson(list.before()));
    fields.put("after", toJson(list.after()));
    return fields;
  }

  private static List<Map<String, Object>> toJson(List<Row> rows) {
    return rows.stream().map(row -> Json.object("text", row.text(), "kind", row.kind())).toList();
  }

  private static String cell(List<Row> rows, int i, List<Row> others, String mark) {
    return i >= rows.size() ? "" : (others.contains(rows.get(i)) ? "  " : mark) + rows.get(i);
  }

  private static String sideBySide(String left, String right) {
    int length = left.codePointCount(0, left.length());
    String fitted =
        length > COLUMN
            ? left.substring(0, left.offsetByCodePoints(0, COLUMN - 1)) + "…"
            : left + " ".repeat(COLUMN - length);
    return (fitted + "  " + right).stripTrailing();
  }
}
