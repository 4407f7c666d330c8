package dev.prefixmill.job.catalog;

import dev.prefixmill.job.privacy.CatalogCodes;
import dev.prefixmill.text.SurfaceForm;
import java.io.Serializable;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * One row of a catalogue. An absent text is empty.
 *
 * @param weight null if the catalogue gives none
 * @param inStock null for a variant that does not say
 * @param codes its id, SKUs and barcodes
 * @param parent what it shares with the other rows of its product
 */
public record Listing(
    State state,
    String title,
    String id,
    String url,
    String image,
    @Nullable Double weight,
    String context,
    String brand,
    String price,
    String category,
    @Nullable Boolean inStock,
    List<String> codes,
    String parent)
    implements Serializable {
  /** Whether a row is an item. */
  public enum State {
    SHOWN,
    /** It leaves its status open, and so has that of any other row with its id. */
    UNSTATED,
    HIDDEN,
    /** It only adds its codes, price and stock to its product. */
    VARIANT
  }

  /** The hashes are {@link CatalogCodes#hashesIn}. */
  static final StructType SCHEMA =
      StructType.fromDDL(
          "state string, text string, id string, url string, image string, weight double, context_name string,"
              + " brand string, price string, category string, in_stock boolean, codes array<string>,"
              + " parent string, hashes array<bigint>");

  /** The title of a row that is no item goes no further. */
  static Listing unlisted(
      State state,
      String id,
      List<String> codes,
      String parent,
      String price,
      @Nullable Boolean inStock) {
    return new Listing(state, "", id, "", "", null, "", "", price, "", inStock, codes, parent);
  }

  /** The items among some first rows, as a compile would take them but without their variants. */
  public static List<Listing> itemsAmong(List<Listing> rows) {
    Set<String> taken = new HashSet<>();
    for (Listing row : rows) {
      if (row.state == State.HIDDEN || row.state == State.SHOWN) {
        taken.add("id " + row.id);
        taken.add(row.state == State.HIDDEN ? "parent " + row.parent : "");
      }
    }
    taken.removeAll(List.of("id ", "parent ", "parent 0"));
    return rows.stream()
        .filter(
            row ->
                row.state == State.SHOWN
                    || (row.state == State.UNSTATED
                        && !taken.contains("id " + row.id)
                        && !taken.contains("parent " + row.parent)))
        .toList();
  }

  Row toRow() {
    return RowFactory.create(
        state.name(),
        title,
        id,
        url,
        image,
        weight,
        context,
        brand,
        price,
        category,
        inStock,
        codes.toArray(String[]::new),
        parent,
        CatalogCodes.hashesIn(title, codes.stream()).toArray());
  }

  /** The fields after the title, for a preview. */
  public String details() {
    Map<String, String> fields = new LinkedHashMap<>();
    fields.put("id", id);
    fields.put("url", url);
    fields.put("image", image);
    fields.put("weight", Objects.toString(weight, ""));
    fields.put("context", context);
    fields.put("brand", brand);
    fields.put("price", price);
    fields.put("category", category);
    fields.put("out of", Boolean.FALSE.equals(inStock) ? "stock" : "");
    return fields.entrySet().stream()
        .filter(field -> !field.getValue().isEmpty())
        .map(field -> ", " + field.getKey() + " " + SurfaceForm.clean(field.getValue()))
        .collect(Collectors.joining());
  }
}
