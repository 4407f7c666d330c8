package dev.prefixmill.job;

import static dev.prefixmill.job.Site.times;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.api.Suggestion;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.Decay;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What one visitor searches for is shown to nobody else, even if the log has no users. */
class OnePersonIT {
  private static final CountPolicy DEFAULTS = CountPolicy.defaults();
  private static final String WEAKER = "The floor is weaker than three people";

  private Site site;

  @BeforeEach
  void open(@TempDir Path folder) {
    site = new Site(folder);
  }

  @ParameterizedTest
  @ValueSource(strings = {"refined-without-users.csv", "slowlog-3-nodes"})
  void onePersonsSearchIsNotPublished(String name) throws IOException, URISyntaxException {
    Path log = Path.of(getClass().getResource("cases/private/" + name).toURI());
    assertThat(site.compile(DEFAULTS, log.toString()).summary())
        .anyMatch(line -> line.startsWith(WEAKER + ": the logs name no users"));
    assertThat(site.weights()).containsKey("garden hose");
    assertNothingPrivate();
  }

  @Test
  void theLinesOfOneSearchCountOnceAcrossNodesAndIndexes() throws IOException {
    String line =
        "[2026-03-01T10:00:%s][TRACE][i.s.s.query] [n] %s took[1ms], took_millis[1], total_hits[%d hits],"
            + " total_shards[1], source[{\"query\":{\"match\":{\"title\":{\"query\":\"%s\"}}}}]";
    List<String> logs = new ArrayList<>();
    for (String index : List.of("[shop][0]", "[blog][0]", "[help][0]")) {
      int hits = index.contains("blog") ? 2 : 0;
      List<String> lines = new ArrayList<>();
      // Three people at the same moment are still three.
      for (String time : List.of("00,100", "00,200", "00,300")) {
        lines.add(line.formatted(time, index, hits, "tea"));
      }
      lines.add(line.formatted("09,000", index, 1, "zzprivate divorce"));
      logs.add(site.log(index.substring(1, 5) + ".log", lines.remove(0), lines));
    }
    assertThat(site.compile(DEFAULTS, logs.toArray(String[]::new)).summary())
        .contains("Read 12 rows, of which 4 usable.");
    assertThat(site.weights()).containsOnlyKeys("tea");
    assertNothingPrivate();
  }

  @Test
  void aVisitIsOnePersonThoughItSpansTwoNightsAndNothingDecays() throws IOException {
    CountPolicy policy = DEFAULTS.withDecay(Decay.NONE);
    List<String> evening = new ArrayList<>(times(3, "tea,2026-03-01T10:00:0#Z"));
    evening.addAll(times(5, "w# zzprivate zzsurname hiv,2026-03-01T23:5#:10Z"));
    evening.addAll(
        List.of("red hose reel,2026-03-01T09:00:00Z", "big hose reel,2026-03-01T23:00:00Z"));
    List<String> night =
        new ArrayList<>(times(5, "zzprivate zzsurname hiv w#,2026-03-02T00:0#:10Z"));
    night.add("cheap hose reel,2026-03-02T00:05:00Z");
    site.compile(policy, site.log("a.csv", "query,time", evening));
    site.compile(Site.options(policy, site.log("b.csv", "query,time", night)).withRun(true, false));

    assertNothingPrivate();
    assertThat(texts("hose r")).containsExactly("hose reel");
  }

  @Test
  void aVisitorWhoRetypesASlipDoesNotLiftTheQueryOverTheFloor() {
    List<String> rows = new ArrayList<>(times(300, "mattress,2026-03-01T10:00:00Z"));
    rows.addAll(times(30, "matress,2026-03-01T10:00:00Z"));
    rows.addAll(times(2, "zzprivate mattress,2026-03-01T11:0#:00Z"));
    rows.add("zzprivate matress,2026-03-01T11:03:00Z");
    rows.addAll(times(2, "queen mattress,2026-03-01T1#:00:00Z"));
    rows.add("queen matress,2026-03-01T15:03:00Z");
    site.compile(DEFAULTS, site.log("a.csv", "query,time", rows));
    assertThat(site.weights()).containsOnlyKeys("mattress", "queen mattress");
  }

  @Test
  void withoutTimesOnlyAPhraseWithARareWordNeedsMoreSearches() throws IOException {
    List<String> rows = new ArrayList<>(times(6, "zzprivate zzsurname hiv w#"));
    rows.addAll(times(3, "w# zzother"));
    rows.addAll(times(4, "w# trellis"));
    rows.addAll(times(3, "hose"));
    rows.addAll(times(3, "reel"));
    rows.addAll(times(3, "hose reel w#"));
    site.compile(DEFAULTS, site.log("a.csv", "query", rows));

    assertNothingPrivate();
    assertThat(texts("zzoth")).isEmpty();
    assertThat(texts("trel")).containsExactly("trellis");
    assertThat(texts("hose r")).containsExactly("hose reel");
  }

  @ParameterizedTest
  @ValueSource(strings = {"query,user,time", "query,ignored,time", "query,ignored,unread"})
  void onePersonsRareQueriesDoNotSetTheCapitalsOfAWord(String header) {
    String time = header.endsWith("time") ? ",2026-03-01T10:00:00Z" : ",x";
    String others = header.contains("user") ? "u#" : "x";
    List<String> rows = new ArrayList<>(times(5, "garden hose," + others + time));
    rows.addAll(times(20, "HoSe w#,x" + time));
    site.compile(DEFAULTS, site.log("a.csv", header, rows));
    assertThat(site.weights()).containsOnlyKeys("garden hose");
  }

  @Test
  void capitalsComeFromManyPeoplesRareQueriesButNotFromOnePersonsPopularOnes() {
    List<String> rows = new ArrayList<>(times(5, "new iphone,u#"));
    rows.addAll(times(20, "iPhone w#,v#"));
    rows.addAll(times(6, "hose model#,ann"));
    rows.addAll(times(6, "hose model#,bob"));
    rows.addAll(times(6, "HoSe model#,eve"));
    site.compile(DEFAULTS, site.log("a.csv", "query,user", rows));
    assertThat(site.weights()).containsKeys("new iPhone", "hose model0");
  }

  @Test
  void theSummarySaysWhenTheFloorIsLoweredAndNotWhenItHolds() {
    String log = site.log("a.csv", "query,user", times(3, "tea,u#"));
    assertThat(site.compile(DEFAULTS, log).summary()).noneMatch(line -> line.contains(WEAKER));
    assertThat(site.compile(DEFAULTS.withMinUsers(2), log).summary())
        .contains(WEAKER + ": with --min-users 2, two people can publish a search.");
  }

  private void assertNothingPrivate() throws IOException {
    assertThat(texts("zzpriv")).isEmpty();
    assertThat(texts("zzsur")).isEmpty();
    assertThat(texts("zzprivate zzsurname h")).noneMatch(text -> text.contains("hiv"));
    assertThat(texts("zzprivte g")).noneMatch(text -> text.contains("zzprivate"));
  }

  private List<String> texts(String typed) throws IOException {
    return site.suggest(typed).stream().map(Suggestion::text).toList();
  }
}
