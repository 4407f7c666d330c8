package dev.prefixmill.suggest;

import dev.prefixmill.store.Supplement;
import dev.prefixmill.suggest.rank.Features;
import dev.prefixmill.text.Utf8;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** The rest of the word that is being typed, and perhaps some words after it. */
final class Completion {
  static final Comparator<Completion> HEAVIEST_FIRST =
      (a, b) ->
          a.weight != b.weight
              ? Double.compare(b.weight, a.weight)
              : Utf8.ORDER.compare(a.suffix, b.suffix);

  /** What follows the folded typed text. It is empty for that text itself. */
  final String suffix;

  /** The surface form of the phrase that it was first found in, or null if that is its key. */
  @Nullable String phrase;

  /** How many bytes at the end of the typed text that phrase starts with; -1 without a phrase. */
  int tailBytes = -1;

  /** Whether that phrase includes the word before, or else starts where the typed text does. */
  boolean followsHead;

  /** Whether that phrase includes all the typed text, and so the whole has passed the floor. */
  boolean isPhrase;

  /** Its share of the phrases that go on from the last one, two and three typed words. */
  final double[] shares = new double[Supplement.MAX_PHRASE_WORDS];

  /** Its probability by the phrases alone, until a {@link Completer} has weighed it. */
  double weight;

  @Nullable Features features;

  Completion(String suffix) {
    this.suffix = suffix;
  }
}
