package dev.prefixmill.suggest.compose;

import dev.prefixmill.store.Supplement;
import dev.prefixmill.suggest.rank.Features;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.Plurals;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.spelling.Tokens;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** The rest of the word that is being typed, and perhaps some words after it. */
public final class Completion {
  /** How well the added words are known to go with the finished ones, best first. */
  enum Link {
    /** There is no finished word, or the added ones occur with each that is. */
    FULL,
    /** Each added word occurs with some finished word, or a title has them all somewhere. */
    PARTIAL,
    NONE
  }

  public static final Comparator<Completion> HEAVIEST_FIRST =
      (a, b) ->
          a.weight != b.weight
              ? Double.compare(b.weight, a.weight)
              : Utf8.ORDER.compare(a.suffix, b.suffix);

  /** What follows the folded typed text. It is empty for that text itself. */
  public final String suffix;

  /** The surface form of the phrase that it was first found in, or null if that is its key. */
  @Nullable String phrase;

  /** How many bytes at the end of the typed text that phrase starts with; -1 without a phrase. */
  public int tailBytes = -1;

  /** Whether that phrase includes the word before, or else starts where the typed text does. */
  public boolean followsHead;

  /** Whether that phrase includes all the typed text, and so the whole has passed the floor. */
  public boolean isPhrase;

  /** Its share of the phrases that go on from the last one, two and three typed words. */
  final double[] shares = new double[Supplement.MAX_PHRASE_WORDS];

  /** Its probability by the phrases alone, until a {@link Completer} has weighed it. */
  public double weight;

  @Nullable Features features;
  Link link = Link.NONE;

  /** Whether it guesses a last word on which no name or query ends. */
  boolean isCutOff;

  /** Whether it ends so that no likelihood could excuse it. */
  boolean dangles;

  /** Whether its last word is the head noun of some title that has all its words. */
  boolean namesProduct;

  /** Whether it only finishes a word that is well begun, and some title has all its words. */
  boolean finishesTitleWord;

  /** Its weight among the kinds of product, if the whole text is one. */
  double kindWeight;

  Completion(String suffix) {
    this.suffix = suffix;
  }

  /** Whether some phrase of it has a word before so many of the last finished ones. */
  boolean reachesOver(int words) {
    return words == 0 ? followsHead : words == 1 && shares[2] > 0;
  }

  /** Whether it finishes or adds a word that some folded text has already. */
  public boolean repeats(String typed, boolean inRun) {
    if (inRun || suffix.isEmpty()) {
      return suffix.length() > 1 && typed.contains(suffix);
    }
    int lastWord = typed.lastIndexOf(' ') + 1;
    if (!hasTwinStarts(typed + suffix, lastWord)) {
      return false;
    }
    String[] words = Tokens.split(typed + suffix);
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

  /** Whether a word from an offset on has the first letter of an earlier one. Few texts do. */
  private static boolean hasTwinStarts(String text, int from) {
    long letters = 0;
    for (int at = 0; at < text.length(); at++) {
      if (at == 0 || text.charAt(at - 1) == ' ') {
        long letter = 1L << text.charAt(at);
        if (at >= from && (letters & letter) != 0) {
          return true;
        }
        letters |= letter;
      }
    }
    return false;
  }

  private static boolean isSameWord(String a, String b) {
    return a.regionMatches(0, b, 0, 1) && Plurals.areAlike(a, b);
  }
}
