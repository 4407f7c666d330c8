package dev.prefixmill.suggest.source;

import dev.prefixmill.shard.Item;
import java.util.List;

/**
 * An item of the catalogue that matches typed text.
 *
 * @param highlight the start and end of each part of the title that was typed, in UTF-16 units
 */
public record ItemMatch(String title, Item item, List<Integer> highlight) {
  /** An item has another weight in each list that it is in. */
  boolean isSameItemAs(ItemMatch other) {
    return item.id().equals(other.item.id())
        && (!item.id().isEmpty()
            || (title.equals(other.title) && item.url().equals(other.item.url())));
  }
}
