package dev.prefixmill.server.scattergather;

import dev.prefixmill.shard.search.MatchStage;
import dev.prefixmill.text.Utf8;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where the later stages of a lookup search, as a shard server has worked out. Without them a
 * router would have to ask every server.
 */
public final class KeyHints {
  static final KeyHints NONE = new KeyHints(KeyRange.ALL, KeyRange.ALL);

  /** The keys that start with the corrected text. */
  private final KeyRange corrected;

  /** The keys that a fuzzy search of the tail tier can reach. */
  private final KeyRange fuzzy;

  private KeyHints(KeyRange corrected, KeyRange fuzzy) {
    this.corrected = corrected;
    this.fuzzy = fuzzy;
  }

  /** A line feed separates the two, since no key has one. */
  public static byte[] write(@Nullable String correctedKey, String keptStart) {
    return Utf8.bytes(Objects.requireNonNullElse(correctedKey, "") + '\n' + keptStart);
  }

  static KeyHints read(byte[] text) {
    String[] keys = Utf8.string(text, 0, text.length).split("\n", -1);
    return keys.length != 2
        ? NONE
        : new KeyHints(
            keys[0].isEmpty() ? KeyRange.NONE : KeyRange.startingWith(keys[0]),
            KeyRange.startingWith(keys[1]));
  }

  /** The keys that a stage after the prefix stage needs. */
  KeyRange keysFor(MatchStage stage) {
    if (stage == MatchStage.CORRECTED_PREFIX) {
      return corrected;
    }
    return stage.isInTail() ? fuzzy : KeyRange.ALL;
  }
}
