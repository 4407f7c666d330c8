package dev.prefixmill.suggest.compose;

import dev.prefixmill.shard.words.Term;
import dev.prefixmill.shard.words.WordQuery;
import dev.prefixmill.suggest.index.ContextLayers;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.TypedText;
import dev.prefixmill.suggest.rank.Collector;
import dev.prefixmill.suggest.rank.ResultSlot;
import dev.prefixmill.suggest.rank.Tier;
import dev.prefixmill.suggest.source.PrefixSource;
import dev.prefixmill.suggest.source.WordSource;
import dev.prefixmill.suggest.spelling.Respelling;
import dev.prefixmill.text.Utf8;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds the phrases that typed text is another form or a reading of, as "münchen" for "muench" and
 * "rocky iv" for "rocky 4". An instance must be used by one thread only.
 */
final class PhraseAlternatives {
  private static final int MAX_ROWS = 3;
  private static final int LEAST_LETTERS = 3;

  /** A phrase, and the ranges of its key that match. */
  record Word(String key, String text, List<Integer> ranges) {}

  private final TypedText word = new TypedText();
  private final Collector phrases = new Collector();
  private final PrefixSource prefixes = new PrefixSource(phrases);
  private final WordSource words = new WordSource(phrases);

  /** Takes folded text, and gives the best first. */
  List<Word> find(SuggestIndex index, String typed, ContextLayers list) {
    if (typed.length() < LEAST_LETTERS || !word.setFolded(typed) || word.words().count() == 0) {
      return List.of();
    }
    word.setRules(index.formRules);
    phrases.startList(MAX_ROWS, index.nearDuplicates);
    ContextLayers layers = list.ofPhrases();
    if (!PhraseModel.endsInRun(word) || index.formRules.variants().usualFormOf(typed) != null) {
      addStems(index, layers);
      words.open(Tier.WORD, index, layers, word);
      add(Tier.FORM, index, layers);
    }
    add(Tier.READING, index, layers);
    List<Word> found = new ArrayList<>();
    for (int i = 0; i < phrases.rows.size(); i++) {
      ResultSlot slot = phrases.rows.get(i);
      String text = Utf8.string(phrases.rows.bytes(), slot.textStart, slot.textEnd);
      // Several words have to start the phrase, or "1/2 in" would bring up "34-1/2in".
      if (word.words().count() == 1 || slot.ranges.indexOf(0) == 0) {
        found.add(new Word(phrases.rows.key(i), text, slot.ranges));
      }
    }
    return found;
  }

  /** A phrase that has no other form is in no index of words, so the trie has to find it. */
  private void addStems(SuggestIndex index, ContextLayers layers) {
    List<WordQuery.Word> all = word.query().words();
    if (all.size() == 1 && all.get(0).parts().size() == 1) {
      for (Term stem : all.get(0).parts().get(0)) {
        prefixes.open(index, layers, new Respelling(stem.text + ' ', 1, 0, Respelling.Reach.HEAD));
        if (!stem.text.equals(word.keyText()) && !phrases.isFull() && prefixes.next()) {
          phrases.rows.spare().setRanges(List.of(0, stem.bytes.length));
          phrases.offer();
        }
      }
    }
  }

  private void add(Tier tier, SuggestIndex index, ContextLayers layers) {
    words.open(tier, index, layers, word);
    while (!phrases.isFull() && words.next()) {
      phrases.offer();
    }
  }
}
