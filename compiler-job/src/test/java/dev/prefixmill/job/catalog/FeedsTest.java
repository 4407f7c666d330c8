package dev.prefixmill.job.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.prefixmill.job.ingest.LogPreview;
import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.runtime.Sessions;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is read from the files that shops export. */
class FeedsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "magento-variants.csv",
        "merchant-feed.xml",
        "products-feed.xml",
        "records-own-name.json",
        "shipping-weight.csv",
        "shopify-drafts.csv",
        "sitemap-products.xml",
        "skus.csv",
        "woocommerce-russian.csv",
        "woocommerce-unpublished.csv"
      })
  void anExportGivesItsPublishedProductsAndNoShippingWeight(String name) throws Exception {
    List<Listing> items =
        items(Path.of(getClass().getResource("../cases/catalogs/" + name).toURI()), Map.of());

    assertThat(items).map(Listing::title).containsExactly("garden hose", "lawn mower", "rake");
    assertThat(items)
        .allMatch(item -> item.weight() == null && item.inStock() && !item.image().contains(","));
  }

  @Test
  void aPlatformsSlugsAndPathsBecomeLinksAndCategories() throws IOException {
    assertThat(
            items(
"""
sku,attribute_set_code,product_type,categories,name,url_key,base_image
A,Default,simple,"Root/Sale,Root/Gear/Bags",Tote,tote,/t/o/tote.jpg
"""))
        .extracting(Listing::category, Listing::url, Listing::image)
        .containsExactly(tuple("Bags", "/tote.html", "/media/catalog/product/t/o/tote.jpg"));
    assertThat(
            items(
"""
Name,Categories,Product Url,Permalink,Images
Pouf,"Sale, Home > Stools\\, Poufs",,/p?a=1&amp;b=2,"https://c.example/w_9,h_9/a.jpg,https://c.example/b.jpg"
"""))
        .extracting(Listing::category, Listing::url, Listing::image)
        .containsExactly(tuple("Stools, Poufs", "/p?a=1&b=2", "https://c.example/w_9,h_9/a.jpg"));
  }

  @Test
  void theListsOfARestReplyAreOpened() throws IOException {
    List<Listing> woo =
        items(
            """
            [{"id":7,"name":"Hose &amp; Reel","status":"publish","type":"simple","sku":"H-1","price":"19","weight":"2",
              "total_sales":12,"stock_status":"outofstock","catalog_visibility":"visible","parent_id":0,
              "categories":[{"id":1,"name":"Watering"},{"id":2,"name":"Sale"}],"images":[{"src":"/a.jpg"},{"src":"/b.jpg"}]},
             {"id":8,"name":"Secret","status":"draft","type":"simple","images":[]}]
            """);
    assertThat(woo)
        .extracting(
            Listing::title,
            Listing::category,
            Listing::image,
            Listing::weight,
            Listing::inStock,
            Listing::codes)
        .containsExactly(
            tuple("Hose & Reel", "Watering", "/a.jpg", 13.0, false, List.of("7", "H-1")));

    List<Listing> shopify =
        items(
            """
            {"products":[{"id":1,"title":"Rake","handle":"rake","body_html":"","vendor":"Ash","product_type":"Tools",
              "variants":[{"title":"S","sku":"R-S","price":"9.00","available":false},{"title":"L","sku":"R-L","price":"12.00","available":true}],
              "published_at":"2026-01-01"},
             {"id":2,"title":"Secret","status":"active","published_at":null}]}
            """);
    assertThat(shopify)
        .extracting(
            Listing::title,
            Listing::url,
            Listing::brand,
            Listing::price,
            Listing::inStock,
            Listing::codes)
        .containsExactly(
            tuple("Rake", "/products/rake", "Ash", "9.00", true, List.of("1", "R-S", "R-L")));
  }

  @Test
  void draftsAreFoundInALanguageThatHasNoHeadingsHere() throws IOException {
    String export =
"""
ID,Tipas,Pavadinimas,Paskelbta,Rodomas,Matomumas
1,simple,Grėblys,1,0,visible
2,simple,Juodraštis,-1,0,visible
3,simple,Paslėptas,1,0,hidden
4,variation,Grėblys - S,1,0,visible
""";

    assertThat(items(write(export, UTF_8), Map.of(Role.QUERY, "Pavadinimas")))
        .extracting(Listing::title, Listing::url)
        .containsExactly(tuple("Grėblys", "/?p=1"));
    assertThatThrownBy(() -> items(export))
        .hasMessageContainingAll("'Pavadinimas'", "--catalog-column title=NAME");
    assertThatThrownBy(() -> items(write(export, UTF_8), Map.of(Role.QUERY, "Vardas")))
        .hasMessageContainingAll("'Vardas'", "--catalog-column title");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      title,weight\\na,1.250\\nb,2 | 1.25
      title,weight\\na,.75\\nb,2 | 0.75
      title;weight\\na;1,250\\nb;2 | 1.25
      title,weight,price\\na,3,9\\nb,2,9 | 3
      title,weight,price\\na,1.5,9\\nb,2,9 |
      title,weight,sales\\na,9,1.250\\nb,2,0 | 1251
      """)
  void aWeightRanksOnlyWhereItIsNoMass(String table, Double weight) throws IOException {
    assertThat(items(table.replace("\\n", "\n") + "\n").get(0).weight()).isEqualTo(weight);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      availability | https://schema.org/OutOfStock | false
      availability | preorder | true
      In stock? | backorder | true
      qty | 0.0000 | false
      qty | -2 | false
      Variant Inventory Qty,Variant Inventory Policy | 0,continue | true
      Variant Inventory Qty,Variant Inventory Tracker | 0, | true
      Variant Inventory Qty,Variant Inventory Tracker | 0,shopify | false
      """)
  void stockIsAWordAFlagOrAQuantity(String headings, String cells, boolean inStock)
      throws IOException {
    assertThat(items("title," + headings + "\nRake," + cells + "\n").get(0).inStock())
        .isEqualTo(inStock);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-1",
        "−1",
        "(1)",
        "1-",
        "-1.00E+00",
        "0.0",
        "2",
        "FALSE",
        "Draft",
        "Not Visible Individually"
      })
  void anItemIsHiddenHoweverItsStatusIsWritten(String status) throws IOException {
    assertThat(items("title,published\nRake,1\nSecret," + status + "\n"))
        .map(Listing::title)
        .containsExactly("Rake");
  }

  @Test
  void aPlainListMayHaveCommasAndStartWithNumbers() throws IOException {
    List<String> titles =
        List.of(
            "2 Hoses, Green", "10 ft Ladder, Steel", "3 Rakes, Ash, Long", "4,000 Watt Generator");

    assertThat(items(String.join("\n", titles) + "\n")).map(Listing::title).isEqualTo(titles);
    assertThatThrownBy(() -> items("1,Hose,19\n2,Rake,15\n")).hasMessageContaining("title=2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\n <?xml version='1.0' encoding='windows-1251'?><!DOCTYPE y SYSTEM 'shops.dtd'><y><shop><name>S</name><categories><category id='1'>A</category><category id='2'>B</category></categories><offers><offer id='5'><name>Грабли &amp; Co</name><url>/r</url></offer></offers></shop></y>",
        "<?xml version='1.0' encoding='windows-1251'?><feed><title>S</title><entry><g:id>5</g:id><title>Грабли&nbsp;<b>&amp;</b> Co</title><link href='/r'/><summary><![CDATA[<table>]]></summary></entry></feed>",
        "<?xml version='1.0' encoding='windows-1251'?><add><doc><field name='id'>5</field><field name='title'><![CDATA[Грабли & Co]]></field><field name='url'>/r</field></doc></add>",
        "<?xml version='1.0' encoding='windows-1251'?><tools><tool id='5' title='Грабли &amp; Co' url='/r'/></tools>"
      })
  void xmlRecordsAreFoundInAnyLayout(String xml) throws IOException {
    assertThat(items(write(xml, Charset.forName("windows-1251")), Map.of()))
        .extracting(Listing::id, Listing::title, Listing::url)
        .containsExactly(tuple("5", "Грабли & Co", "/r"));
  }

  @Test
  void anEntityIsNeverExpanded() throws IOException {
    Path secret = Files.writeString(folder.resolve("secret.txt"), "hunter2");
    String xml =
        "<!DOCTYPE a [<!ENTITY x SYSTEM '"
            + secret.toUri()
            + "'>]><a><item><title>Rake &x;</title></item></a>";

    assertThat(items(xml)).map(Listing::title).containsExactly("Rake &x;");
  }

  @Test
  void xmlThatCannotBeReadIsRefusedByItsCause() {
    Map.of(
            "<a><item><title>Rake</title></item>\n<item><title>Ho",
            "not well-formed XML at line 2",
            "<a><item><title>Rake</title><!--" + "x".repeat(5 << 20) + "--></item></a>",
            "over 4 MB",
            "<a><item><title>" + "<b>".repeat(200),
            "100 levels",
            "<sitemapindex><sitemap><loc>/a.xml</loc></sitemap></sitemapindex>",
            "never fetched",
            "<urlset><url><loc>/a</loc></url></urlset>",
            "sitemap without titles",
            "<rss><channel><title>Shop</title></channel></rss>",
            "no items",
            "<a><item><label>Rake</label></item></a>",
            "--catalog-column title=NAME")
        .forEach((xml, cause) -> assertThatThrownBy(() -> items(xml)).hasMessageContaining(cause));
  }

  private List<Listing> items(String content) throws IOException {
    return items(write(content, UTF_8), Map.of());
  }

  private Path write(String content, Charset charset) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "export", ".txt"), content, charset);
  }

  private static List<Listing> items(Path file, Map<Role, String> columns) {
    var hadoop = Sessions.hadoop();
    return LogPreview.<Listing>read(
            Logs.list(hadoop, List.of(file.toString())),
            ReadOptions.defaults().withCatalogColumns(columns).forCatalog(),
            hadoop,
            ItemParser::new,
            () -> {
              throw new AssertionError("a file needs no Spark");
            },
            tables -> tables.readFiles(ItemParser::new))
        .records()
        .stream()
        .filter(row -> !row.title().isEmpty())
        .toList();
  }
}
