package dev.prefixmill.legacy;

import dev.prefixmill.suggest.compose.Completer;
import dev.prefixmill.suggest.compose.Completion;
import dev.prefixmill.suggest.compose.PhraseModel;
import dev.prefixmill.suggest.compose.PhraseModel.Reach;
import dev.prefixmill.suggest.index.ContextLayers;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.TypedText;
import dev.prefixmill.suggest.rank.Above;
import dev.prefixmill.suggest.source.ItemFinder;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.spelling.Tokens;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Completes from a base of format 2, which has phrases but no counts of which words go together. A
 * row's weight is its probability by the phrases, plus one if some item has all its words.
 */
final class FormatTwoCompleter implements Completer {
  private static final double LEAST_PROBABILITY = 0.02;

  // A row that nothing links to the word before only finishes a word that is all but typed.
  private static final double LEAST_UNLINKED_PROBABILITY = 0.3;
  private static final int LEAST_UNLINKED_LETTERS = 3;

  /** Looking for an item costs as much as a lookup, so it is done for this many texts at most. */
  private static final int MAX_TRIED = 14;

  private final PhraseModel phrases;
  private final ItemFinder items;
  private List<Completion> found = List.of();

  FormatTwoCompleter(PhraseModel phrases, ItemFinder items) {
    this.phrases = phrases;
    this.items = items;
  }

  @Override
  public List<Completion> choose(Task task) {
    SuggestIndex index = task.index();
    boolean alone = task.above() == Above.NOTHING;
    found =
        phrases.complete(
            task.typed(),
            task.lists(),
            LEAST_PROBABILITY,
            alone || index.hasItems ? Reach.ALL : Reach.LINKED,
            task.corrected() ? PhraseModel.Typed.IF_LINKED : PhraseModel.Typed.NEVER);
    if (found.isEmpty()) {
      return found;
    }
    found.sort(Completion.HEAVIEST_FIRST);
    String key = task.typed().keyText();
    ContextLayers catalog = task.global().ofItems();
    boolean mayHaveItem = index.hasItems && (key.isEmpty() || items.anyHas(key, catalog));
    boolean isAllButTyped = key.length() - key.lastIndexOf(' ') > LEAST_UNLINKED_LETTERS;
    boolean mayGuess = alone && !phrases.endsInWholePhrase() && isAllButTyped;
    boolean inRun = PhraseModel.endsInRun(task.typed());
    List<Completion> rows = new ArrayList<>();
    for (Completion each : found.subList(0, Math.min(MAX_TRIED, found.size()))) {
      // A title that happens to have both is no reason to guess a word from a letter or two.
      boolean hasItem =
          mayHaveItem
              && (each.followsHead || isAllButTyped)
              && items.anyHas(key + each.suffix + ' ', catalog);
      boolean linked = each.isPhrase || (alone && isLinked(each, task.typed(), inRun));
      boolean likely =
          linked
              ? each.weight >= LEAST_PROBABILITY
              : mayGuess && each.weight >= LEAST_UNLINKED_PROBABILITY && !each.suffix.contains(" ");
      if ((hasItem || (likely && !index.requiresItem)) && !each.repeats(key, inRun)) {
        each.weight += hasItem ? 1 : 0;
        rows.add(each);
      }
    }
    rows.sort(Completion.HEAVIEST_FIRST);
    return rows.subList(0, Math.min(MAX_ROWS, rows.size()));
  }

  /** Whether its phrase has a finished word that says something, as "for" does not. */
  private static boolean isLinked(Completion row, TypedText typed, boolean inRun) {
    String[] tail =
        Tokens.split(Utf8.string(typed.key(), typed.length() - row.tailBytes, typed.length()));
    return row.followsHead
        && (inRun || !Arrays.stream(tail, 0, tail.length - 1).allMatch(FunctionWords::contains));
  }

  @Override
  public List<Completion> considered() {
    return found;
  }
}
