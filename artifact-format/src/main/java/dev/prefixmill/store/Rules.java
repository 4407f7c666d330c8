package dev.prefixmill.store;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A moderator's blocks and pins.
 *
 * @param version null if the store has never had rules
 * @param pinned in the order in which they head a list
 */
public record Rules(@Nullable String version, List<Block> blocked, List<Pin> pinned) {
  public static final Rules NONE = new Rules(null, List.of(), List.of());

  public Rules {
    blocked = List.copyOf(blocked);
    pinned = List.copyOf(pinned);
  }

  /** Rules that are texts alone. */
  public static Rules plain(@Nullable String version, List<String> blocks, List<String> pins) {
    return new Rules(
        version, blocks.stream().map(Block::of).toList(), pins.stream().map(Pin::of).toList());
  }

  /** The entries that block texts. */
  public List<String> blocks() {
    return blocked.stream().filter(block -> !block.isItem()).map(Block::text).toList();
  }

  /** The ids of the blocked items. */
  public List<String> blockedItems() {
    return blocked.stream().filter(Block::isItem).map(Block::text).toList();
  }

  /** The pins' texts. */
  public List<String> pins() {
    return pinned.stream().map(Pin::text).toList();
  }

  /** When these rules were published, taken from the name of their version. */
  public @Nullable Instant createdAt() {
    return version == null ? null : VersionName.time(version);
  }

  public Rules withBlocks(List<String> entries) {
    return new Rules(version, entries.stream().map(Block::of).toList(), pinned);
  }
}
