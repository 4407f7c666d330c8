package dev.prefixmill.suggest.source;

import dev.prefixmill.shard.Item;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * An item of the catalogue that matches typed text.
 *
 * @param highlight the start and end of each part of the title that was typed, in UTF-16 units
 */
public record ItemMatch(String title, Item item, List<Integer> highlight) {
  static final Comparator<ItemMatch> BEST_FIRST =
      Comparator.comparingDouble(match -> -match.item.weight());

  /** Takes the text of the item's entry, and the ranges in that. */
  static ItemMatch of(String text, Item item, int[] ranges) {
    String title = item.titleIn(text);
    List<Integer> highlight = new ArrayList<>(ranges.length);
    for (int i = 0; i < ranges.length && ranges[i] < title.length(); i += 2) {
      highlight.add(ranges[i]);
      highlight.add(Math.min(ranges[i + 1], title.length()));
    }
    return new ItemMatch(title, item, highlight);
  }

  /** The same without a brand or category that a block has come to cover. */
  ItemMatch keeping(Predicate<String> allowed) {
    UnaryOperator<String> kept = text -> text.isEmpty() || allowed.test(text) ? text : "";
    return new ItemMatch(
        title,
        new Item(
            item.id(),
            item.url(),
            item.image(),
            kept.apply(item.brand()),
            item.price(),
            kept.apply(item.category()),
            false,
            item.weight()),
        highlight);
  }

  /** An item has another weight in each list that it is in. */
  boolean isSameItemAs(ItemMatch other) {
    return item.id().equals(other.item.id())
        && (!item.id().isEmpty()
            || (title.equals(other.title) && item.url().equals(other.item.url())));
  }
}
