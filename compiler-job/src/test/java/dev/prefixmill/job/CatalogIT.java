package dev.prefixmill.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.api.CatalogItem;
import dev.prefixmill.api.SuggestOptions;
import dev.prefixmill.api.Suggester;
import dev.prefixmill.api.Suggestion;
import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.store.Layer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A catalogue, from its file to the items and completions of a reply. */
class CatalogIT {
  private static final CountPolicy DEFAULTS = CountPolicy.defaults();
  private static final List<String> TOOLS =
      List.of(
          "1,Bosch Cordless Drill",
          "2,Makita Cordless Driver",
          "3,Makita Hammer Driver",
          "4,Garden Hose",
          "5,Oak Drawer");

  @TempDir Path folder;
  private Site site;

  @BeforeEach
  void createSite() {
    site = new Site(folder);
  }

  @Test
  void aCatalogueAloneCompletesAndListsItems() throws IOException {
    compile(site.log("c.csv", "id,title", TOOLS));

    assertThat(texts("")).isNotEmpty();
    assertThat(texts("gar")).containsExactly("Garden Hose", "Garden");
    // "driver" is the commoner word, but no item has it with "bosch".
    assertThat(texts("dri")).containsExactly("Driver", "Drill");
    assertThat(texts("bosch dri")).containsExactly("Bosch Drill");
    assertThat(ids("driver mak", "")).containsExactlyInAnyOrder("2", "3");
    assertThat(ids("drills", "")).containsExactly("1");
    assertThat(ids("hose for the gar", "")).containsExactly("4");
    assertThat(ids("rill", "")).isEmpty();
    assertThat(items("bosch dri", "").get(0).highlights())
        .containsExactly(new Suggestion.Range(0, 5), new Suggestion.Range(15, 18));
  }

  @Test
  void aCatalogueInTitleCasePassesOnOnlyDeliberateCapitals() throws IOException {
    compile(site.log("c.csv", "id,title", Site.times(25, "#,DeWalt Rim-Mount LED Lamp #")));
    assertThat(texts("dewalt rim-m")).startsWith("DeWalt rim-mount");
    assertThat(texts("led l")).first().asString().startsWith("LED lamp");
  }

  @Test
  void everyTableFormGivesTheSameItems() throws IOException {
    String parquet = folder.resolve("parquet").toString();
    site.cluster()
        .session()
        .sql("select 70000001D as id, 'Café, 24\"' as title, '/p?a=1' as url, 2.5D as weight")
        .write()
        .parquet(parquet);
    for (String file :
        List.of(
            site.log(
                "a.csv",
                "\uFEFFID;Title;URL;Weight",
                List.of("70000001;\"Café, 24\"\"\";/p?a=1;2,5")),
            site.log("a.tsv", "name\tlink\tsku", List.of("Café, 24\"\t/p?a=1\t70000001")),
            site.log(
                "a.json",
                "[",
                List.of(
                    "{\"id\":70000001,\"title\":\"Café, 24\\\"\",\"url\":\"/p?a=1\",\"image\":null}]")),
            parquet)) {
      compile(file);
      assertThat(items("cafe", ""))
          .as(file)
          .singleElement()
          .satisfies(
              item ->
                  assertThat(List.of(item.id(), item.title(), item.url(), item.image()))
                      .containsExactly(
                          Optional.of("70000001"),
                          "Café, 24\"",
                          Optional.of("/p?a=1"),
                          Optional.empty()));
    }
    compile(site.log("one.txt", "title", List.of("Tea Pot", "Tea Cup")));
    assertThat(items("", "")).map(CatalogItem::title).containsExactly("Tea Cup", "Tea Pot");
  }

  @Test
  void badRowsAreCountedAndNamed() throws IOException {
    List<String> rows =
        new ArrayList<>(Site.times(8, "#,Lamp #,https://example.com/#,img/#.png,1"));
    rows.addAll(
        List.of(
            "a,Lamp a,javascript:alert(1),,",
            "b,Lamp b,,\" DATA:image/png,x\",",
            "c,Lamp c,\"java\tscript:x\",,",
            "d,Lamp d,/\\example.com,,",
            "e,,,,",
            "f,Lamp f,,,heavy",
            "g,Porn Lamp,,,"));

    String summary =
        String.join("\n", compile(site.log("c.csv", "id,title,url,image,weight", rows)).summary());

    assertThat(summary)
        .contains(
            "Read 15 rows of the catalogue",
            "title = 'title'",
            "Skipped 4 rows: url or image",
            "line 10",
            "Skipped 1 row: no title",
            "'heavy'",
            "Left out 1 item",
            "8 items");
    assertThat(ids("lamp", "")).hasSize(8);
    assertThatThrownBy(() -> compile(site.log("d.csv", "code,price", List.of("a,1", "b,2"))))
        .hasMessageContainingAll("d.csv", "'title'");
    assertThatThrownBy(() -> compile(site.log("e.csv", "id,title", List.of())))
        .hasMessageContaining("no rows");
    assertThat(compile(site.log("f.csv", "id,title", TOOLS.subList(0, 2))).heldBack())
        .contains("2 items");
  }

  @Test
  void aCompileThatForgetsTheCatalogueIsHeldBack() throws IOException {
    String log = site.log("a.csv", "query,user", Site.times(3, "garden hose,u#"));
    site.compile(
        Site.options(DEFAULTS, log).withCatalog(site.log("c.csv", "id,title", TOOLS), false));
    assertThat(site.compile(DEFAULTS, log).heldBack()).contains("0 items", "5 items", "--catalog");
    assertThat(ids("oak", "")).containsExactly("5");
  }

  @Test
  void clicksAndWeightsRankTheItemsOverSeveralNights() throws IOException {
    String catalog =
        site.log(
            "c.csv",
            "id,title,weight,context",
            List.of(
                "1,Red Mug,1,",
                "2,Blue Mug,1.3,",
                "3,Red Mug,1.2,",
                "4,Tin Mug,0,camping",
                "1,Red Mug,1,camping"));
    compile(catalog);
    assertThat(ids("mug", "")).containsExactly("2", "3", "1", "4");
    assertThat(ids("mug", "Camping")).containsExactly("1", "4", "2", "3");

    List<String> clicks = new ArrayList<>(Site.times(3, "cup,u#,2026-05-01,1"));
    clicks.addAll(Site.times(30, "cup#,ann,2026-05-01,3"));
    String header = "query,user,time,item";
    site.compile(
        Site.options(DEFAULTS, site.log("a.csv", header, clicks)).withCatalog(catalog, false));
    assertThat(ids("mug", "")).containsExactly("1", "3", "2", "4");
    assertThat(site.weights()).containsOnlyKeys("cup");

    site.compile(
        Site.options(DEFAULTS, site.log("b.csv", header, Site.times(2, "x,v#,2026-05-01,3")))
            .withCatalog(catalog, false)
            .withRun(true, false));
    assertThat(ids("mug", "")).startsWith("3", "1");
    site.store.editRules(rules -> rules.withBlocks(List.of("red")));
    assertThat(ids("mug", "")).containsExactly("2", "4");
  }

  @Test
  void searchesOutrankTitlesAsTheyAccumulate() throws IOException {
    String catalog = site.log("c.csv", "id,title", TOOLS);
    String log = site.log("a.csv", "query,user", Site.times(6, "model# drill,u#"));
    site.compile(Site.options(DEFAULTS, log).withCatalog(catalog, false));

    assertThat(texts("dri")).startsWith("Drill");
    assertThat(texts("driv")).containsExactly("Driver");
  }

  @Test
  void requireItemHoldsForQueriesComposedTextsAndTrends() throws IOException {
    List<String> rows = new ArrayList<>();
    List.of("garden hoses", "garden gnome", "drill")
        .forEach(query -> rows.addAll(Site.times(900, query + ",u#,2026-05-01")));
    CompileOptions options = Site.options(DEFAULTS, site.log("a.csv", "query,user,time", rows));

    List<String> summary =
        site.compile(options.withCatalog(site.log("c.csv", "id,title", TOOLS), true)).summary();

    assertThat(summary).anyMatch(line -> line.contains("1 query matching no item"));
    assertThat(site.weights()).containsOnlyKeys("Garden hoses", "Drill");
    assertThat(texts("bosch dri")).containsExactly("Bosch Drill");
    assertThat(texts("gn")).isEmpty();
    List<String> now = new ArrayList<>(Site.times(50, "oak drawer,u#,2026-05-02T11:59:00Z"));
    now.addAll(Site.times(50, "oak table,u#,2026-05-02T11:59:00Z"));
    site.trend(site.log("now.csv", "query,user,time", now), Instant.parse("2026-05-02T12:00:00Z"));
    assertThat(site.weights(Layer.OVERLAY)).containsOnlyKeys("Oak Drawer");
  }

  private CompileJob.CompileResult compile(String catalog) {
    return site.compile(Site.options(DEFAULTS).withCatalog(catalog, false));
  }

  private List<String> texts(String typed) throws IOException {
    return site.suggest(typed).stream().map(Suggestion::text).toList();
  }

  private List<String> ids(String typed, String context) throws IOException {
    return items(typed, context).stream().map(item -> item.id().orElseThrow()).toList();
  }

  private List<CatalogItem> items(String typed, String context) throws IOException {
    try (Suggester suggester = Suggester.open(folder.resolve("store"))) {
      return suggester.items(typed, 10, SuggestOptions.DEFAULTS.withContext(context));
    }
  }
}
