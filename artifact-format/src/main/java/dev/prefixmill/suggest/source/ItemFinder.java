package dev.prefixmill.suggest.source;

import dev.prefixmill.shard.Item;
import dev.prefixmill.shard.ItemLists;
import dev.prefixmill.shard.Shard;
import dev.prefixmill.suggest.index.ContextLayers;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.suggest.query.TypedAccents;
import dev.prefixmill.suggest.query.TypedText;
import dev.prefixmill.suggest.rank.Collector;
import dev.prefixmill.suggest.rank.Highlighter;
import dev.prefixmill.suggest.rank.ResultSlot;
import dev.prefixmill.suggest.rank.Tier;
import dev.prefixmill.suggest.spelling.Corrector;
import dev.prefixmill.suggest.spelling.Respelling;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.Utf8;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the items whose titles have all of some words, in any order. Titles that match by other
 * forms, by a reading or after a correction come next. An instance must be used by one thread only.
 */
public final class ItemFinder {
  private static final List<Tier> TIERS = List.of(Tier.WORD, Tier.FORM, Tier.READING);

  private final TypedText typed = new TypedText();
  private final Collector titles = new Collector();
  private final Highlighter highlighter = new Highlighter(typed);
  private final Corrector corrector = new Corrector();
  private final PrefixSource prefixes = new PrefixSource(titles);
  private final WordSource[] words = {new WordSource(titles), new WordSource(titles)};

  /** Tests the keys of queries against a file of items, with no budget, as the job does. */
  public static Predicate<String> matchingAnyIn(Shard items) {
    ItemFinder finder = new ItemFinder();
    ContextLayers catalog = ContextLayers.ofTitles(items.table(""));
    return key -> finder.anyHas(key + " ", catalog);
  }

  /** Whether some title has all the words of folded text, in any form. */
  public boolean anyHas(String text, ContextLayers catalog) {
    if (!typed.setFolded(text)) {
      return false;
    }
    titles.startList(1, NearDuplicatePolicy.KEEP);
    words[0].open(Tier.WORD, null, catalog, typed);
    if (words[0].next()) {
      return true;
    }
    words[0].open(Tier.FORM, null, catalog, typed);
    return words[0].next();
  }

  /** The best items for typed text, whose last word may be unfinished. The context's come first. */
  public List<ItemMatch> find(SuggestIndex index, LookupRequest request, ContextLayers[] lists) {
    List<ItemMatch> found = new ArrayList<>();
    if (!typed.set(request.typed(), index.folding)) {
      return found;
    }
    typed.setRules(index.formRules);
    addBest(index, lists, request.items(), found);
    corrector.open(index, request, typed);
    Respelling corrected = found.isEmpty() ? corrector.likeliest() : null;
    if (corrected != null && typed.setFolded(corrected.text())) {
      addBest(index, lists, request.items(), found);
    }
    return found;
  }

  private void addBest(SuggestIndex index, ContextLayers[] lists, int room, List<ItemMatch> found) {
    TypedAccents accents = index.folding.keepsAccents() ? null : typed.accents();
    if (accents != null) {
      addBest(Tier.WORD, accents::areIn, index, lists, room, found);
    }
    for (Tier tier : typed.length() == 0 ? List.of(Tier.PREFIX) : TIERS) {
      addBest(tier, null, index, lists, room, found);
    }
  }

  private void addBest(
      Tier tier,
      @Nullable Predicate<String> wanted,
      SuggestIndex index,
      ContextLayers[] lists,
      int room,
      List<ItemMatch> found) {
    for (int list = 0; list < lists.length && found.size() < room; list++) {
      titles.startList(room, NearDuplicatePolicy.KEEP);
      titles.begin(tier);
      if (tier == Tier.PREFIX) {
        prefixes.open(index, lists[list].ofItems(), typed.key(), 0);
      } else {
        words[list].open(tier, index, lists[list].ofItems(), typed);
      }
      for (ItemMatch match :
          best(
              tier == Tier.PREFIX ? prefixes::next : words[list]::next,
              wanted,
              index.folding,
              room)) {
        if (found.size() < room && found.stream().noneMatch(match::isSameItemAs)) {
          found.add(match);
        }
      }
    }
  }

  /** A title weighs as much as its best item, so the best items are among the best titles. */
  private List<ItemMatch> best(
      BooleanSupplier source, @Nullable Predicate<String> wanted, Folding folding, int room) {
    List<ItemMatch> matches = new ArrayList<>();
    while (!titles.isFull() && source.getAsBoolean()) {
      ResultSlot slot = titles.rows.spare();
      byte[] bytes = titles.rows.bytes();
      String title = Utf8.string(bytes, slot.textStart, slot.textEnd);
      if ((wanted == null || wanted.test(title)) && titles.offer()) {
        List<Integer> highlight =
            Arrays.stream(highlighter.of(slot, bytes, folding)).boxed().toList();
        ItemLists items = Objects.requireNonNull(slot.table).items();
        for (Item item : items == null ? List.<Item>of() : items.of(slot.entry, room)) {
          matches.add(new ItemMatch(title, item, highlight));
        }
      }
    }
    matches.sort(Comparator.comparingDouble(match -> -match.item().weight()));
    return matches.subList(0, Math.min(room, matches.size()));
  }
}
