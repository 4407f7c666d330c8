package dev.prefixmill.suggest;

/**
 * The tables of one context in the base and in the overlay, which a lookup reads as one list.
 *
 * @param phrases like {@code items}, from the supplement of the base
 * @param traffic the weight of all the searches in the base
 * @param isContext false for the global list
 */
record ContextLayers(
    ContextTables base,
    ContextTables overlay,
    ContextTables phrases,
    ContextTables items,
    double traffic,
    boolean isContext) {
  ContextLayers withoutBase() {
    return new ContextLayers(ContextTables.NONE, overlay, phrases, items, traffic, isContext);
  }

  /** The titles of the catalogue in the place of the queries. */
  ContextLayers ofItems() {
    return new ContextLayers(items, ContextTables.NONE, phrases, items, traffic, isContext);
  }

  /** The phrases in the place of the queries. */
  ContextLayers ofPhrases() {
    return new ContextLayers(phrases, ContextTables.NONE, phrases, items, traffic, isContext);
  }
}
