package dev.prefixmill.suggest;

import dev.prefixmill.shard.search.InputMatcher;
import dev.prefixmill.shard.search.MatchStage;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.Utf8;
import java.util.ArrayList;
import java.util.List;

/**
 * Composes texts from the words that the last typed one is an alternative or a reading of, as
 * "münchen" for "muench". It serves where no phrase starts with that word. An instance must be used
 * by one thread only.
 */
final class PhraseAlternatives {
  private static final int MAX_ROWS = 3;
  private static final int LEAST_LETTERS = 3;

  private final InputMatcher word = new InputMatcher();
  private final LookupResult phrases = new LookupResult(word);
  private final CandidateReader reader = new CandidateReader(word, phrases);

  /**
   * The texts, best first. They have yet to pass the guards.
   *
   * @param key the folded typed text
   * @param head its finished words, as they are to be shown
   */
  List<Candidate> compose(SuggestIndex index, String key, String head, ContextLayers list) {
    String headKey = key.substring(0, key.lastIndexOf(' ') + 1);
    String last = key.substring(headKey.length());
    if (last.length() < LEAST_LETTERS || !word.set(last, Folding.WITH_ACCENTS)) {

      return List.of();
    }
    word.setLanguages(index.languages);
    phrases.reset(MAX_ROWS, index.folding, index.nearDuplicates);
    for (MatchStage stage : List.of(MatchStage.ALTERNATIVE, MatchStage.READING)) {
      if (word.prepare(stage) && (stage == MatchStage.READING || !PhraseModel.endsInRun(word))) {
        reader.open(stage, list.ofPhrases());
        while (!phrases.isFull() && reader.next(index)) {
          phrases.offer();
        }
      }
    }
    List<Candidate> found = new ArrayList<>();
    int offset = Utf8.length(headKey);
    for (int i = 0; i < phrases.size(); i++) {
      List<Integer> ranges = new ArrayList<>(offset == 0 ? List.of() : List.of(0, offset - 1));
      phrases.slot(i).ranges.forEach(bound -> ranges.add(offset + bound));
      found.add(
          new Candidate(
              headKey + phrases.key(i),
              head + phrases.text(i),
              0.5 / (i + 1),
              MatchKind.PHRASE,
              0,
              false,
              false,
              false,
              false,
              1,
              ranges));
    }
    return found;
  }
}
