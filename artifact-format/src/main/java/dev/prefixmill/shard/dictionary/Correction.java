package dev.prefixmill.shard.dictionary;

import dev.prefixmill.text.Folding;
import dev.prefixmill.text.WordTokenizer;
import dev.prefixmill.text.spelling.Corrections;
import dev.prefixmill.text.spelling.KeyboardLayouts;
import dev.prefixmill.text.spelling.Slips;
import dev.prefixmill.text.spelling.Tokens;
import org.jspecify.annotations.Nullable;

/**
 * Typed text with its words corrected. A word that the job has learned to be a misspelling gets its
 * correction, and an unknown word gets its likeliest neighbour in the vocabulary. The cost does not
 * depend on the number of queries.
 *
 * @param key folded, with a trailing space if one was typed
 * @param sureKey the same with only the corrections that are likelier than an unknown word being
 *     meant, even with no query to confirm them
 */
public record Correction(String key, String sureKey) {
  private static final int MIN_LETTERS = 3;
  private static final int MAX_GUESSED_WORDS = 3;

  /**
   * How much rarer than one use an unknown word is, as a cost, by its length from three letters on.
   * Few long strings are words.
   */
  private static final double[] UNKNOWN_WORD_COST = {-1.5, 0, 1, 1.7, 2.2};

  /** The best reading of one word so far. */
  private static final class Reading {
    String words = "";
    double cost = Vocabulary.UNKNOWN;

    void offer(String other, double otherCost) {
      if (otherCost < cost) {
        words = other;
        cost = otherCost;
      }
    }
  }

  /**
   * Returns null if there is nothing to correct. The last word is left alone while it can still
   * become a known one.
   *
   * @param typed folded
   * @param text the same before folding
   */
  public static @Nullable Correction of(String typed, String text, Dictionary dictionary) {
    String twin = dictionary.table(Dictionary.Table.QUERIES).get(typed);
    if (twin != null && !twin.isEmpty() && !twin.startsWith(typed)) {
      return new Correction(twin, typed);
    }
    String retyped = inOtherLayout(typed, text, dictionary.vocabulary());
    if (retyped != null) {
      return new Correction(retyped, retyped);
    }
    int lastWord = typed.lastIndexOf(' ') + 1;
    boolean unfinished =
        dictionary.vocabulary().costOfStart(typed.substring(lastWord)) < Vocabulary.UNKNOWN;
    int end = unfinished ? Math.max(0, lastWord - 1) : typed.length();
    String learned =
        Corrections.apply(
            typed.substring(0, end), dictionary.table(Dictionary.Table.CORRECTIONS)::get);
    String[] tokens = Tokens.split(learned);
    String[] sure = tokens.clone();
    for (int i = 0, guessed = 0; i < tokens.length && guessed < MAX_GUESSED_WORDS; i++) {
      String word = Tokens.word(tokens[i]);
      if (word.length() >= MIN_LETTERS
          && Tokens.isLearnable(word)
          && dictionary.vocabulary().cost(word) == Vocabulary.UNKNOWN) {
        guessed++;
        Reading best = likeliest(word, dictionary.vocabulary());
        if (!best.words.isEmpty()) {
          tokens[i] = Tokens.withWord(tokens[i], best.words);
          sure[i] = isSure(word, best, dictionary.vocabulary()) ? tokens[i] : sure[i];
        }
      }
    }
    String key = String.join(" ", tokens) + typed.substring(end);
    return key.equals(typed)
        ? null
        : new Correction(key, String.join(" ", sure) + typed.substring(end));
  }

  /** The text that the same keys make in another layout, if only that one has known words. */
  private static @Nullable String inOtherLayout(String typed, String text, Vocabulary vocabulary) {
    if (typed.length() < MIN_LETTERS) {
      return null;
    }
    for (String retyped :
        KeyboardLayouts.retype(
            text,
            typed,
            letter ->
                vocabulary.costOfStart(Folding.WITHOUT_ACCENTS.key(letter)) < Vocabulary.UNKNOWN)) {
      String key = Folding.WITHOUT_ACCENTS.key(retyped) + (typed.endsWith(" ") ? " " : "");
      if (isKnown(key, vocabulary) && !isKnown(typed, vocabulary)) {
        return key;
      }
    }
    return null;
  }

  private static boolean isKnown(String key, Vocabulary vocabulary) {
    String[] words = Tokens.words(key);
    for (int i = 0; i < words.length; i++) {
      if ((i == words.length - 1 ? vocabulary.costOfStart(words[i]) : vocabulary.cost(words[i]))
          == Vocabulary.UNKNOWN) {
        return false;
      }
    }
    return true;
  }

  private static Reading likeliest(String word, Vocabulary vocabulary) {
    Reading best = new Reading();
    if (!Tokens.isAlphabetic(word)) {
      return best;
    }
    vocabulary.forEachNeighbour(
        word,
        other -> {
          if (other.chars().noneMatch(WordTokenizer::isDigit)) {
            best.offer(other, vocabulary.cost(other) + Slips.cost(word, other));
          }
        });
    for (int at = 2; at < word.length() - 1; at++) {
      String first = word.substring(0, at);
      String second = word.substring(at);
      double cost = vocabulary.cost(first);
      if (cost < best.cost) {
        best.offer(first + ' ' + second, cost + vocabulary.cost(second) + Slips.SPACING);
      }
    }
    return best;
  }

  /** Many real words are two others joined, or another with a different ending. */
  private static boolean isSure(String word, Reading reading, Vocabulary vocabulary) {
    int length = Math.min(word.length() - MIN_LETTERS, UNKNOWN_WORD_COST.length - 1);
    return reading.cost <= vocabulary.costOfOneUse() + UNKNOWN_WORD_COST[length]
        && reading.words.indexOf(' ') < 0
        && Slips.sharedStart(word, reading.words)
            < Math.max(word.length(), reading.words.length()) - 1;
  }
}
