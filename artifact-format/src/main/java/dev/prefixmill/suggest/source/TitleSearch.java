package dev.prefixmill.suggest.source;

import dev.prefixmill.shard.Entry;
import dev.prefixmill.shard.Item;
import dev.prefixmill.shard.ItemLists;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.suggest.index.ContextLayers;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.TypedAccents;
import dev.prefixmill.suggest.query.TypedText;
import dev.prefixmill.suggest.rank.Candidate;
import dev.prefixmill.suggest.rank.Collector;
import dev.prefixmill.suggest.rank.Highlighter;
import dev.prefixmill.suggest.rank.ResultSlot;
import dev.prefixmill.suggest.rank.Tier;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.Utf8;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads the items whose titles match one typed text, with their highlights. It is not thread-safe.
 */
final class TitleSearch {
  private final TypedText typed;
  private final Collector titles = new Collector();
  private final Highlighter highlighter;
  private final PrefixSource prefixes = new PrefixSource(titles);
  private final WordSource words = new WordSource(titles);
  private final byte[] buffer = new byte[TopKTable.BUFFER_BYTES];

  TitleSearch(TypedText typed) {
    this.typed = typed;
    highlighter = new Highlighter(typed);
  }

  /** Titles come best first, and so the first tells whether any is in stock. */
  boolean anyIsInStock(ContextLayers catalog) {
    titles.startList(1, NearDuplicatePolicy.KEEP);
    for (Tier tier : List.of(Tier.WORD, Tier.FORM)) {
      words.open(tier, null, catalog, typed);
      if (words.next() && titles.rows.spare().weight > Item.LEAST_IN_STOCK) {
        return true;
      }
    }
    return false;
  }

  /**
   * The best items of one tier, which is that of {@link WordSource#open}. A title weighs as much as
   * its best item, so they are among the best titles.
   */
  List<ItemMatch> best(
      Tier tier,
      @Nullable TypedAccents accents,
      SuggestIndex index,
      ContextLayers catalog,
      int room) {
    titles.startList(room, NearDuplicatePolicy.KEEP);
    titles.begin(tier);
    if (tier == Tier.PREFIX) {
      prefixes.open(index, catalog, typed.key(), 0);
    } else {
      words.open(tier, index, catalog, typed);
    }
    List<ItemMatch> matches = new ArrayList<>();
    while (!titles.isFull() && (tier == Tier.PREFIX ? prefixes.next() : words.next())) {
      ResultSlot slot = titles.rows.spare();
      String text = Utf8.string(titles.rows.bytes(), slot.textStart, slot.textEnd);
      List<Item> items =
          accents == null || accents.areIn(text)
              ? itemsOf(Objects.requireNonNull(slot.table))
                  .of(slot.entry, room, index.rules.blockedItems())
              : List.of();
      if (!items.isEmpty() && titles.offer()) {
        int[] highlight = highlighter.of(slot, titles.rows.bytes(), index.folding);
        for (Item item : items) {
          matches.add(ItemMatch.of(text, item, highlight));
        }
      }
    }
    matches.sort(ItemMatch.BEST_FIRST);
    return matches;
  }

  /** An item by its number, whatever its title says. Returns null if either is blocked. */
  @Nullable ItemMatch numbered(int number, TopKTable table, SuggestIndex index) {
    Entry title = table.entry(itemsOf(table).entryOf(number), buffer);
    Item item = itemsOf(table).item(number);
    if (!index.guard.allowsPhrase(title.key()) || index.rules.blockedItems().contains(item.id())) {
      return null;
    }
    titles.startList(1, NearDuplicatePolicy.KEEP);
    titles.begin(Tier.WORD);
    titles.offer(Candidate.pin(title, 0));
    return ItemMatch.of(
        title.text(), item, highlighter.of(titles.rows.get(0), titles.rows.bytes(), index.folding));
  }

  private static ItemLists itemsOf(TopKTable table) {
    return Objects.requireNonNull(table.items());
  }
}
