package dev.prefixmill.suggest;

import org.jspecify.annotations.Nullable;

/**
 * The tables of one context in the base and in the overlay, which a lookup reads as one list.
 *
 * @param indexed the head, or the same as {@code base} if there is none
 * @param tiers null unless {@code base} is the queries of a base
 * @param phrases like {@code items}, from the supplement of the base
 * @param traffic the weight of all the searches in the base
 * @param isContext false for the global list
 */
record ContextLayers(
    ContextTables base,
    ContextTables indexed,
    @Nullable BaseTiers tiers,
    ContextTables overlay,
    ContextTables phrases,
    ContextTables items,
    double traffic,
    boolean isContext) {
  /** Titles are long, so more of them than of queries have some words and still do not match. */
  static final int TITLE_BUDGET = 512;

  /** How many entries one search other than by prefix may examine. */
  int budget() {
    return tiers == null ? TITLE_BUDGET : tiers.budget;
  }

  ContextLayers withoutBase() {
    return of(ContextTables.NONE, overlay);
  }

  /** The titles of the catalogue in the place of the queries. */
  ContextLayers ofItems() {
    return of(items, ContextTables.NONE);
  }

  /** The phrases in the place of the queries. */
  ContextLayers ofPhrases() {
    return of(phrases, ContextTables.NONE);
  }

  private ContextLayers of(ContextTables entries, ContextTables trends) {
    return new ContextLayers(entries, entries, null, trends, phrases, items, traffic, isContext);
  }
}
