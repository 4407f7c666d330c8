package dev.prefixmill.job.catalog;

import dev.prefixmill.job.catalog.ProductNames.Name;
import dev.prefixmill.job.ingest.CategoryNames;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.spelling.Tokens;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;

/**
 * Works out the texts that an item is found by and gives to phrases.
 *
 * @param hasKinds false for a catalogue of works, whose titles do not end in a kind of product
 * @param categories the usual name of each category, by its {@link CategoryNames#key}
 */
record ItemTexts(
    ProductNames products, boolean hasKinds, Map<String, String> categories, Folding folding)
    implements Serializable {
  /**
   * The text is the title, followed by any brand that it lacks. The names are what a shopper might
   * type for the item: its kind, its brand, and the two together.
   */
  static final StructType SCHEMA =
      StructType.fromDDL(
          "key string, text string, head string, vague boolean, brand_key string, typicality double, category string, names array<struct<key string, text string>>");

  Row of(String title, String key, String brand, String category) {
    String brandKey = folding.key(brand);
    Name name = products.nameOf(new ProductNames.Title(key, brandKey, folding.key(category)));
    String text = title + ' ' + brand;
    boolean addsBrand =
        !brandKey.isEmpty() && !key.contains(brandKey) && SurfaceForm.fits(text, folding.key(text));
    String[] shown = Tokens.words(title);
    String[] words =
        shown.length == name.words().size() ? shown : name.words().toArray(String[]::new);
    boolean isVague = products.isVague(name.headNoun());
    Set<String> names = new LinkedHashSet<>();
    if (name.head() >= 0) {
      String kind = String.join(" ", Arrays.copyOfRange(words, name.from(), name.to()));
      String maker =
          !brand.isEmpty() || name.brand().isEmpty()
              ? brand
              : String.join(" ", Arrays.copyOf(words, Tokens.split(name.brand()).length));
      names.add(hasKinds ? kind : maker);
      if (!maker.isEmpty()
          && (hasKinds || !brand.isEmpty())
          && !name.brand().contains(name.headNoun())) {
        names.add(maker);
        if (!isVague || name.to() - name.from() > 1) {
          names.add(maker + ' ' + kind);
        }
        if (!isVague) {
          names.add(maker + ' ' + words[name.head()]);
        }
      }
    }
    return RowFactory.create(
        addsBrand ? folding.key(text) : key,
        addsBrand ? text : title,
        name.headPhrase(),
        isVague,
        name.brand(),
        name.typicality(),
        category.isEmpty() ? "" : categories.getOrDefault(CategoryNames.key(category), category),
        names.stream()
            .filter(each -> !each.isEmpty())
            .map(each -> RowFactory.create(folding.key(each), each))
            .toArray(Row[]::new));
  }
}
