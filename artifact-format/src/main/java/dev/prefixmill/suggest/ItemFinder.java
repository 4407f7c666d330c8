package dev.prefixmill.suggest;

import dev.prefixmill.shard.Item;
import dev.prefixmill.shard.ItemLists;
import dev.prefixmill.shard.Shard;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.search.InputMatcher;
import dev.prefixmill.shard.search.MatchStage;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.Utf8;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;

/**
 * Finds the items whose titles have all of some words, in any order. Function words need not be
 * there, and the last word may be a plural that the title has in the singular, or the reverse. An
 * instance must be used by one thread only.
 */
public final class ItemFinder {
  private final InputMatcher matcher = new InputMatcher();
  private final CursorMerger merger = new CursorMerger(matcher);
  private final LookupResult titles = new LookupResult(matcher);
  private final CandidateReader reader = new CandidateReader(matcher, titles);
  private final byte[] title = new byte[TopKTable.BUFFER_BYTES];

  /** Tests the keys of queries against a file of items, as {@code --require-item} does. */
  public static Predicate<String> matchingAnyIn(Shard items) {
    ItemFinder finder = new ItemFinder();
    ContextTables catalog = ContextTables.of(items.table(""));
    return key -> finder.anyHas(key, catalog);
  }

  /** Whether some title has the words of a key, each of them whole. */
  boolean anyHas(String key, ContextTables catalog) {
    for (String words : variants(key.strip() + " ")) {
      // A key is already folded, and folding it again must not take its accents.
      if (matcher.set(words, Folding.WITH_ACCENTS) && matcher.prepare(MatchStage.WORD)) {
        merger.open(MatchStage.WORD, ContextTables.NONE, catalog);
        for (CursorMerger.MergeHead head = merger.next(); head != null; head = merger.next()) {
          head.cursor.read(title, 0, 0);
          if (matcher.match(MatchStage.WORD, title, 0, head.cursor.keyEnd())
              != InputMatcher.NO_MATCH) {
            return true;
          }
        }
      }
    }
    return false;
  }

  /** The best items for typed text, whose last word may be unfinished. The context's come first. */
  List<ItemMatch> find(SuggestIndex index, LookupRequest request, ContextLayers[] lists) {
    List<ItemMatch> found = new ArrayList<>();
    if (!matcher.set(request.typed(), index.folding)) {
      return found;
    }
    MatchStage stage = matcher.length() == 0 ? MatchStage.PREFIX : MatchStage.WORD;
    for (String words : variants(Utf8.string(matcher.key(), 0, matcher.length()))) {
      if (found.isEmpty() && matcher.set(words, index.folding) && matcher.prepare(stage)) {
        titles.reset(request.items(), index.folding, NearDuplicatePolicy.KEEP);
        for (ContextLayers list : lists) {
          found.addAll(next(index, stage, list, request.items() - found.size()));
        }
      }
    }
    return found;
  }

  /** A title weighs as much as its best item, so the best items are among the best titles. */
  private List<ItemMatch> next(SuggestIndex index, MatchStage stage, ContextLayers list, int room) {
    List<ItemMatch> matches = new ArrayList<>();
    reader.open(stage, list.ofItems());
    while (room > 0 && !titles.isFull() && reader.next(index)) {
      if (titles.offer()) {
        int last = titles.size() - 1;
        ResultSlot slot = titles.slot(last);
        List<Integer> highlight = Arrays.stream(titles.highlight(last)).boxed().toList();
        ItemLists items = Objects.requireNonNull(slot.table).items();
        for (Item item : items == null ? List.<Item>of() : items.of(slot.entry, room)) {
          matches.add(new ItemMatch(titles.text(last), item, highlight));
        }
      }
    }
    matches.sort(Comparator.comparingDouble(match -> -match.item().weight()));
    return matches.subList(0, Math.min(room, matches.size()));
  }

  /** The words to look for, and then the same with the last one in the other number. */
  private static List<String> variants(String key) {
    StringBuilder kept = new StringBuilder();
    int from = 0;
    for (int space = key.indexOf(' '); space >= 0; space = key.indexOf(' ', from)) {
      if (!FunctionWords.contains(key.substring(from, space))) {
        kept.append(key, from, space + 1);
      }
      from = space + 1;
    }
    String words = kept.isEmpty() && from == key.length() ? key : kept + key.substring(from);
    String stem = words.stripTrailing();
    if (stem.length() - stem.lastIndexOf(' ') <= 3) {
      return List.of(words);
    }
    if (stem.endsWith("s")) {
      return List.of(words, stem.substring(0, stem.length() - 1) + " ");
    }
    return words.endsWith(" ") ? List.of(words, stem + "s ") : List.of(words);
  }
}
