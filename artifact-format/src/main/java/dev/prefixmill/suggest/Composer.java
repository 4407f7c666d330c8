package dev.prefixmill.suggest;

import dev.prefixmill.shard.dictionary.Dictionary;
import dev.prefixmill.shard.dictionary.TextMap;
import dev.prefixmill.shard.search.InputMatcher;
import dev.prefixmill.shard.search.MatchStage;
import dev.prefixmill.suggest.Completer.Above;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.spelling.Capitals;
import java.util.ArrayList;
import java.util.List;

/**
 * Puts suggestions together from the head, which is the finished words as they were typed or
 * corrected, and what a {@link Completer} chooses. It spells them, and applies the guards. An
 * instance must be used by one thread only.
 */
final class Composer {
  /** The {@link Candidate#slip} of a text with a corrected head. All of a list's have the same. */
  private static final double CORRECTED = 0.5;

  private final ItemFinder items;
  private final LookupResult listed;
  private final PhraseModel phrases = new PhraseModel();
  private final Completer ranked;
  private final Completer formatTwo;
  private final PhraseAlternatives alternatives = new PhraseAlternatives();

  private boolean corrected;
  private String key = "";

  /** Whether the text ends in a script without spaces. */
  private boolean inRun;

  /** Where the word that is being typed starts in {@link #key}. */
  private int lastWord;

  Composer(ItemFinder items, LookupResult listed) {
    this.listed = listed;
    this.items = items;
    ranked = new RankedCompleter(phrases, items);
    formatTwo = new FormatTwoCompleter(phrases, items);
  }

  /** The composed texts that the list does not have yet, best first. */
  List<Candidate> compose(
      SuggestIndex index, CorrectedInput input, ContextLayers[] lists, MatchStage stage) {
    ContextLayers global = lists[lists.length - 1];
    // Before anything is typed, phrases only stand in for a log that is still to come.
    if (input.typed().length() == 0 && index.hasQueries) {
      return List.of();
    }
    // The phrases are spelled rightly, so a text that starts one needs no correction.
    InputMatcher correction =
        stage == MatchStage.PHRASE || phrases.startsPhrase(input.typed(), global)
            ? null
            : input.ifSure(index);
    InputMatcher typed = correction == null ? input.typed() : correction;
    corrected = correction != null;
    Above above =
        stage.isFallback()
            ? Above.NOTHING
            : stage == MatchStage.PHRASE ? Above.PREFIX_MATCHES : Above.OTHER_MATCHES;
    Completer completer = index.evidence == null ? formatTwo : ranked;
    List<Completion> rows =
        completer.choose(new Completer.Task(index, lists, typed, corrected, above));
    key = typed.keyText();
    listed.noteConsidered(key, completer.considered());
    if (completer.considered().isEmpty() && above == Above.NOTHING && input.wantsAlternatives()) {
      return fromAlternatives(index, input, global);
    }
    inRun = PhraseModel.endsInRun(typed);
    lastWord = key.lastIndexOf(' ') + 1;
    return rows.isEmpty() ? List.of() : write(index, input.text(), typed.length(), rows);
  }

  private List<Candidate> fromAlternatives(
      SuggestIndex index, CorrectedInput input, ContextLayers list) {
    String typed = input.typed().keyText();
    String headKey = typed.substring(0, typed.lastIndexOf(' ') + 1);
    String head = ComposedText.headAsTyped(input.text(), headKey, index.folding);
    return alternatives.compose(index, typed, head, list).stream()
        .filter(
            each ->
                SurfaceForm.fits(each.text(), each.key())
                    && index.guard.allows(each.text(), each.key())
                    && (headKey.isEmpty() || index.guard.mayWrite(each.key(), headKey.length()))
                    && (!index.requiresItem || items.anyHas(each.key(), list.items())))
        .map(each -> each.withText(capitalize(index, each.text(), each.key())))
        .toList();
  }

  /** Spells the rows, and leaves out those that add nothing or that the guards refuse. */
  private List<Candidate> write(
      SuggestIndex index, String typed, int keyBytes, List<Completion> rows) {
    List<Candidate> found = new ArrayList<>(rows.size());
    String head = null;
    for (int i = 0; i < rows.size() && found.size() < Completer.MAX_ROWS; i++) {
      Completion row = rows.get(i);
      String composed = key + row.suffix;
      if (!isWanted(index.guard, composed, row)) {
        continue;
      }
      if (head == null) {
        String headKey = key.substring(0, lastWord);
        head =
            corrected
                ? Capitals.spell(headKey, forms(index)::get)
                : ComposedText.headAsTyped(typed, headKey, index.folding);
        if (lastWord > 0 && !index.guard.allows(head.strip(), headKey.strip())) {
          return List.of();
        }
        head = capitalize(index, head, headKey);
      }
      String text = spell(index, typed, head, row);
      if (SurfaceForm.fits(text, composed)
          && (row.isPhrase || index.guard.allows(text, composed))) {
        found.add(
            Candidate.composed(composed, text, row.weight, keyBytes, corrected ? CORRECTED : 1));
      }
    }
    return found;
  }

  private boolean isWanted(CompositionGuard guard, String composed, Completion row) {
    return ((row.suffix.isEmpty() && !corrected) || !listed.covers(composed))
        && guard.allowsPhrase(composed)
        && (row.isPhrase || guard.mayWrite(composed, lastWord));
  }

  private String spell(SuggestIndex index, String typed, String head, Completion row) {
    if (inRun) {
      String run = ComposedText.ofRun(corrected ? key : typed, key, row, index.folding);
      return capitalize(index, run, key + row.suffix);
    }
    String rest = key.substring(lastWord) + row.suffix;
    return head
        + (row.tailBytes < 0
            ? Capitals.spell(rest, forms(index)::get)
            : capitalize(index, ComposedText.afterHead(rest, row), rest));
  }

  private static String capitalize(SuggestIndex index, String text, String key) {
    return forms(index).isEmpty() ? text : Capitals.apply(text, key, forms(index)::get);
  }

  private static TextMap forms(SuggestIndex index) {
    return index.dictionary == null
        ? TextMap.EMPTY
        : index.dictionary.table(Dictionary.Table.FORMS);
  }
}
