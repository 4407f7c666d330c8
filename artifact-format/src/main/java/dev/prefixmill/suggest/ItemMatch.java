package dev.prefixmill.suggest;

import dev.prefixmill.shard.Item;
import java.util.List;

/**
 * An item of the catalogue that matches typed text.
 *
 * @param highlight the start and end of each part of the title that was typed, in UTF-16 units
 */
public record ItemMatch(String title, Item item, List<Integer> highlight) {}
