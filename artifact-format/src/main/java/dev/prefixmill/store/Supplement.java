package dev.prefixmill.store;

import dev.prefixmill.text.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a base holds beside its queries. The files have the format of shards, but every server maps
 * all of them, so that any one server can compose a text or list items.
 *
 * @param phrases in key order; the {@code queries} of each counts its global phrases
 * @param items one file, whose {@code queries} counts the items, or none without a catalogue
 * @param hidesOffensive whether a composed text must pass the offensive list
 * @param requiresItem whether a suggestion must match an item
 */
public record Supplement(
    List<ShardFile> phrases, List<ShardFile> items, boolean hidesOffensive, boolean requiresItem) {
  public static final int MAX_PHRASE_WORDS = 3;

  public static final Supplement NONE = new Supplement(List.of(), List.of(), true, false);

  public Supplement {
    phrases = List.copyOf(phrases);
    items = List.copyOf(items);
  }

  public List<ShardFile> files() {
    return Stream.concat(phrases.stream(), items.stream()).toList();
  }

  public long phraseCount() {
    return phrases.stream().mapToLong(ShardFile::queries).sum();
  }

  public long itemCount() {
    return items.stream().mapToLong(ShardFile::queries).sum();
  }

  /** The end of a sentence about the base, such as ", with 900 phrases and 40 items". */
  public String describe() {
    List<String> parts = new ArrayList<>();
    if (!phrases.isEmpty()) {
      parts.add(Wording.count(phraseCount(), "phrase", "phrases"));
    }
    if (!items.isEmpty()) {
      parts.add(Wording.count(itemCount(), "item", "items"));
    }
    return parts.isEmpty() ? "" : ", with " + String.join(" and ", parts);
  }
}
