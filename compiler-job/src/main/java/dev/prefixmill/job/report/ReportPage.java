package dev.prefixmill.job.report;

import static dev.prefixmill.job.report.PageParts.figure;
import static dev.prefixmill.job.report.PageParts.list;
import static dev.prefixmill.job.report.PageParts.none;
import static dev.prefixmill.job.report.PageParts.page;
import static dev.prefixmill.job.report.PageParts.section;
import static dev.prefixmill.job.report.PageParts.text;
import static dev.prefixmill.text.Wording.percent;

import dev.prefixmill.job.filter.Verdict;
import dev.prefixmill.job.ingest.event.Pick;
import dev.prefixmill.job.report.CountedFacts.Counted;
import dev.prefixmill.job.report.QueryChanges.Change;
import dev.prefixmill.job.state.BuildInfo;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.text.Wording;
import java.time.LocalDate;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Lays a report out as one page that needs no script and makes no request. */
final class ReportPage {
  private static final int DAYS = 90;
  private static final int POSITIONS = 10;
  private static final Html NEEDS_COUNTS =
      Html.of(
          "<p class='none'>This needs the counts, which are missing or cannot be read here.</p>");
  private static final Map<Pick.Kind, String> KINDS =
      new EnumMap<>(
          Map.of(
              Pick.Kind.UNTYPED,
              "Before typing",
              Pick.Kind.PREFIX,
              "Starts with the typed text",
              Pick.Kind.WORD,
              "Has the typed words",
              Pick.Kind.GUESS,
              "A correction or another guess"));

  private final ReportJob.Facts facts;
  private final @Nullable CountedFacts counts;

  private ReportPage(ReportJob.Facts facts) {
    this.facts = facts;
    this.counts = facts.counts();
  }

  static String render(ReportJob.Facts facts) {
    return new ReportPage(facts).whole().markup();
  }

  private Html whole() {
    QueryChanges changes = facts.changes();
    String since =
        facts.earlier() == null
            ? "There is no earlier base to compare with."
            : "None since the previous base.";
    return page(
        "Search suggestions",
        Html.of(
            """
        <p>Base %s. Every text here was typed by at least %s, or was composed from such texts. A query's percentage is its share of the searches, with recent ones counting for more. Open a row for the line that blocks, allows or explains it.%s</p>
        %s%s<div class='columns'>%s</div>
        """,
            facts.base().version(),
            Wording.count(BuildInfo.of(facts.base()).minUsers(), "person", "people"),
            comparison(),
            headline(),
            section("Searches a day", counts == null ? NEEDS_COUNTS : days(counts)),
            Html.join(
                section(
                    "Top queries",
                    changes(changes.top(), "None.", change -> percent(change.now()))),
                section(
                    "New queries",
                    changes(changes.fresh(), since, change -> percent(change.now()))),
                section("Rising queries", changes(changes.rising(), since, ReportPage::fromTo)),
                section("Falling queries", changes(changes.falling(), since, ReportPage::fromTo)),
                section(
                    "Searches with no results",
                    counts == null
                        ? NEEDS_COUNTS
                        : counted(
                            counts.withNoResults(),
                            counts.noResults() == 0
                                ? "The logs record none. That takes a column with the number of results."
                                : "None was made by enough people to be shown.")),
                section(
                    "Prefixes with no suggestion",
                    counts == null
                        ? NEEDS_COUNTS
                        : counted(
                            counts.lists().unanswered(), "Every common prefix gets a suggestion.")),
                section("Composed suggestions", counts == null ? NEEDS_COUNTS : composed(counts)),
                section("Picks", counts == null ? NEEDS_COUNTS : picks(counts)),
                section("The last evaluation", evaluation()),
                section("Left out", leftOut()),
                section(
                    "Learned corrections",
                    list(
                        facts.corrections().stream()
                            .map(
                                each ->
                                    row(
                                        Html.of(
                                            "<bdi>%s</bdi> → <bdi>%s</bdi>",
                                            each.wrong(), each.right()),
                                        "",
                                        Html.join(
                                            Html.of("<p>%s</p>", each.evidence()),
                                            allowLine(each.wrong())))),
                        "None were learned.")))));
  }

  private String comparison() {
    Manifest earlier = facts.earlier();
    if (earlier == null) {
      return "";
    }
    String now = BuildInfo.of(facts.base()).halfLife();
    String before = BuildInfo.of(earlier).halfLife();
    return " Changes are measured against base "
        + earlier.version()
        + "."
        + (now.equals(before)
            ? ""
            : " Some are due to the half-life, which was " + before + " and is now " + now + ".");
  }

  private Html headline() {
    Html queries = figure(Wording.number((double) facts.base().queries()), "published queries");
    return Html.of(
        "<dl class='figures'>%s</dl>",
        counts == null
            ? queries
            : Html.join(
                figure(
                    Wording.number((double) counts.searches()),
                    "searches, counting a person once a day for each query"),
                queries,
                figure(
                    share(counts.votes(Verdict.PUBLISHED, Verdict.DEMOTED), counts.searches()),
                    "of searches are for a query that enough people typed and no filter left out"),
                counts.noResults() == 0
                    ? Html.EMPTY
                    : figure(
                        share(counts.noResults(), counts.searches()),
                        "of searches found no results")));
  }

  private static Html days(CountedFacts counts) {
    SortedMap<LocalDate, Long> days = counts.searchesByDay();
    if (days.isEmpty()) {
      return none("The logs have no times.");
    }
    Map<String, Long> recent = new LinkedHashMap<>();
    Collections.max(List.of(days.firstKey(), days.lastKey().minusDays(DAYS - 1)))
        .datesUntil(days.lastKey().plusDays(1))
        .forEach(day -> recent.put(day.toString(), days.getOrDefault(day, 0L)));
    return BarChart.of("Searches a day", recent);
  }

  private static Html picks(CountedFacts counts) {
    if (counts.picks().isEmpty()) {
      return none(
          "The logs have no picks. The attribute data-prefixmill-picks makes the search box send them.");
    }
    Map<String, Long> byPosition = new LinkedHashMap<>();
    IntStream.rangeClosed(1, POSITIONS)
        .forEach(position -> byPosition.put(Integer.toString(position), 0L));
    Map<Pick.Kind, Long> byKind = new EnumMap<>(Pick.Kind.class);
    counts
        .picks()
        .forEach(
            (pick, votes) -> {
              byPosition.merge(
                  pick.position() > POSITIONS
                      ? (POSITIONS + 1) + "+"
                      : Integer.toString(pick.position()),
                  votes,
                  Long::sum);
              byKind.merge(pick.kind(), votes, Long::sum);
            });
    BiFunction<String, Long, Html> rate =
        (name, votes) ->
            Html.of(
                "<tr><th scope='row'>%s</th><td>%,d</td><td>%s</td></tr>",
                name, votes, share(votes, counts.searches()));
    return Html.of(
        "%s<table><tr><th>Position or kind</th><th>Picks</th><th>Of searches</th></tr>%s%s%s</table>",
        BarChart.of("Picks by position", byPosition),
        rate.apply("Any", counts.picked()),
        Html.join(
            byPosition.entrySet().stream()
                .filter(each -> each.getValue() > 0)
                .map(each -> rate.apply("Position " + each.getKey(), each.getValue()))),
        Html.join(
            byKind.entrySet().stream()
                .map(each -> rate.apply(KINDS.getOrDefault(each.getKey(), ""), each.getValue()))));
  }

  private Html evaluation() {
    JsonObject scores = facts.scores();
    if (scores == null) {
      return none(
          "Run prefixmill evaluate on this store to see how well it foresees later searches.");
    }
    JsonObject every = scores.object("everyPrefix");
    return Html.of(
        "<p>Base %s, which is %s, was tried on %s at %s.</p><dl class='figures'>%s</dl>",
        scores.string("base"),
        scores.string("base").equals(facts.base().version())
            ? "the one shown here"
            : "not the one shown here",
        Wording.count(scores.integer("searches"), "search", "searches"),
        scores.string("time"),
        Html.join(
            figure(
                Wording.digits(scores.number("mrr"), 3),
                "mean reciprocal rank (MRR) after 1 to 5 characters"),
            figure(Wording.digits(every.number("mrr"), 3), "MRR over every prefix"),
            figure(percent(scores.number("keystrokesSaved")), "of keystrokes saved"),
            figure(percent(every.number("emptyLists")), "of lists empty")));
  }

  private Html leftOut() {
    List<String> reasons = BuildInfo.of(facts.base()).leftOut();
    Html numbers =
        reasons.isEmpty()
            ? none("The last compile recorded nothing as left out.")
            : Html.of(
                "<ul>%s</ul>",
                Html.join(reasons.stream().map(reason -> Html.of("<li>%s</li>", reason))));
    return Html.join(
        numbers,
        counts == null
            ? NEEDS_COUNTS
            : Html.join(
                forReview("Show the commonest junk", counts, Verdict.JUNK),
                forReview("Show the commonest offensive queries", counts, Verdict.OFFENSIVE)));
  }

  private Html forReview(String title, CountedFacts counted, Verdict verdict) {
    List<Html> rows =
        counted.commonest().getOrDefault(verdict, List.of()).stream()
            .filter(each -> facts.shown().mayReview(each.key(), each.text()))
            .limit(ReportJob.ROWS)
            .map(
                each ->
                    row(
                        text(each.text()),
                        Wording.number((double) each.votes()),
                        allowLine("=" + each.text())))
            .toList();
    return rows.isEmpty()
        ? Html.EMPTY
        : Html.of(
            "<details class='review'><summary>%s</summary>%s</details>",
            title, list(rows.stream(), ""));
  }

  private Html changes(List<Change> changes, String otherwise, Function<Change, String> figure) {
    return list(
        changes.stream()
            .map(
                change ->
                    row(
                        text(change.text()),
                        figure.apply(change),
                        facts.commands().block(change.text()))),
        otherwise);
  }

  private Html counted(List<Counted> texts, String otherwise) {
    return list(
        texts.stream()
            .filter(each -> facts.shown().isClean(each.key(), each.text()))
            .limit(ReportJob.ROWS)
            .map(
                each ->
                    row(
                        text(each.text()),
                        Wording.count(each.votes(), "search", "searches"),
                        facts.commands().explain(each.text()))),
        otherwise);
  }

  /** Nobody has checked these texts, so the owner should read the ones that are seen most. */
  private Html composed(CountedFacts counted) {
    return list(
        counted.lists().composed().stream()
            .filter(each -> facts.shown().isClean(each.key(), each.text()))
            .limit(2L * ReportJob.ROWS)
            .map(
                each ->
                    row(
                        text(each.text()),
                        "seen in " + Wording.count(each.votes(), "search", "searches"),
                        facts.commands().block(each.text()))),
        "No common prefix gets one.");
  }

  private static Html allowLine(String entry) {
    return Html.of(
        "<p>To keep it, add this line to the file that you give as --allowlist:</p><code>%s</code>",
        entry.startsWith("#") ? "=" + entry : entry);
  }

  private static Html row(Html text, String figure, Html details) {
    return Html.of(
        "<li><details><summary><div>%s</div><span>%s</span></summary>%s</details></li>",
        text, figure, details);
  }

  private static String fromTo(Change change) {
    return percent(change.before()) + " → " + percent(change.now());
  }

  private static String share(long part, long whole) {
    return percent((double) part / (double) Math.max(1, whole));
  }
}
