package dev.prefixmill.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.api.SuggestOptions;
import dev.prefixmill.api.Suggester;
import dev.prefixmill.api.Suggestion;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.analysis.Synonyms;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the job learns for matching, through queries, phrases, items and trends. */
class WordMatchingIT {
  private static final CountPolicy DEFAULTS = CountPolicy.defaults();
  private static final List<Synonyms.Rule> COUCH = List.of(new Synonyms.Rule("couch", "sofa"));

  @TempDir Path folder;
  private Site site;

  @BeforeEach
  void createSite() {
    site = new Site(folder);
  }

  @Test
  void aSlipOrAWrongSpaceInAnyWordIsMended() throws IOException {
    compile(
        "wireless keyboard",
        "kids lunch box",
        "gaming notebook",
        "red tshirt",
        "patio door",
        "parts list",
        "cart wheel",
        "window parts");
    try (Suggester suggester = Suggester.open(folder.resolve("store"))) {
      assertThat(
              suggester
                  .suggest("keyboard qireless", SuggestOptions.DEFAULTS.withHighlights())
                  .get(0)
                  .highlights())
          .containsExactly(new Suggestion.Range(0, 8), new Suggestion.Range(9, 17));
    }
    assertThat(texts("keyboard wirle")).startsWith("wireless keyboard");
    assertThat(texts("kids lunchbo")).startsWith("kids lunch box");
    assertThat(texts("note book gaming")).startsWith("gaming notebook");
    assertThat(texts("t-shirt red")).startsWith("red tshirt");
    assertThat(texts("wheel bart ")).startsWith("cart wheel");
    assertThat(texts("heel")).isEmpty();
  }

  @Test
  void aLogsOwnLanguageChoosesItsStemmer() throws IOException {
    compile("schraube für holz", "damen jacke", "rote lampen");
    assertThat(texts("holz schrauben")).startsWith("schraube für holz");
    assertThat(texts("lampe rot ")).startsWith("rote lampen");
    compile("plane tickets", "meal plan", "garden hose");
    assertThat(texts("plan ")).doesNotContain("plane tickets");
  }

  @Test
  void homographsPassTheFloorAndTheBlocksEachByItself() throws IOException {
    List<String> rows = new ArrayList<>(Site.times(9, "sång,a#,se"));
    rows.addAll(Site.times(5, "säng,b#,fi"));
    rows.addAll(Site.times(4, "barn säng,c#,se"));
    rows.addAll(Site.times(8, "ny sång,d#,se"));
    rows.addAll(Site.times(9, "Kir,e#,se"));
    rows.addAll(Site.times(6, "kır,f#,se"));
    rows.addAll(Site.times(30, "säñg,one person,se"));
    site.compile(DEFAULTS, site.log("a.csv", "query,user,context", rows));

    assertThat(texts("sang")).containsExactly("sång", "säng", "ny sång", "barn säng");
    assertThat(texts("sän")).containsExactly("säng", "sång", "barn säng", "ny sång");
    assertThat(texts("kır")).containsExactly("kır", "Kir");
    assertThat(texts("röd säng")).containsExactly("röd säng");
    try (Suggester suggester = Suggester.open(folder.resolve("store"))) {
      assertThat(suggester.suggest("sang", SuggestOptions.DEFAULTS.withContext("fi")))
          .extracting(Suggestion::text)
          .containsOnlyOnce("säng");
    }
    site.store.editRules(rules -> rules.withBlocks(List.of("=säng")));
    assertThat(texts("sän")).containsExactly("barn säng", "ny sång");
  }

  @Test
  void runsWithoutSpacesAreComposedFromTheirWords() throws IOException {
    List<String> rows =
        List.of(
            "红色无线耳机,a",
            "便宜无线耳机,b",
            "小米无线耳机,c",
            "白いワイヤレスイヤホン,a",
            "安いワイヤレスイヤホン,b",
            "新型ワイヤレスイヤホン,c",
            "ซื้อรองเท้าผ้าใบ,a",
            "ขายรองเท้าผ้าใบ,b",
            "ราคารองเท้าผ้าใบ,c");
    site.compile(DEFAULTS, site.log("a.csv", "query,user", rows));
    assertThat(site.weights()).isEmpty();
    assertThat(texts("华为无线")).startsWith("华为无线耳机");
    assertThat(texts("ソニーワイヤレスイ")).startsWith("ソニーワイヤレスイヤホン");
    assertThat(texts("ร้านรองเท้าผ")).startsWith("ร้านรองเท้าผ้าใบ");
    assertThat(texts("红")).as("one person's word").isEmpty();
    site.store.editRules(rules -> rules.withBlocks(List.of("华为无线耳机")));
    assertThat(texts("华为无线")).doesNotContain("华为无线耳机");
  }

  @Test
  void aCatalogueAloneMatchesInTheSameWays() throws IOException {
    List<String> titles =
        List.of(
            "1,Sofa Bed",
            "2,Hotel München",
            "3,无线耳机",
            "4,SSD 500GB",
            "5,Kitchen Knives",
            "6,Wireless Keyboard",
            "7,Rocky IV",
            "8,Ladder 6 ft.",
            "9,Sång",
            "10,Säng Ek");
    site.compile(
        Site.options(DEFAULTS)
            .withCatalog(site.log("c.csv", "id,title", titles), false)
            .withSynonyms(COUCH));
    try (Suggester suggester = Suggester.open(folder.resolve("store"))) {
      List<String> found = new ArrayList<>();
      for (String typed :
          List.of(
              "couch",
              "muench",
              "wxej",
              "耳机",
              "500 gb",
              "knife",
              "keyboard wirless",
              "цшкудуыы",
              "rocky 4",
              "6 foot",
              "無線",
              "säng")) {
        suggester
            .items(typed, 10, SuggestOptions.DEFAULTS)
            .forEach(item -> found.add(item.id().orElseThrow()));
      }
      assertThat(found)
          .containsExactly("1", "2", "3", "3", "4", "5", "6", "6", "7", "8", "3", "10", "9");
    }
    assertThat(texts("hotel muench")).startsWith("Hotel München");
    assertThat(texts("wuxian")).startsWith("无线");
    assertThat(texts("couch")).startsWith("Sofa");
    assertThat(texts("rocky 4")).contains("Rocky IV");
  }

  @Test
  void aRepeatedWordNeedsAsManyInTheTitle() throws IOException {
    List<String> titles = new ArrayList<>(Site.times(2000, "Board # x 4 x 8"));
    titles.add("Block 1 x 2 x 3 x 4 x 5");
    site.compile(Site.options(DEFAULTS).withCatalog(site.log("c.csv", "title", titles), false));

    try (Suggester suggester = Suggester.open(folder.resolve("store"))) {
      assertThat(suggester.items("x x x x ", 3, SuggestOptions.DEFAULTS))
          .extracting(item -> item.title())
          .containsExactly("Block 1 x 2 x 3 x 4 x 5");
      assertThat(suggester.items("x x x x x ", 3, SuggestOptions.DEFAULTS)).isEmpty();
    }
  }

  @Test
  void aBlockHoldsOnEveryWayToAQuery() throws IOException {
    List<String> ways =
        List.of("couch", "cuoch", "beds sofa", "ыщаф", "wxej", "erji", "无线er", "耳机");
    site.compile(Site.options(DEFAULTS, log("sofa bed", "无线耳机")).withSynonyms(COUCH));
    for (String typed : ways) {
      assertThat(texts(typed)).as(typed).containsAnyOf("sofa bed", "无线耳机");
    }
    site.store.editRules(rules -> rules.withBlocks(List.of("sofa", "耳机")));
    for (String typed : ways) {
      assertThat(texts(typed))
          .as(typed)
          .noneMatch(text -> text.contains("sofa") || text.contains("耳机"));
    }
  }

  @Test
  void aTrendGetsTheTokensOfItsBase() throws IOException {
    site.compile(
        Site.options(
                DEFAULTS,
                site.log("a.csv", "query,user,time", Site.times(900, "tea,u#,2026-05-01")))
            .withSynonyms(COUCH));
    List<String> now = new ArrayList<>(Site.times(50, "green sofas,u#,2026-05-02T11:59:00Z"));
    now.addAll(Site.times(50, "无线耳机,u#,2026-05-02T11:59:00Z"));
    site.trend(site.log("now.csv", "query,user,time", now), Instant.parse("2026-05-02T12:00:00Z"));
    assertThat(texts("couch")).containsExactly("green sofas");
    assertThat(texts("wuxian")).containsExactly("无线耳机");
  }

  private void compile(String... queries) {
    site.compile(Site.options(DEFAULTS, log(queries)).withRun(false, true));
  }

  private String log(String... queries) {
    return site.log(
        "a.csv", "query,count", Stream.of(queries).map(query -> query + ",20").toList());
  }

  private List<String> texts(String typed) throws IOException {
    return site.suggest(typed).stream().map(Suggestion::text).toList();
  }
}
