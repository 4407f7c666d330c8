package dev.prefixmill.suggest;

import dev.prefixmill.shard.Item;
import dev.prefixmill.shard.ItemLists;
import dev.prefixmill.shard.Shard;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.search.InputMatcher;
import dev.prefixmill.shard.search.MatchStage;
import dev.prefixmill.shard.search.TopKCursor;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.WordTokenizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the items whose titles have all of some words, in any order. Titles that match by
 * alternatives, by a reading or after a correction come next. An instance must be used by one
 * thread only.
 */
public final class ItemFinder {
  private static final int SAMPLED_TITLES = 16;

  private final InputMatcher matcher = new InputMatcher();
  private final CursorMerger merger = new CursorMerger(matcher);
  private final LookupResult titles = new LookupResult(matcher);
  private final CandidateReader reader = new CandidateReader(matcher, titles);
  private final CorrectedInput input = new CorrectedInput(matcher, titles);
  private final byte[] title = new byte[TopKTable.BUFFER_BYTES];

  private final int budget;

  ItemFinder() {
    this(ContextLayers.TITLE_BUDGET);
  }

  private ItemFinder(int budget) {
    this.budget = budget;
    merger.limit(budget, 0);
  }

  /** Tests the keys of queries against a file of items, with no budget, as the job does. */
  public static Predicate<String> matchingAnyIn(Shard items) {
    ItemFinder finder = new ItemFinder(Integer.MAX_VALUE);
    ContextTables catalog = ContextTables.of(items.table(""));
    return key -> finder.anyHas(key, catalog);
  }

  /**
   * Returns a test of whether some title has all the words of a completion of typed text, or null
   * if none can. The test is valid until this is called again.
   *
   * <p>A search that finds nothing is the slowest kind. So the first titles that match the typed
   * text are read once, and if they are all there are, no completion needs a search.
   */
  @Nullable Predicate<String> forCompletionsOf(String typed, ContextTables catalog) {
    if (WordTokenizer.hasUnspaced(typed)) {
      return key -> anyHas(key, catalog);
    }
    List<String> sample = typed.isEmpty() ? List.of() : titles(typed, catalog, SAMPLED_TITLES);
    boolean whole = !typed.isEmpty() && sample.size() < SAMPLED_TITLES;
    if (whole && sample.isEmpty()) {
      return null;
    }
    return key -> anyHas(key, sample) || (!whole && !titles(key + " ", catalog, 1).isEmpty());
  }

  /** Whether some title has all the words of a key, or alternatives of them. */
  boolean anyHas(String key, ContextTables catalog) {
    if (!titles(key + " ", catalog, 1).isEmpty()) {
      return true;
    }
    if (!matcher.set(key + " ", Folding.WITH_ACCENTS) || !matcher.prepare(MatchStage.ALTERNATIVE)) {
      return false;
    }

    merger.open(MatchStage.ALTERNATIVE, ContextTables.NONE, catalog);
    int left = budget;
    for (CursorMerger.MergeHead head; left-- > 0 && (head = merger.next()) != null; ) {
      TopKCursor cursor = head.cursor;
      cursor.read(title, 0, 0);
      if (matcher.matchTokens(
              MatchStage.ALTERNATIVE, cursor.table(), cursor.entry(), title, 0, cursor.keyEnd())
          != null) {
        return true;
      }
    }
    return false;
  }

  private boolean anyHas(String key, List<String> sample) {
    for (String words : variants(key + " ")) {
      String last = words.substring(words.lastIndexOf(' ', words.length() - 2) + 1).strip();
      for (String candidate : sample) {
        if (candidate.contains(last) && prepare(words)) {
          byte[] bytes = Utf8.bytes(candidate);
          if (matches(bytes, bytes.length)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  /** The keys of the first titles that match folded text. */
  private List<String> titles(String typed, ContextTables catalog, int limit) {
    List<String> keys = new ArrayList<>();
    for (String words : variants(typed)) {
      if (keys.size() < limit && prepare(words)) {
        merger.open(MatchStage.WORD, ContextTables.NONE, catalog);
        int left = budget;
        for (CursorMerger.MergeHead head;
            keys.size() < limit && left-- > 0 && (head = merger.next()) != null; ) {
          head.cursor.read(title, 0, 0);
          if (matches(title, head.cursor.keyEnd())) {
            keys.add(Utf8.string(title, 0, head.cursor.keyEnd()));
          }
        }
      }
    }
    return keys;
  }

  /** The words are folded already, and folding them again must not take their accents. */
  private boolean prepare(String words) {
    return matcher.set(words, Folding.WITH_ACCENTS) && matcher.prepare(MatchStage.WORD);
  }

  private boolean matches(byte[] key, int length) {
    return matcher.match(MatchStage.WORD, key, 0, length) != InputMatcher.NO_MATCH;
  }

  /** The best items for typed text, whose last word may be unfinished. The context's come first. */
  List<ItemMatch> find(SuggestIndex index, LookupRequest request, ContextLayers[] lists) {
    List<ItemMatch> found = new ArrayList<>();
    input.reset(request);
    if (!matcher.set(request.typed(), index.folding)) {
      return found;
    }
    matcher.setLanguages(index.languages);
    List<MatchStage> stages =
        matcher.length() == 0
            ? List.of(MatchStage.PREFIX)
            : List.of(MatchStage.WORD, MatchStage.ALTERNATIVE, MatchStage.READING);
    addBest(index, stages, lists, request.items(), found);
    String corrected = found.isEmpty() ? input.correctedKey(index) : null;
    if (corrected != null && matcher.set(corrected, Folding.WITH_ACCENTS)) {
      addBest(index, stages, lists, request.items(), found);
    }
    return found;
  }

  private void addBest(
      SuggestIndex index,
      List<MatchStage> stages,
      ContextLayers[] lists,
      int room,
      List<ItemMatch> found) {
    for (MatchStage stage : stages) {
      for (int list = 0;
          list < lists.length && found.size() < room && matcher.prepare(stage);
          list++) {
        for (ItemMatch match : best(index, stage, lists[list], room)) {
          if (found.size() < room && found.stream().noneMatch(match::isSameItemAs)) {
            found.add(match);
          }
        }
      }
    }
  }

  /** A title weighs as much as its best item, so the best items are among the best titles. */
  private List<ItemMatch> best(SuggestIndex index, MatchStage stage, ContextLayers list, int room) {
    List<ItemMatch> matches = new ArrayList<>();
    titles.reset(room, index.folding, NearDuplicatePolicy.KEEP);
    reader.open(stage, list.ofItems());
    while (!titles.isFull() && reader.next(index)) {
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
