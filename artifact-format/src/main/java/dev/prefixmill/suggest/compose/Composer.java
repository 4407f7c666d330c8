package dev.prefixmill.suggest.compose;

import dev.prefixmill.shard.dictionary.Dictionary;
import dev.prefixmill.shard.dictionary.TextMap;
import dev.prefixmill.shard.words.TitleWords;
import dev.prefixmill.shard.words.WordEvidence;
import dev.prefixmill.suggest.index.ContextLayers;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.suggest.query.TypedAccents;
import dev.prefixmill.suggest.query.TypedText;
import dev.prefixmill.suggest.rank.Above;
import dev.prefixmill.suggest.rank.Candidate;
import dev.prefixmill.suggest.rank.Collector;
import dev.prefixmill.suggest.rank.Features;
import dev.prefixmill.suggest.source.ItemFinder;
import dev.prefixmill.suggest.spelling.Corrector;
import dev.prefixmill.suggest.spelling.Respelling;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.spelling.Capitals;
import dev.prefixmill.text.spelling.Tokens;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Puts suggestions together from the head, which is the finished words as they were typed or
 * corrected, and what a {@link Completer} chooses. It spells them, and applies the guards. An
 * instance must be used by one thread only.
 */
public final class Composer {
  private final Collector collector;
  private final Corrector corrector;
  private final ItemFinder items;
  private final PhraseModel phrases = new PhraseModel();
  private final Completer ranked;
  private final TypedText correctedText = new TypedText();
  private final PhraseAlternatives alternatives = new PhraseAlternatives();
  private @Nullable Completer older;
  private List<Completion> considered = List.of();
  private Above above = Above.NOTHING;

  /** Of the slips that the head has been corrected for, or 1. */
  private double chance;

  private String key = "";

  /** Whether the text ends in a script without spaces. */
  private boolean inRun;

  /** Where the word that is being typed starts in {@link #key}. */
  private int lastWord;

  public Composer(Collector collector, Corrector corrector, ItemFinder items) {
    this.collector = collector;
    this.corrector = corrector;
    this.items = items;
    ranked = new RankedCompleter(phrases, items);
  }

  /** Offers the composed texts that the list does not have yet, best first. */
  public void offer(
      SuggestIndex index, LookupRequest request, TypedText typed, ContextLayers[] lists) {
    considered = List.of();
    // Before anything is typed, phrases only stand in for a log that is still to come.
    if (typed.length() == 0 && index.hasQueries) {
      return;
    }
    for (Above possible : collector.possiblyAbove()) {
      above = possible;
      boolean composed = compose(index, typed, lists);
      if (above == Above.NOTHING && request.kinds().contains(MatchKind.WORD)) {
        int last = typed.keyText().lastIndexOf(' ') + 1;
        if (last > 0 && index.evidence != null && typed.hasDigit()) {
          offerAlternatives(index, typed, 0, lists[lists.length - 1]);
        }
        if (!composed && considered.isEmpty()) {
          offerAlternatives(index, typed, last, lists[lists.length - 1]);
        }
      }
    }
  }

  /** The key of each text that the model weighed last, whether or not it was offered. */
  public Map<String, Features> considered() {
    Map<String, Features> all = new LinkedHashMap<>();
    for (Completion each : considered) {
      if (each.features != null) {
        all.put(key + each.suffix, each.features);
      }
    }
    return all;
  }

  /** Returns whether there were any completions. */
  private boolean compose(SuggestIndex index, TypedText typed, ContextLayers[] lists) {
    // Prefix matches and phrases are spelled rightly, so a text that starts one needs no
    // correction.
    Respelling sure =
        above == Above.PREFIX_MATCHES || phrases.startsPhrase(typed, lists[lists.length - 1])
            ? null
            : corrector.sure();
    chance = sure != null && correctedText.setFolded(sure.text()) ? sure.chance() : 1;
    TypedText text = isCorrected() ? correctedText : typed;
    Completer completer = index.evidence != null ? ranked : older();
    List<Completion> rows =
        completer.choose(new Completer.Task(index, lists, text, isCorrected(), above));
    considered = completer.considered();
    key = text.keyText();
    inRun = PhraseModel.endsInRun(text);
    lastWord = key.lastIndexOf(' ') + 1;
    write(index, typed, text.length(), rows);
    return !rows.isEmpty();
  }

  private Completer older() {
    if (older == null) {
      older = OlderCompleter.FOUND.create(phrases, items);
    }
    return older;
  }

  private boolean isCorrected() {
    return chance < 1;
  }

  /** Offers the phrases that are another form of the typed text from an offset on. */
  private void offerAlternatives(
      SuggestIndex index, TypedText input, int from, ContextLayers list) {
    String typed = input.keyText();
    String headKey = typed.substring(0, from);
    List<PhraseAlternatives.Word> found =
        alternatives.find(index, typed.substring(headKey.length()), list);
    int offset = Utf8.length(headKey);
    for (int i = 0; i < found.size() && !collector.isFull(); i++) {
      String composed = headKey + found.get(i).key();
      String text =
          ComposedText.headAsTyped(input.text(), headKey, index.folding) + found.get(i).text();
      if (SurfaceForm.fits(text, composed)
          && !dangles(index, composed)
          && !index.rules.blocksTwinOf(composed)
          && index.guard.allows(text, composed)
          && (headKey.isEmpty() || index.guard.mayWrite(composed, headKey.length()))
          && (!index.requiresItem || items.anyHas(composed + ' ', list.ofItems()))) {
        List<Integer> ranges = new ArrayList<>(offset == 0 ? List.of() : List.of(0, offset - 1));
        found.get(i).ranges().forEach(bound -> ranges.add(offset + bound));
        collector.offer(
            Candidate.composed(
                composed, capitalize(index, text, composed), 0.5 / (i + 1), 1, above, 0, ranges));
      }
    }
  }

  private static boolean dangles(SuggestIndex index, String key) {
    WordEvidence words = index.evidence;
    if (words == null || words.titles() == null) {
      return false;
    }
    String[] tokens = Tokens.split(key);
    String last = tokens[tokens.length - 1];
    int id = words.ids().of(last);
    return words.ending(id) == TitleWords.Ending.DANGLES
        || (words.endings(id) == 0
            && tokens.length > 1
            && TypedWords.endsInDigit(tokens[tokens.length - 2])
            && index.formRules.unit(last) != null);
  }

  /** Spells the rows, and leaves out those that add nothing or that the guards refuse. */
  private void write(SuggestIndex index, TypedText input, int keyBytes, List<Completion> rows) {
    String typed = input.text();
    String head = null;
    TypedAccents accents = isCorrected() ? null : input.accents();
    for (int i = 0; i < rows.size() && !collector.isFull(); i++) {
      Completion row = rows.get(i);
      String composed = key + row.suffix;
      if (!isWanted(index, composed, row)) {
        continue;
      }
      if (head == null) {
        String headKey = key.substring(0, lastWord);
        head =
            isCorrected()
                ? Capitals.spell(headKey, forms(index)::get)
                : ComposedText.headAsTyped(typed, headKey, index.folding);
        if (lastWord > 0 && !index.guard.allows(head.strip(), headKey.strip())) {
          return;
        }
        head = capitalize(index, head, headKey);
      }
      String text = spell(index, typed, head, row);
      if (accents != null && accents.conflictWith(text)) {
        // The phrase is another word than the one that was typed.
        if (!row.suffix.isEmpty()) {
          continue;
        }
        text = SurfaceForm.clean(typed);
      }
      if (SurfaceForm.fits(text, composed)
          && (row.isPhrase || index.guard.allows(text, composed))) {
        collector.offer(
            Candidate.composed(composed, text, row.weight, chance, above, keyBytes, List.of()));
      }
    }
  }

  private boolean isWanted(SuggestIndex index, String composed, Completion row) {
    return ((row.suffix.isEmpty() && !isCorrected()) || !collector.rows.covers(composed))
        && index.guard.allowsPhrase(composed)
        && !index.rules.blocksTwinOf(composed)
        && (row.isPhrase || index.guard.mayWrite(composed, lastWord));
  }

  private String spell(SuggestIndex index, String typed, String head, Completion row) {
    if (inRun) {
      String run = ComposedText.ofRun(isCorrected() ? key : typed, key, row, index.folding);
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
