package dev.prefixmill.store;

/**
 * A rule that hides texts or one item.
 *
 * @param text an entry in the blocklist's syntax as the moderator typed it, or an item's id
 * @param madeAt when a command made it, in epoch milliseconds; 0 if it came from a file of rules
 */
public record Block(String text, boolean isItem, String note, long madeAt) {
  public static Block of(String entry) {
    return new Block(entry, false, "", 0);
  }

  public Block madeAt(long millis) {
    return new Block(text, isItem, note, millis);
  }

  @Override
  public String toString() {
    return (isItem ? "item '" : "'") + text + "'";
  }
}
