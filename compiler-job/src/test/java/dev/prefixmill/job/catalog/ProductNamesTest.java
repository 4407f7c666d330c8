package dev.prefixmill.job.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.catalog.ProductNames.Title;
import dev.prefixmill.job.ingest.CategoryNames;
import dev.prefixmill.text.Folding;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProductNamesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      acme water filter for refrigerators | filter
      acme 36 in. french door refrigerator in white | refrigerator
      acme 23-watt (90) soft (2700k) light bulbs (2-pack) | bulbs
      acme cordless drill/driver, tool only | driver
      acme garden hose 50 ft. | hose
      acme 4 in wall clock | clock
      """)
  void theHeadEndsTheFirstPart(String title, String head) {
    List<Title> titles = titles(title, "1 in. pipe", "2 ft. pipe");

    assertThat(learn(titles).nameOf(titles.get(0)).headNoun()).isEqualTo(head);
  }

  @Test
  void aCategoryTellsTheHeadFromAColourAfterIt() {
    List<Title> titles =
        List.of(
            new Title("oslo chair black", "", "dining chairs"),
            new Title("oslo table black", "", "tables"));

    assertThat(titles)
        .map(title -> learn(titles).nameOf(title).headNoun())
        .containsExactly("chair", "table");
  }

  @Test
  void aSpanishNameStartsWithItsHead() {
    List<Title> titles =
        titles("mesa de centro roble", "taladro percutor con maletin", "silla para jardin");

    assertThat(titles)
        .map(title -> learn(titles).nameOf(title).kind())
        .containsExactly("mesa de centro", "taladro", "silla para jardin");
  }

  @Test
  void wordsThatStartTitlesAreABrandAndNoKind() {
    List<Title> titles =
        titles(
            "elm bay ceiling fan",
            "elm bay quiet ceiling fan",
            "elm bay desk lamp",
            "zed ceiling fan",
            "zed tall lamp");
    ProductNames names = learn(titles);

    assertThat(names.nameOf(titles.get(2)).brand()).isEqualTo("elm bay");
    assertThat(ProductKinds.of(titles, names)).containsOnlyKeys("ceiling fan", "lamp");
  }

  @Test
  void titlesOfWorksHaveNoKinds() {
    List<Title> titles = titles("night patrol", "river of glass", "star pilot 2", "deep winter");

    assertThat(ProductKinds.of(titles, learn(titles))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "Coffee Table,coffee tables,true",
    "Benches & Shelves,Bench and Shelf,true",
    "Accessory,Accessories,true",
    "Men's Shoes,Mens Shoe,true",
    "Pouf,Poufs,true",
    "Caps,Capes,false",
    "C,C++,false"
  })
  void twinCategoriesHaveOneKey(String one, String other, boolean same) {
    assertThat(CategoryNames.key(one).equals(CategoryNames.key(other))).isEqualTo(same);
  }

  private static List<Title> titles(String... keys) {
    return Stream.of(keys).map(key -> new Title(key, "", "")).toList();
  }

  private static ProductNames learn(List<Title> titles) {
    return ProductNames.learn(titles, Folding.WITHOUT_ACCENTS);
  }
}
