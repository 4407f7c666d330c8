package dev.prefixmill.suggest.index;

import dev.prefixmill.shard.TopKTable;
import org.jspecify.annotations.Nullable;

/**
 * The tables of one context in the base and in the overlay, which a lookup reads as one list.
 *
 * @param indexed the head, or the same as {@code base} if there is none
 * @param tiers null unless {@code base} is the queries of a base
 * @param phrases like {@code items}, from the supplement of the base
 * @param traffic the weight of all the searches in the base
 * @param budget how many entries one search other than by prefix may examine
 * @param isContext false for the global list
 */
public record ContextLayers(
    ContextTables base,
    ContextTables indexed,
    @Nullable BaseTiers tiers,
    ContextTables overlay,
    ContextTables phrases,
    ContextTables items,
    double traffic,
    int budget,
    boolean isContext) {
  /** Titles are long, so more of them than of queries have some words and still do not match. */
  private static final int TITLE_BUDGET = 512;

  private static final int PHRASE_BUDGET = 128;

  private static final int USUAL_BYTES = 32;

  /** One table of titles by itself, to be searched with no budget. */
  public static ContextLayers ofTitles(@Nullable TopKTable table) {
    ContextTables titles = ContextTables.of(table);
    ContextTables none = ContextTables.NONE;
    return new ContextLayers(titles, titles, null, none, none, titles, 0, Integer.MAX_VALUE, false);
  }

  /** The budget for a text of so many bytes. Testing an entry takes longer against a long one. */
  public int budgetFor(int bytes) {
    return bytes <= USUAL_BYTES || budget == Integer.MAX_VALUE
        ? budget
        : Math.max(1, budget * USUAL_BYTES / bytes);
  }

  public ContextLayers withoutBase() {
    return of(ContextTables.NONE, overlay, budget);
  }

  /** The titles of the catalogue in the place of the queries. */
  public ContextLayers ofItems() {
    return of(items, ContextTables.NONE, TITLE_BUDGET);
  }

  /** The phrases in the place of the queries. */
  public ContextLayers ofPhrases() {
    return of(phrases, ContextTables.NONE, PHRASE_BUDGET);
  }

  private ContextLayers of(ContextTables entries, ContextTables trends, int examined) {
    return new ContextLayers(
        entries, entries, null, trends, phrases, items, traffic, examined, isContext);
  }
}
