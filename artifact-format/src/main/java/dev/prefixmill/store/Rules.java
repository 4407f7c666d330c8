package dev.prefixmill.store;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A moderator's blocks and pins.
 *
 * @param version null if the store has never had rules
 * @param blocks entries in the blocklist's syntax, as the moderator typed them
 * @param pins texts as they are shown, in the order in which they head a list
 */
public record Rules(@Nullable String version, List<String> blocks, List<String> pins) {
  public static final Rules NONE = new Rules(null, List.of(), List.of());

  public Rules {
    blocks = List.copyOf(blocks);
    pins = List.copyOf(pins);
  }

  /** When these rules were published, taken from the name of their version. */
  public @Nullable Instant createdAt() {
    return version == null ? null : VersionName.time(version);
  }

  public Rules withBlocks(List<String> entries) {
    return new Rules(version, entries, pins);
  }

  public Rules withPins(List<String> texts) {
    return new Rules(version, blocks, texts);
  }
}
