package dev.prefixmill.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.api.Match;
import dev.prefixmill.api.Suggestion;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.aggregate.WordLists;
import dev.prefixmill.shard.dictionary.Dictionary;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Version;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a compile learns about spelling, and what it does with it. */
class SpellingIT {
  private static final CountPolicy DEFAULTS = CountPolicy.defaults();
  private static final List<String> BEDS =
      List.of(
          "mattress,700",
          "mattress topper,300",
          "queen mattress,90",
          "matress,25",
          "matress topper,12",
          "soft pillow,40");

  @TempDir Path folder;

  @Test
  void aMisspellingGivesItsVotesToTheRightQueryInAnyAlphabet() {
    Site site =
        counted(
            DEFAULTS,
            "холодильник,500",
            "холодильник цена,200",
            "холодилник цена,9",
            "τηλεοραση,300",
            "τηλεωραση,7",
            "книга,900",
            "книга рецептов,200",
            "книги,40",
            "battlefield,400",
            "battlefield 3,900",
            "battle field 3,50",
            "battlefield3,40",
            "battlefeild3,6");

    assertThat(site.weights())
        .isEqualTo(
            Map.of(
                "холодильник",
                500.0,
                "холодильник цена",
                209.0,
                "τηλεοραση",
                307.0,
                "книга",
                900.0,
                "книга рецептов",
                200.0,
                "книги",
                40.0,
                "battlefield",
                400.0,
                "battlefield 3",
                996.0));
  }

  @Test
  void clicksSpareAFarWordButNotALikelySlip() {
    List<String> rows = new ArrayList<>();
    List.of("garden", "garden hose", "mattress", "mattress topper")
        .forEach(query -> rows.addAll(Site.times(900, query + ",u#,1")));
    List.of("gardenia", "matress").forEach(query -> rows.addAll(Site.times(8, query + ",u#,1")));
    Site site = site();
    site.compile(
        Site.options(DEFAULTS, site.log("a.csv", "query,user,clicks", rows))
            .withCatalog(site.log("c.csv", "title", List.of("Garden Hose", "Mattress")), false));

    assertThat(site.weights()).containsKey("gardenia").doesNotContainKey("matress");
  }

  @Test
  void aLastLetterIsASlipIfItMakesNoWordWhereAWordFits() {
    Site site =
        counted(DEFAULTS, "table lamp,200", "floor lamp,100", "table lamo,6", "table lamb,6");

    assertThat(site.weights()).containsKey("table lamb").doesNotContainKey("table lamo");
  }

  @Test
  void aTypedMisspellingIsCorrectedAnywhereAndIsInNoPhrase() throws IOException {
    Site site = counted(DEFAULTS, BEDS.toArray(String[]::new));

    assertThat(texts(site, "topper matress ")).startsWith("mattress topper");
    assertThat(texts(site, "cheap mat"))
        .contains("cheap mattress")
        .noneMatch(text -> text.contains("matress"));
    assertThat(site.suggest("cheap matress t").get(0))
        .returns("cheap mattress topper", Suggestion::text)
        .returns(Match.TYPO, Suggestion::match)
        .returns(true, Suggestion::composed);
    assertThat(texts(site, "cheap soft pilow")).containsExactly("cheap soft pillow");
    // Nobody typed this slip, so only the vocabulary can mend it.
    assertThat(texts(site, "mattrses pil")).containsExactly("mattress pillow");
  }

  @Test
  void aCorrectionPassesTheFloorOnlyWithEnoughDifferentPeople() {
    List<String> rows = new ArrayList<>(Site.times(200, "mattress,u#"));
    rows.addAll(Site.times(200, "mattress pad,u#"));
    rows.addAll(Site.times(4, "matress,u#"));
    rows.addAll(
        List.of(
            "mattress cover,a",
            "mattress cover,b",
            "matress cover,a",
            "mattress bag,a",
            "mattress bag,b",
            "matress bag,c"));
    Site site = site();

    site.compile(DEFAULTS, site.log("a.csv", "query,user", rows));

    assertThat(site.weights()).containsOnlyKeys("mattress", "mattress pad", "mattress bag");
  }

  @Test
  void aCorrectionDoesNotPassABlock() throws IOException {
    List<String> rows = new ArrayList<>(BEDS);
    rows.add("matresss recall,5");
    rows.add("matresss,9");
    Site site = counted(lists(List.of("=mattress recall"), List.of()), rows.toArray(String[]::new));

    assertThat(site.weights())
        .containsOnlyKeys("mattress", "mattress topper", "queen mattress", "soft pillow");
  }

  @Test
  void whatOnePersonTypedIsNotInTheDictionary() {
    Site site =
        counted(
            DEFAULTS,
            "mattress,700",
            "mattress pad,300",
            "matress,25",
            "mattres pad,1",
            "zelinda,2");

    try (Version base = site.store.openCurrent(Layer.BASE)) {
      assertThat(base.table(Dictionary.Table.CORRECTIONS).get("matress")).isEqualTo("mattress");
      assertThat(base.table(Dictionary.Table.CORRECTIONS).get("mattres")).isNull();
      assertThat(base.dictionary().vocabulary().costOfStart("z")).isInfinite();
    }
    assertThat(site.weights()).containsEntry("mattress pad", 301.0);
  }

  @Test
  void theOptionsTurnItOffOrSpareAWord() {
    Site site = site();
    CompileOptions options =
        Site.options(DEFAULTS, site.log("a.csv", "query,count", BEDS)).withRun(false, true);
    CompileOptions exact =
        options.withIndex(Set.of(MatchKind.PREFIX), NearDuplicatePolicy.KEEP, null);

    for (CompileOptions keeping : List.of(options.withMisspellings(false), exact)) {
      site.compile(keeping);
      assertThat(site.weights()).containsEntry("matress", 25.0).containsEntry("mattress", 700.0);
    }
    site.compile(exact.withMisspellings(true));
    assertThat(site.weights()).doesNotContainKey("matress").containsEntry("mattress", 725.0);
    assertThat(counted(lists(List.of(), List.of("Matress")), BEDS.toArray(String[]::new)).weights())
        .containsKeys("matress", "matress topper");
  }

  @Test
  void peopleWhoRetypeShowAMisspellingThatIsTooCommonToTellByItsVotes() {
    List<String> first = new ArrayList<>(Site.times(20, "wall calender,a#,2026-05-01T10:00:00Z"));
    first.addAll(Site.times(20, "wall calendar,a#,2026-05-01T10:00:20Z"));
    first.addAll(Site.times(20, "desert boots,b#,2026-05-01T10:00:00Z"));
    first.addAll(Site.times(25, "dessert boots,b#,2026-05-01T15:00:00Z"));
    first.addAll(Site.times(3, "tea,c#,2026-05-04T10:00:00Z"));
    CountPolicy policy = DEFAULTS.withDecay(Decay.NONE);
    Site site = site();

    site.compile(policy, site.log("a.csv", "query,user,time", first));
    assertThat(site.weights())
        .containsOnlyKeys("wall calendar", "desert boots", "dessert boots", "tea");

    site.compile(
        Site.options(
                policy,
                site.log("b.csv", "query,user,time", Site.times(3, "tea,c#,2026-05-09T10:00:00Z")))
            .withRun(true, false));
    assertThat(site.weights())
        .doesNotContainKey("wall calender")
        .containsEntry("wall calendar", 40.0);
  }

  @Test
  void clickedItemsTellASlipFromARealWord() {
    Site site = site();
    site.compile(
        DEFAULTS,
        site.log(
            "a.csv",
            "query,count,item",
            List.of(
                "mortal kombat,110,1",
                "mortal combat,35,1",
                "ace combat,90,2",
                "portal,900,3",
                "portal 2,300,3",
                "portel,30,4")));

    assertThat(site.weights())
        .containsOnlyKeys("mortal kombat", "ace combat", "portal", "portal 2", "portel");
  }

  @Test
  void theCatalogueVouchesForItsWords() {
    Site site = site();
    String log =
        site.log(
            "a.csv",
            "query,count",
            List.of(
                "dehumidifier,12",
                "dehumidifer,10",
                "hawks,900",
                "hawks jersey,300",
                "hawx,5",
                "hawkss,5"));
    site.compile(
        Site.options(DEFAULTS, log)
            .withCatalog(
                site.log("c.csv", "title", List.of("Quiet Dehumidifier", "HAWX and Hawkss")),
                false));

    assertThat(site.weights())
        .containsOnlyKeys("Dehumidifier", "hawks", "hawks jersey", "HAWX", "Hawkss");
  }

  @Test
  void aContextKeepsItsOwnSpelling() {
    Site site = site();
    site.compile(
        DEFAULTS,
        site.log(
            "a.csv",
            "query,count,context",
            List.of("hotel,5000,UK", "hotel deals,900,UK", "hotell,30,Sweden", "hotle,20,UK")));

    assertThat(site.weights())
        .containsKeys("hotell", "Sweden/hotell")
        .containsEntry("UK/hotel", 5020.0);
  }

  @Test
  void everyKeystrokeOfABoxThatLogsThemIsLeftOut() {
    Site site =
        counted(
            DEFAULTS,
            "la,50",
            "lan,50",
            "lant,48",
            "lante,47",
            "lanter,47",
            "lantern,45",
            "bag of,4",
            "bag of soil,80",
            "car,300",
            "carpet,900");

    assertThat(site.weights()).containsOnlyKeys("lantern", "bag of soil", "car", "carpet");
  }

  @Test
  void explainGivesTheEvidence() {
    Site site = counted(DEFAULTS, BEDS.toArray(String[]::new));

    try (Version base = site.store.openCurrent(Layer.BASE)) {
      Explainer explainer = new Explainer(site.store, base, null, Rules.NONE, "");
      LookupRequest request = LookupRequest.of("matress");
      LookupResult list = new Lookup().suggest(SuggestIndex.of(base, null, Rules.NONE), request, 0);
      assertThat(explainer.score(list, 0))
          .isEqualTo(
              "score 6.59 = ln(1 + 725): 700 votes, plus 25 from its misspellings and twins");
      assertThat(explainer.absence(request, list))
          .contains(
              "'matress' is taken for 'mattress' (37 votes against 1,090, the same neighbours)");
    }
  }

  private static CountPolicy lists(List<String> blocked, List<String> allowed) {
    return DEFAULTS.withLists(new WordLists(blocked, List.of(), allowed, true));
  }

  private Site counted(CountPolicy policy, String... rows) {
    Site site = site();
    site.compile(policy, site.log("a.csv", "query,count", List.of(rows)));
    return site;
  }

  private Site site() {
    return new Site(folder.resolve("site" + folder.toFile().list().length));
  }

  private static List<String> texts(Site site, String typed) throws IOException {
    return site.suggest(typed).stream().map(Suggestion::text).toList();
  }
}
