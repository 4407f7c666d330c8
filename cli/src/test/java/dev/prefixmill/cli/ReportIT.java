package dev.prefixmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class ReportIT {
  private static final String HOSTILE = "kid's \"$(hat)\" & <b>";

  @TempDir static Path folder;
  private static Path store;
  private static Path page;

  @BeforeAll
  static void compileTwoNights() throws IOException {
    store = folder.resolve("it's a store");
    page = folder.resolve("report.html");
    Outcome.of(
            store,
            "compile",
            "--half-life",
            "none",
            log(1, Map.of("garden hose", 20, "snow shovel", 20, "banned thing", 9)))
        .lines();
    Map<String, Integer> second =
        new HashMap<>(
            Map.of(
                "garden hose",
                60,
                "rake",
                5,
                HOSTILE,
                4,
                "rare secret",
                2,
                "ann@example.org",
                9,
                "no: unicorn",
                7,
                "no: rarer",
                2,
                "porn videos",
                5));
    second.putAll(Map.of("zucchini seeds", 1, "zucchini bread", 2, "zucchini pots", 2));
    String picks =
        IntStream.range(0, 6)
            .mapToObj(
                i ->
                    "192.0.2.%d - - [02/May/2026:10:00:00 +0000] \"GET /v1/picked?q=hose&text=garden+hose&position=2 HTTP/1.1\" 204 0\n"
                        .formatted(i))
            .collect(Collectors.joining());
    String searches = log(2, second);
    Outcome.of(
            store,
            "compile",
            "--half-life",
            "none",
            "--incremental",
            "--match",
            "prefix,word",
            searches,
            Files.writeString(folder.resolve("picks.log"), picks).toString())
        .lines();
    Outcome.of(store, "block", "banned").lines();
    Outcome.of(store, "evaluate", searches).lines();
    Outcome.of(store, "report", "--out", page.toString()).lines();
  }

  /**
   * A query that starts with "no: " finds nothing. One more person types three queries that start
   * alike.
   */
  private static String log(int day, Map<String, Integer> people) throws IOException {
    StringBuilder rows = new StringBuilder("query\tuser\ttime\tresults\n");
    people.forEach(
        (query, count) ->
            IntStream.range(0, count)
                .forEach(
                    i ->
                        rows.append(
                            "%s\t%d-%d\t2026-05-0%dT10:00:00Z\t%d\n"
                                .formatted(
                                    query.replace("no: ", ""),
                                    query.hashCode(),
                                    i,
                                    day,
                                    query.startsWith("no: ") ? 0 : 5))));
    Stream.of("a", "b", "c")
        .forEach(
            end -> rows.append("xenia's " + end + "\tloner\t2026-05-0" + day + "T10:00:00Z\t5\n"));
    return Files.writeString(folder.resolve(day + ".tsv"), rows).toString();
  }

  private static Element section(Path report, String title) throws IOException {
    return Jsoup.parse(report).selectFirst("section:has(h2:contains(" + title + "))");
  }

  private static List<String> texts(String title) throws IOException {
    return section(page, title).select("bdi").eachText();
  }

  @Test
  void itShowsWhatChangedAndWhatWentUnanswered() throws IOException {
    assertThat(texts("Top")).containsExactly("garden hose", "snow shovel", "rake", HOSTILE);
    assertThat(texts("New")).containsExactly("rake", HOSTILE);
    assertThat(texts("Rising")).containsExactly("garden hose");
    assertThat(texts("Falling")).containsExactly("snow shovel");
    assertThat(texts("no results")).containsExactly("unicorn");
    assertThat(texts("no suggestion")).containsExactly("un", "zu");
    assertThat(texts("Left out")).containsExactly("porn videos");
    assertThat(section(page, "Left out").text())
        .contains("9 rows with personal data", "=porn videos");
    assertThat(section(page, "Picks").text()).contains("Position 2 6", "Has the typed words 6");
    assertThat(section(page, "evaluation").text()).contains("MRR");
    assertThat(section(page, "a day").select("rect").eachText())
        .containsExactly("2026-05-01: 52", "2026-05-02: 93");
    assertThat(page).content().doesNotContain("rare", "ann@", "banned", "xenia", "zucchini ");
  }

  @Test
  void everyRowOpensOnALineThatSurvivesAShell() throws Exception {
    assertThat(Jsoup.parse(page).select("ol > li"))
        .isNotEmpty()
        .allMatch(row -> !row.select("details > code").isEmpty());
    assertThat(argumentsIn("New"))
        .containsExactly("block", "--store", store.toString(), "=" + HOSTILE);
    assertThat(argumentsIn("no results"))
        .containsExactly("query", "--store", store.toString(), "--explain", "--", "unicorn");
  }

  private static List<String> argumentsIn(String title) throws Exception {
    String line = section(page, title).select("code").last().wholeText();
    return Outcome.of(
            new ProcessBuilder("sh", "-c", "prefixmill() { printf '%s\\n' \"$@\"; }; " + line)
                .start())
        .lines();
  }

  @Test
  void withoutTheCountsItSaysWhatIsMissing() throws IOException {
    Path bare = folder.resolve("bare.html");
    Files.move(store.resolve("counts"), folder.resolve("counts"));
    Outcome outcome = Outcome.of(store, "report", "--out", bare.toString());
    assertThat(outcome.lines()).containsExactly("Wrote " + bare);
    assertThat(outcome.err()).contains("only the counts know");
    assertThat(section(bare, "Top").text()).contains("garden hose");
    assertThat(section(bare, "no results").text()).contains("needs the counts");
  }

  @Test
  void itFitsAPhoneAndPassesAxe() throws Exception {
    Installed.require(StandaloneCluster.ROOT.resolve("node_modules/playwright-core"));
    ProcessBuilder node =
        new ProcessBuilder("node", "report.test.js")
            .directory(StandaloneCluster.ROOT.resolve("cli/src/test/js").toFile())
            .redirectErrorStream(true);
    node.environment()
        .putAll(
            Map.of(
                "REPORT",
                page.toUri().toString(),
                "CHROMIUM",
                Installed.onPath("chromium").toString()));
    Outcome outcome = Outcome.of(node.start());
    assertThat(outcome.code()).as(outcome.out()).isZero();
  }
}
