package dev.prefixmill.shard.dictionary;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the latest walks of an FST found, by the hash of their text. Lookups keep asking about the
 * same common words, and a walk takes ten times as long as this. Threads share it without a lock,
 * which is safe because its entries are immutable.
 */
final class RecentWalks<T extends @Nullable Object> {
  private static final int MAX_SLOTS = 4096;

  /** An entry takes about this much heap, and all of them may take as much as the FST's file. */
  private static final int ENTRY_BYTES = 100;

  private record Walk<T extends @Nullable Object>(String text, T found) {}

  private final @Nullable Walk<T>[] slots;
  private final Function<String, T> walker;

  @SuppressWarnings("unchecked")
  RecentWalks(long fstBytes, Function<String, T> walker) {
    int wanted = (int) Math.min(MAX_SLOTS, Math.max(128, fstBytes / ENTRY_BYTES));
    slots = (Walk<T>[]) new Walk<?>[Integer.highestOneBit(wanted)];
    this.walker = walker;
  }

  T get(String text) {
    int hash = text.hashCode();
    int slot = (hash ^ hash >>> 16) & (slots.length - 1);
    Walk<T> walk = slots[slot];
    if (walk == null || walk.text.hashCode() != hash || !walk.text.equals(text)) {
      walk = new Walk<>(text, walker.apply(text));
      slots[slot] = walk;
    }
    return walk.found;
  }
}
