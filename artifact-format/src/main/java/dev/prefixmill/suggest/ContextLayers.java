package dev.prefixmill.suggest;

/**
 * The tables of one context in the base and in the overlay, which a lookup reads as one list.
 *
 * @param isContext false for the global list
 */
record ContextLayers(ContextTables base, ContextTables overlay, boolean isContext) {
  ContextLayers withoutBase() {
    return new ContextLayers(ContextTables.NONE, overlay, isContext);
  }
}
