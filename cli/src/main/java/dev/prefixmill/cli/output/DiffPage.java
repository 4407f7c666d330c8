package dev.prefixmill.cli.output;

import static dev.prefixmill.job.report.PageParts.figure;
import static dev.prefixmill.job.report.PageParts.list;
import static dev.prefixmill.job.report.PageParts.none;
import static dev.prefixmill.job.report.PageParts.page;
import static dev.prefixmill.job.report.PageParts.section;
import static dev.prefixmill.job.report.PageParts.text;

import dev.prefixmill.cli.inspect.BaseDiff;
import dev.prefixmill.cli.inspect.BaseDiff.ListChange;
import dev.prefixmill.cli.inspect.BaseDiff.Row;
import dev.prefixmill.job.report.Html;
import dev.prefixmill.store.HeaviestEntries;
import dev.prefixmill.text.Wording;
import java.util.List;
import java.util.stream.IntStream;

/** The page of {@code diff --out}. */
public final class DiffPage {
  private static final int QUERIES = 30;
  private static final int LISTS = 100;

  private DiffPage() {}

  public static String render(BaseDiff diff) {
    Html figures =
        Html.join(
            figure(Wording.number((double) diff.added().count()), "queries come"),
            figure(Wording.number((double) diff.removed().count()), "queries go"),
            figure(Wording.percent(diff.changedShare()), "of the typing gets another list"));
    return page(
            "What would change",
            Html.of(
                "<p>Base %s beside the live base %s, with today's trends and rules.</p><dl class='figures'>%s</dl>%s<div class='columns'>%s%s</div>%s",
                diff.base(),
                diff.live(),
                figures,
                section(
                    "Settings",
                    list(
                        diff.settings().stream().map(change -> Html.of("<li>%s</li>", change)),
                        "They are the same.")),
                section("Queries that come", queries(diff.added())),
                section("Queries that go", queries(diff.removed())),
                section(
                    "Lists that change",
                    Html.of(
                        "%s<div class='columns'>%s</div>",
                        none(DiffText.listsInWords(diff)),
                        Html.join(diff.lists().stream().limit(LISTS).map(DiffPage::sides))))))
        .markup();
  }

  private static Html queries(HeaviestEntries queries) {
    return list(
        queries.texts().stream().limit(QUERIES).map(query -> Html.of("<li>%s</li>", text(query))),
        "None.");
  }

  private static Html sides(ListChange list) {
    Html rows =
        Html.join(
            IntStream.range(0, Math.max(list.before().size(), list.after().size()))
                .mapToObj(
                    i ->
                        Html.of(
                            "<tr><td>%s</td><td>%s</td></tr>",
                            cell(list.before(), i, list.after(), "del"),
                            cell(list.after(), i, list.before(), "ins"))));
    return Html.of(
        "<div><table class='sides'><caption>%s%s</caption><tr><th>Live</th><th>This base</th></tr>%s</table></div>",
        text("“" + list.typed().text() + "”"), DiffText.about(list), rows);
  }

  private static Html cell(List<Row> rows, int i, List<Row> others, String tag) {
    if (i >= rows.size()) {
      return Html.EMPTY;
    }
    Html shown = text(rows.get(i).toString());
    return others.contains(rows.get(i)) ? shown : Html.of("<%s>%s</%s>", tag, shown, tag);
  }
}
