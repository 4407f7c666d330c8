package dev.prefixmill.store;

import dev.prefixmill.text.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a base holds beside its queries. Every server maps all these files, so that any one server
 * can correct or compose a text, or list items. Those of phrases and items have the format of
 * shards.
 *
 * @param phrases in key order; the {@code queries} of each counts its global phrases
 * @param items one file, whose {@code queries} counts the items, or none without a catalogue
 * @param dictionary one file, whose {@code queries} counts its words, or none
 * @param evidence one file, whose {@code queries} counts its words, or none before format 3
 * @param links one file of {@link dev.prefixmill.shard.search.Links}, or none if there are none
 * @param hidesOffensive whether a composed text must pass the offensive list
 * @param requiresItem whether a suggestion must match an item
 * @param head null if the shards have every index themselves
 * @param budget the most entries that a search other than by prefix examines in one list, or 0 for
 *     no limit
 */
public record Supplement(
    List<ShardFile> phrases,
    List<ShardFile> items,
    List<ShardFile> dictionary,
    List<ShardFile> evidence,
    List<ShardFile> links,
    boolean hidesOffensive,
    boolean requiresItem,
    @Nullable Head head,
    int budget) {
  public static final int MAX_PHRASE_WORDS = 3;

  public static final int DEFAULT_BUDGET = 128;
  public static final Supplement NONE =
      new Supplement(List.of(), List.of(), List.of(), List.of(), List.of(), true, false, null, 0);

  public Supplement {
    phrases = List.copyOf(phrases);
    items = List.copyOf(items);
    dictionary = List.copyOf(dictionary);
    evidence = List.copyOf(evidence);
    links = List.copyOf(links);
  }

  public List<ShardFile> files() {
    return Stream.of(headFiles(), phrases, items, dictionary, evidence, links)
        .flatMap(List::stream)
        .toList();
  }

  public List<ShardFile> headFiles() {
    return head == null ? List.of() : List.of(head.file());
  }

  public Supplement with(@Nullable Head other, int entries) {
    return new Supplement(
        phrases, items, dictionary, evidence, links, hidesOffensive, requiresItem, other, entries);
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
