package dev.prefixmill.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.api.Suggestion;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.trend.TrendJob;
import dev.prefixmill.job.trend.TrendOptions;
import dev.prefixmill.store.Layer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Guesses, twins, capitals, campaign tags and variety, from a log to its lists and its trends. */
class CleanListsIT {
  private static final CountPolicy DEFAULTS = CountPolicy.defaults();

  @TempDir Path folder;

  @Test
  void guessesAreRankedByTheKindOfSlipAndMustBePlausible() throws IOException {
    Site site =
        compile(
            "query,count",
            "lather,300",
            "ladder,100",
            "barnes and noble,500",
            "nba,40",
            "nascar,400",
            "photosynthesis,20");

    assertThat(texts(site, "lader")).startsWith("ladder");
    assertThat(texts(site, "nba")).containsExactly("nba");
    assertThat(texts(site, "fotosinthesis")).containsExactly("photosynthesis");
    assertThat(texts(site, "prinz")).isEmpty();
  }

  @Test
  void aLongTextIsCorrectedEvenIfItsWordsAreKnownOrFarOff() throws IOException {
    Site site =
        compile(
            "query,count",
            "garden hose reel,60",
            "dog house,50",
            "ohio department of natural resources,9",
            "tea,4000");

    assertThat(texts(site, "garden house reel")).startsWith("garden hose reel");
    assertThat(texts(site, "ohio deprtmnt fo natural resources"))
        .startsWith("ohio department of natural resources");
    assertThat(texts(site, "dog house")).containsExactly("dog house");
  }

  @Test
  void theCommonTwinIsShownWhicheverWasTyped() throws IOException {
    Site site =
        compile(
            "query,count",
            "aa battery,600",
            "aa batteries,9",
            "spider-man,90",
            "spider man,20",
            "short,100",
            "shorts,60");

    assertThat(site.weights())
        .isEqualTo(
            Map.of("aa battery", 609.0, "spider-man", 110.0, "short", 100.0, "shorts", 60.0));
    assertThat(texts(site, "aa batteries")).startsWith("aa battery");
    assertThat(texts(site, "spider m")).startsWith("spider-man");
  }

  @Test
  void aWordHasOneFormInQueriesAndComposedTexts() throws IOException {
    Site site =
        compile(
            "query,count",
            "FIFA 12,900",
            "fifa 2012,50",
            "Fifa soccer,30",
            "garden hose,500",
            "Garden Gnome,20",
            "iPhone case,80",
            "Iphone 4,9");

    assertThat(site.weights())
        .containsOnlyKeys(
            "FIFA 12",
            "FIFA 2012",
            "FIFA soccer",
            "garden hose",
            "garden gnome",
            "iPhone case",
            "iPhone 4");
    assertThat(texts(site, "fifa iphone c")).startsWith("FIFA iPhone case");
  }

  @Test
  void theFirstCapitalsOfPhonesAreDropped() {
    List<String> rows =
        new ArrayList<>(List.of("Ufc,27", "ufc,22", "UFC,13", "Zelda,3", "Hammer,95", "hammer,5"));
    rows.addAll(Site.times(30, "Game# guide,12"));
    rows.addAll(Site.times(30, "game# guide,8"));

    assertThat(compile("query,count", rows.toArray(String[]::new)).weights())
        .containsKeys("UFC", "zelda", "Hammer", "game7 guide");
  }

  @Test
  void campaignTagsAreLeftOutButNamesWithUnderscoresStay() {
    Site site =
        compile(
            "query,count",
            "LaborDay_VideoGames_20110902,90",
            "201109_Gaming,30",
            "Outlet_Center_New,40",
            "array_key_exists,30",
            "ERR_TIMED_OUT,30",
            "x86_64,9",
            "Zend_Form,5");

    assertThat(site.weights())
        .containsOnlyKeys("array_key_exists", "ERR_TIMED_OUT", "x86_64", "Zend_Form");
  }

  @Test
  void queriesForOneItemDoNotFillTheTop() throws IOException {
    Site site =
        compile(
            "query,count,item",
            "batman,100,1",
            "batman city,90,1",
            "batman game,80,1",
            "battlefield,50,2",
            "batteries,40,3");

    assertThat(texts(site, "bat")).startsWith("batman", "battlefield", "batteries", "batman city");
  }

  @Test
  void whatTheBaseLeftOutOrLoweredDoesNotTrend() {
    List<String> usual =
        List.of(
            "mattress,7000,1",
            "mattress pad,3000,1",
            "matress,250,1",
            "mattr,60,1",
            "Spring_Sale_2026,900,2",
            "FIFA 12,900,3",
            "fifa12,300,3",
            "rake,40,4");
    Site site = compile("query,count,item", usual.toArray(String[]::new));
    List<String> window = new ArrayList<>(usual);
    window.addAll(List.of("matress recall,300,5", "fifa 13,400,6"));
    String log =
        site.log(
            "b.csv",
            "query,count,item,time",
            window.stream().map(row -> row + ",2026-05-01T10:00:00Z").toList());

    TrendJob.run(
        site.cluster(),
        site.store,
        new TrendOptions(
            List.of(log),
            ReadOptions.defaults(),
            TrendOptions.DEFAULT_WINDOW,
            Instant.parse("2026-05-01T10:01:00Z"),
            TrendOptions.DEFAULT_TTL,
            false));

    assertThat(site.weights(Layer.OVERLAY)).containsOnlyKeys("mattress recall", "FIFA 13");
  }

  private Site compile(String header, String... rows) {
    Site site = new Site(folder);
    site.compile(DEFAULTS, site.log("a.csv", header, List.of(rows)));
    return site;
  }

  private static List<String> texts(Site site, String typed) throws IOException {
    return site.suggest(typed).stream().map(Suggestion::text).toList();
  }
}
