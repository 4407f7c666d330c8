package dev.prefixmill.suggest;

import dev.prefixmill.shard.dictionary.Dictionary;
import dev.prefixmill.shard.dictionary.TextMap;
import dev.prefixmill.shard.search.InputMatcher;
import dev.prefixmill.shard.search.MatchStage;
import dev.prefixmill.suggest.PhraseModel.Completion;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.QueryVariants;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.spelling.Capitals;
import dev.prefixmill.text.spelling.Tokens;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Puts suggestions together from the head, which is the finished words as they were typed or
 * corrected, and the likeliest completions of a {@link PhraseModel}. An instance must be used by
 * one thread only.
 */
final class Composer {
  private record Row(String key, Completion completion, double weight) {}

  private static final int MAX_ROWS = 10;

  /** The most rows that complete the last word with nothing to show that it suits the head. */
  private static final int MAX_WEAK_ROWS = 5;

  /** The same after a single letter, which says next to nothing. */
  private static final int MAX_WEAK_ROWS_AT_FIRST = 3;

  private static final double LEAST_PROBABILITY = 0.02;

  /** The {@link Candidate#slip} of a text with a corrected head. All of a list's have the same. */
  private static final double CORRECTED = 0.5;

  /** Looking for an item costs as much as a lookup, so it is done for this many texts at most. */
  private static final int MAX_TRIED = 14;

  private static final Comparator<Completion> LIKELIEST_FIRST =
      (a, b) ->
          a.probability != b.probability
              ? Double.compare(b.probability, a.probability)
              : Utf8.ORDER.compare(a.suffix, b.suffix);

  private final ItemFinder items;
  private final LookupResult listed;
  private final PhraseModel model = new PhraseModel();
  private final PhraseAlternatives alternatives = new PhraseAlternatives();
  private List<Completion> completions = List.of();

  private boolean corrected;
  private String key = "";
  private int keyBytes;

  /** Whether the text ends in a script without spaces. */
  private boolean inRun;

  /** Where the word that is being typed starts in {@link #key}. */
  private int lastWord;

  Composer(ItemFinder items, LookupResult listed) {
    this.listed = listed;
    this.items = items;
  }

  /** The composed texts that the list does not have yet, best first. */
  List<Candidate> compose(
      SuggestIndex index, CorrectedInput input, ContextLayers[] lists, MatchStage stage) {
    boolean lastResort = stage.isFallback();
    complete(index, input, lists, stage);
    if (completions.isEmpty()) {
      return lastResort && input.wantsAlternatives()
          ? fromAlternatives(index, input, lists[lists.length - 1])
          : List.of();
    }
    completions.sort(LIKELIEST_FIRST);
    ContextTables catalog = lists[lists.length - 1].items();
    List<Row> rows =
        select(index, lastResort, index.hasItems ? items.forCompletionsOf(key, catalog) : null);
    rows.removeIf(row -> listed.covers(row.key));
    return rows.isEmpty() ? List.of() : write(index, input.text(), rows);
  }

  private List<Candidate> fromAlternatives(
      SuggestIndex index, CorrectedInput input, ContextLayers list) {
    String typed = input.typed().keyText();
    String head =
        ComposedText.headAsTyped(
            input.text(), typed.substring(0, typed.lastIndexOf(' ') + 1), index.folding);
    return alternatives.compose(index, typed, head, list).stream()
        .filter(
            each ->
                SurfaceForm.fits(each.text(), each.key())
                    && index.guard.allows(each.text(), each.key())
                    && (!index.requiresItem || items.anyHas(each.key(), list.items())))
        .map(each -> each.withText(capitalize(index, each.text(), each.key())))
        .toList();
  }

  private void complete(
      SuggestIndex index, CorrectedInput input, ContextLayers[] lists, MatchStage stage) {
    // The phrases are spelled rightly, so a text that starts one needs no correction.
    InputMatcher correction =
        stage == MatchStage.PHRASE || model.startsPhrase(input.typed(), lists[lists.length - 1])
            ? null
            : input.ifSure(index);
    InputMatcher typed = correction == null ? input.typed() : correction;
    corrected = correction != null;
    // Before anything is typed, phrases only stand in for a log that is still to come.
    completions =
        typed.length() == 0 && index.hasQueries
            ? List.of()
            : model.complete(
                typed, lists, LEAST_PROBABILITY, stage.isFallback() || index.hasItems, corrected);
    if (!completions.isEmpty()) {
      key = typed.keyText();
      keyBytes = typed.length();
      inRun = PhraseModel.endsInRun(typed);
      lastWord = key.lastIndexOf(' ') + 1;
    }
  }

  /** The test is null if no item can have the words of any completion. */
  private List<Row> select(
      SuggestIndex index, boolean lastResort, @Nullable Predicate<String> inItem) {
    int maxWeakRows = lastResort ? maxWeakRows() : 0;
    List<Row> rows = new ArrayList<>();
    int withItem = 0;
    int weakRows = 0;
    for (int i = 0;
        i < Math.min(MAX_TRIED, completions.size())
            && (inItem == null ? rows.size() : withItem) < MAX_ROWS;
        i++) {
      Completion completion = completions.get(i);
      String composed = key + completion.suffix;
      boolean hasItem = inItem != null && inItem.test(composed);
      boolean weak = !hasItem && !completion.followsHead;
      if ((!hasItem && (index.requiresItem || completion.probability < LEAST_PROBABILITY))
          || (weak && weakRows == maxWeakRows)
          || (inRun
              ? completion.suffix.length() > 1 && key.contains(completion.suffix)
              : repeatsItself(composed))
          || !index.guard.allowsPhrase(composed)) {
        continue;
      }
      // The weight carries the order to a router, so it has to say that an item was found.
      rows.add(
          hasItem ? withItem++ : rows.size(),
          new Row(composed, completion, completion.probability + (hasItem ? 1 : 0)));
      weakRows += weak ? 1 : 0;
    }
    return rows.subList(0, Math.min(MAX_ROWS, rows.size()));
  }

  private int maxWeakRows() {
    return key.codePointCount(lastWord, key.length()) > 1 ? MAX_WEAK_ROWS : MAX_WEAK_ROWS_AT_FIRST;
  }

  /** Spells the rows, and leaves out those that the guards refuse. */
  private List<Candidate> write(SuggestIndex index, String typed, List<Row> rows) {
    String headKey = key.substring(0, lastWord);
    String head =
        corrected
            ? Capitals.spell(headKey, forms(index)::get)
            : ComposedText.headAsTyped(typed, headKey, index.folding);
    if (lastWord > 0 && !index.guard.allows(head.strip(), headKey.strip())) {
      return List.of();
    }
    head = capitalize(index, head, headKey);
    List<Candidate> found = new ArrayList<>(rows.size());
    for (Row row : rows) {
      String rest = row.key.substring(lastWord);
      String text =
          inRun
              ? capitalize(
                  index,
                  ComposedText.ofRun(corrected ? key : typed, key, row.completion, index.folding),
                  row.key)
              : head + capitalize(index, ComposedText.afterHead(rest, row.completion), rest);
      if (SurfaceForm.fits(text, row.key)
          && (row.completion.isPhrase || index.guard.allows(text, row.key))) {
        found.add(
            new Candidate(
                row.key,
                text,
                row.weight,
                MatchKind.PHRASE,
                keyBytes,
                false,
                false,
                false,
                false,
                corrected ? CORRECTED : 1,
                List.of()));
      }
    }
    return found;
  }

  private static String capitalize(SuggestIndex index, String text, String key) {
    return forms(index).isEmpty() ? text : Capitals.apply(text, key, forms(index)::get);
  }

  /** Whether a word that was completed or added is in the text already. */
  private boolean repeatsItself(String composed) {
    if (composed.indexOf(' ') < 0) {
      return false;
    }
    String[] words = Tokens.split(composed);
    for (int added = 0, at = 0; added < words.length; at += words[added++].length() + 1) {
      for (int earlier = 0; at >= lastWord && earlier < added; earlier++) {
        if (isSameWord(words[earlier], words[added])
            && (earlier == added - 1 || !FunctionWords.contains(words[added]))) {
          return true;
        }
      }
    }
    return false;
  }

  private static boolean isSameWord(String a, String b) {
    return a.regionMatches(0, b, 0, 1) && QueryVariants.equalIgnoringPlural(a, b);
  }

  private static TextMap forms(SuggestIndex index) {
    return index.dictionary == null
        ? TextMap.EMPTY
        : index.dictionary.table(Dictionary.Table.FORMS);
  }
}
