package dev.prefixmill.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.api.CatalogItem;
import dev.prefixmill.api.SuggestOptions;
import dev.prefixmill.api.Suggester;
import dev.prefixmill.api.Suggestion;
import dev.prefixmill.job.aggregate.CountPolicy;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The products, items and categories that a shop's visitor is offered. */
class ProductsIT {
  private static final CountPolicy DEFAULTS = CountPolicy.defaults();

  @TempDir Path folder;
  private Site site;
  private Suggester suggester;

  @BeforeEach
  void createSite() {
    site = new Site(folder);
  }

  @AfterEach
  void close() {
    if (suggester != null) {
      suggester.close();
    }
  }

  @Test
  void titlesAloneGiveProductsBeforeTheirAccessories() throws IOException {
    List<String> rows = new ArrayList<>();
    for (String brand : List.of("Ashgrove", "Brindle", "Fernhill", "Larkmoor")) {
      for (String product :
          List.of(
              "Refrigerator Filter,Parts",
              "Water Filter for Refrigerator,Parts",
              "18 cu. ft. Top Freezer Refrigerator in Stainless Steel,Appliances",
              "2 in. x 4 in. x 8 ft. Cedar Board,Lumber",
              "2 in. x 4 in. x 12 ft. Cedar Board,Lumber",
              "Cordless Drill featuring Quick Chuck in Red,Power Tools",
              "Drill Bit,Parts",
              "Hammer Drill,Power Tool")) {
        rows.add("AB-%d7X,%s %s".formatted(1000 + rows.size(), brand, product));
      }
    }
    compile(
        Site.options(DEFAULTS).withCatalog(site.log("c.csv", "sku,title,category", rows), false));

    assertThat(titles("refrigerator", 4))
        .hasSize(4)
        .allMatch(title -> title.contains("Top Freezer"));
    assertThat(titles("brindle refrigerators", 1))
        .singleElement()
        .asString()
        .contains("Top Freezer");
    assertThat(titles("filter for refrig", 4))
        .hasSize(4)
        .allMatch(title -> title.contains("Filter"));
    assertThat(titles("cordless drill", 1)).singleElement().asString().contains("Cordless Drill");
    assertThat(titles("ab1006", 3)).containsExactly("Ashgrove Drill Bit");
    assertThat(texts(""))
        .contains("cedar board", "cordless drill")
        .noneMatch(text -> text.matches(".*\\b(ft|in|x|\\d+|steel|featuring)"));
    assertThat(texts("f"))
        .isNotEmpty()
        .allMatch(text -> text.endsWith("filter") || text.endsWith("refrigerator"));
    assertThat(texts("brindle ")).contains("brindle drill");
    assertThat(texts("2x4")).contains("2x4 cedar board");
    assertThat(texts("2x4ト")).isEmpty();
    assertThat(texts("brindle ト")).isEmpty();
    assertThat(texts("refigrator")).startsWith("refrigerator");
    assertThat(texts("drill feat")).doesNotContain("drill featuring");
    assertThat(texts("8 f")).noneMatch(text -> text.endsWith("ft"));
    assertThat(categories("drill")).containsExactly("Power Tool");
  }

  @Test
  void aWordThatOneTitleHasByChanceIsNotGuessedFromTwoLetters() throws IOException {
    List<String> titles =
        new ArrayList<>(List.of("Dewberry Safety Glasses with Smoke Lens", "Nook Smoke Detector"));
    for (String sort : List.of("Cordless", "Corded", "Compact", "Wireless", "Hardwired", "Slim")) {
      titles.addAll(List.of("Nook " + sort + " Smoke Alarm", "Dewberry " + sort + " Drill"));
    }
    List<String> rows = titles.stream().map(title -> titles.indexOf(title) + "," + title).toList();
    compile(Site.options(DEFAULTS).withCatalog(site.log("c.csv", "id,title", rows), false));

    assertThat(texts("smoke de")).containsExactly("smoke detector");
    assertThat(texts("smoke dew")).contains("smoke dewberry");
    assertThat(texts("drill de")).contains("drill dewberry");
  }

  @Test
  void theRowsOfAProductAreJoinedAndAHiddenOneStaysHidden() throws IOException {
    List<String> summary =
        compile(
            Site.options(DEFAULTS)
                .withCatalog(
                    site.log(
                        "c.csv",
                        "Handle,Title,Vendor,Variant SKU,Variant Price,Variant Inventory Qty,Status",
                        List.of(
                            "hose,Garden Hose,Ashgrove,GH-15,19.00,0,active",
                            "hose,,,GH-30,29.00,4,",
                            "pipe,Hose,Porn,PP-1,5.00,0,active",
                            "robot,Robot Hose,Ashgrove,RH-1,99.00,1,draft",
                            "robot,Robot Hose XL,Ashgrove,RH-2,99.00,1,")),
                    false));

    assertThat(summary)
        .anyMatch(line -> line.contains("Left out 2 rows that the shop does not show"));
    assertThat(titles("hose", 5)).containsExactly("Garden Hose", "Hose");
    assertThat(items("hose", 5))
        .map(CatalogItem::brand)
        .containsExactly(Optional.of("Ashgrove"), Optional.empty());
    assertThat(items("gh30", 5)).map(CatalogItem::price).containsExactly(Optional.of("19.00"));
    assertThat(items("ashgrove ho", 5))
        .singleElement()
        .satisfies(
            item -> assertThat(item.highlights()).containsExactly(new Suggestion.Range(7, 9)));
    assertThat(titles("rh-1", 5)).isEmpty();
    assertThat(texts("rob")).isEmpty();
  }

  @Test
  void clicksLeadToItemsAndSatisfyRequireItem() throws IOException {
    List<String> log = new ArrayList<>(Site.times(2, "mw3,u#,1"));
    log.addAll(Site.times(7, "mw3,v#,MW-3"));
    log.addAll(Site.times(40, "mw3,ann,2"));
    log.addAll(Site.times(5, "gow,u#,3"));
    log.addAll(Site.times(5, "gears,u#,"));
    log.addAll(List.of("shooter,a,1", "shooter,b,2", "shooter,c,"));
    String catalog =
        site.log(
            "c.csv",
            "id,sku,title,category,availability",
            List.of(
                "1,MW-3,Modern Warfare 3,Games,in stock",
                "2,,Red Headset,Audio,in stock",
                "3,,Gears of War,Games,out of stock"));
    compile(
        Site.options(DEFAULTS, site.log("a.csv", "query,user,item", log))
            .withCatalog(catalog, true));

    assertThat(site.weights()).containsOnlyKeys("mw3");
    assertThat(titles("mw3", 3)).containsExactly("Modern Warfare 3");
    assertThat(titles("mw", 3)).containsExactly("Modern Warfare 3");
    assertThat(titles("war", 3)).containsExactly("Modern Warfare 3", "Gears of War");
    assertThat(titles("shooter", 3)).isEmpty();
    assertThat(categories("mw3")).containsExactly("Games");

    site.store.editRules(rules -> rules.withBlocks(List.of("warfare")));
    open();
    assertThat(titles("mw3", 3)).isEmpty();
  }

  @Test
  void aLogsCategoriesObeyTheFloorAndTheGuardsOverSeveralNights() throws IOException {
    String header = "query,user,category";
    List<String> log = new ArrayList<>(Site.times(4, "table,a#,Coffee Tables"));
    log.addAll(List.of("table,b,Coffee Table", "table,c,Home > Desks", "table,d,Desks"));
    log.addAll(Site.times(3, "rug,u#,Porn Rugs"));
    log.addAll(Site.times(50, "rug,ann,Zzpriv"));
    log.addAll(List.of("lamp,a,Zzpriv", "lamp,b,Zzpriv", "lamp,c,"));
    for (String category : List.of("Bags", "Beds", "Cups", "Hats", "Toys")) {
      log.addAll(Site.times(3, "gift,u#" + category + "," + category));
    }
    compile(Site.options(DEFAULTS, site.log("a.csv", header, log)));

    assertThat(categories("table")).containsExactly("Coffee Tables");
    assertThat(List.of("rug", "lamp", "gift")).allMatch(query -> categories(query).isEmpty());
    assertThat(suggester.suggest("table").get(0).categories()).isEmpty();

    compile(
        Site.options(DEFAULTS, site.log("b.csv", header, List.of("table,e,Desk")))
            .withRun(true, false));
    assertThat(categories("table")).containsExactly("Coffee Tables", "Desks");
    site.store.editRules(rules -> rules.withBlocks(List.of("coffee")));
    open();
    assertThat(categories("table")).containsExactly("Desks");
  }

  private List<String> compile(CompileOptions options) throws IOException {
    List<String> summary = site.compile(options).summary();
    open();
    return summary;
  }

  private void open() throws IOException {
    close();
    suggester = Suggester.open(folder.resolve("store"));
  }

  private List<String> texts(String typed) {
    return suggester.suggest(typed).stream()
        .map(row -> row.text().toLowerCase(Locale.ROOT))
        .toList();
  }

  private List<String> categories(String query) {
    return suggester.suggest(query, SuggestOptions.DEFAULTS.withCategories(3)).stream()
        .filter(row -> row.text().equalsIgnoreCase(query))
        .findFirst()
        .orElseThrow()
        .categories();
  }

  private List<CatalogItem> items(String typed, int count) {
    return suggester.items(typed, count, SuggestOptions.DEFAULTS);
  }

  private List<String> titles(String typed, int count) {
    return items(typed, count).stream().map(CatalogItem::title).toList();
  }
}
