package dev.prefixmill.shard;

/**
 * A row of a catalogue, without its title. An absent field is empty.
 *
 * @param endsInBrand whether its entry's text is the title, a space and the brand, so that it is
 *     found by a brand that the title lacks
 * @param weight its rank among the items that match, highest first
 */
public record Item(
    String id,
    String url,
    String image,
    String brand,
    String price,
    String category,
    boolean endsInBrand,
    double weight) {
  /** An item that is out of stock weighs less than this, and any other weighs more. */
  public static final double LEAST_IN_STOCK = 1e-15;

  /** An item with the fields that format 2 has. */
  public Item(String id, String url, String image, double weight) {
    this(id, url, image, "", "", "", false, weight);
  }

  public String titleIn(String text) {
    return endsInBrand ? text.substring(0, Math.max(1, text.length() - brand.length() - 1)) : text;
  }

  public boolean isInStock() {
    return weight > LEAST_IN_STOCK;
  }
}
