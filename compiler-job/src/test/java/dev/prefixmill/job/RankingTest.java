package dev.prefixmill.job;

import static dev.prefixmill.job.Site.times;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.aggregate.WordLists;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.shard.Weights;
import dev.prefixmill.text.Folding;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RankingTest {
  private static final CountPolicy PLAIN = CountPolicy.defaults().withDecay(Decay.NONE);

  private final List<String> rows = new ArrayList<>();
  private Site site;

  @BeforeEach
  void open(@TempDir Path folder) {
    site = new Site(folder);
  }

  @Test
  void aUserHasOneVoteADayAndTheFloorHoldsInEachContext() {
    rows.addAll(times(3, "tea,u#,2026-03-01T10:00:00Z,Norway"));
    rows.addAll(times(9, "tea,u0,2026-03-01T1#:30:00Z,Chile"));
    rows.add("TEA,u0,2026-03-02T10:00:00Z,norway");
    rows.addAll(times(9, "spam,u0,2026-03-1#T10:00:00Z,Norway"));
    rows.addAll(times(3, "tent,,2026-03-1#T10:00:00Z,Chile"));
    site.compile(PLAIN, site.log("a.csv", "query,user,time,context", rows));
    assertThat(site.weights())
        .containsOnly(
            entry("tea", 4.0),
            entry("Norway/tea", 4.0),
            entry("tent", 3.0),
            entry("Chile/tent", 3.0));
  }

  @Test
  void anExplicitHalfLifeIsPlainAndAsOfExcludesLaterRows() {
    String log =
        site.log(
            "a.csv",
            "query,count,time",
            List.of(
                "old,64,2026-03-01T00:00:00Z",
                "new,64,2026-03-01T09:00:00Z",
                "late,64,2026-03-01T12:00:00Z",
                "dust,64,2025-03-01T12:00:00Z"));
    CountPolicy policy = PLAIN.withDecay(Decay.halfLife(Duration.ofHours(3)));
    Instant noon = Instant.parse("2026-03-01T12:00:00Z");
    var outcome =
        site.compile(CompileOptions.of(List.of(log), ReadOptions.defaults(), policy, noon));
    assertThat(outcome.summary()).contains("Left out 1 row at or after --as-of.");
    assertThat(site.weights()).containsOnly(entry("old", 4.0), entry("new", 32.0));
  }

  @Test
  void ageIsMeasuredFromTheNewestRowThatIsNoStray() {
    rows.addAll(times(40, "old,u#,2020-03-01T10:00:00Z"));
    rows.addAll(times(20, "new,u#,2020-03-08T10:00:00Z"));
    rows.add("new,stray,2024-01-01T00:00:00Z");
    site.compile(CountPolicy.defaults(), site.log("a.csv", "query,user,time", rows));
    assertThat(site.weights())
        .containsOnly(
            entry("new", 21.0), entry("old", Weights.round(40 * (0.85 / 128 + 0.15 / 2))));
    assertThat(site.said).anyMatch(line -> line.contains("1 row is dated far after the rest"));
  }

  @Test
  void clicksLiftByUpToHalfAndFruitlessSearchesDoNotCount() {
    rows.addAll(List.of("all,10,99,5", "some,10,4,5", "none,10,0,5", "none,50,0,0", "void,50,0,0"));
    site.compile(PLAIN, site.log("a.csv", "query,count,clicks,results", rows));
    assertThat(site.weights())
        .containsOnly(entry("all", 15.0), entry("some", 12.0), entry("none", 10.0));
  }

  @Test
  void asYouTypeDropsOnlyWhatTheSameUserExtendedAtOnce() {
    for (String row :
        List.of(
            "ga,u#,2026-03-01T10:00:00Z",
            "gard,u#,2026-03-01T10:00:01Z",
            "gar,u#,2026-03-01T10:00:01Z",
            "Garden,u#,2026-03-01T10:00:03Z",
            "garden hose,u#,2026-03-01T10:01:00Z",
            "garden h,other#,2026-03-01T10:00:59Z")) {
      rows.addAll(times(3, row));
    }
    rows.add("™,sign,2026-03-01T10:00:00Z");
    var outcome =
        site.compile(
            new CountPolicy(
                Folding.WITHOUT_ACCENTS,
                3,
                Decay.NONE,
                true,
                new WordLists(List.of(), List.of(), List.of(), true)),
            site.log("a.csv", "query,user,time", rows));
    assertThat(outcome.summary()).contains("Left out 9 rows extended by further typing.");
    assertThat(site.weights()).containsOnlyKeys("garden", "garden hose", "garden h");
  }

  @Test
  void theCommonestSpellingIsShownAndNoSingleUserDecidesIt() {
    rows.addAll(times(4, "Café,a#,2026-03-01T10:00:00Z"));
    rows.addAll(times(3, "cafe,b#,2026-03-01T10:00:00Z"));
    rows.addAll(times(9, "CaFe,vandal,2026-03-1#T10:00:00Z"));
    rows.addAll(times(9, "IPAD,vandal,2026-03-1#T10:00:00Z"));
    rows.addAll(List.of("ipad,a,2026-03-01T10:00:00Z", "Ipad,b,2026-03-01T10:00:00Z"));
    site.compile(PLAIN, site.log("a.csv", "query,user,time", rows));
    assertThat(site.weights()).containsOnly(entry("Café", 16.0), entry("ipad", 11.0));
  }

  @Test
  void listsBlockAndDemoteUnderTheBasesFolding() {
    rows.addAll(List.of("bad ass,9", "class,9", "cheap pills,400", "år,5", "ar,4"));
    site.compile(
        new CountPolicy(
            Folding.WITH_ACCENTS,
            3,
            Decay.NONE,
            false,
            new WordLists(List.of("ASS"), List.of("pill*"), List.of(), true)),
        site.log("a.csv", "query,count", rows));
    assertThat(site.weights())
        .containsOnly(
            entry("class", 9.0), entry("cheap pills", 4.0), entry("år", 5.0), entry("ar", 4.0));
  }
}
