package dev.prefixmill.shard.dictionary;

import dev.prefixmill.text.Folding;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.WordTokenizer;
import dev.prefixmill.text.spelling.Corrections;
import dev.prefixmill.text.spelling.KeyboardLayouts;
import dev.prefixmill.text.spelling.OrdinaryWords;
import dev.prefixmill.text.spelling.Slips;
import dev.prefixmill.text.spelling.Tokens;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Typed text with its words corrected. A word that the job has learned to be a misspelling gets its
 * correction, and an unknown word gets its likeliest neighbour in the vocabulary. The cost does not
 * depend on the number of queries.
 *
 * @param key folded, with a trailing space if one was typed
 * @param sureKey the same with only the corrections that are likelier than an unknown word being
 *     meant, even with no query to confirm them
 * @param runnersUp for a corrected word of the key, the next likeliest
 */
public record Correction(String key, String sureKey, Map<String, List<String>> runnersUp) {
  private static final int MIN_LETTERS = 3;
  private static final int MAX_GUESSED_WORDS = 3;
  private static final int MAX_RUNNERS_UP = 4;

  /** In a word of about this length or less, another first letter often makes a real word. */
  private static final int LEAST_SURE_OF_FIRST = 6;

  /**
   * Two words are joined even if the whole is this much rarer than the rarer of them, as a cost.
   */
  private static final double JOINING = 1;

  /**
   * How much rarer than one use an unknown word is, as a cost, by its length from three letters on.
   * Few long strings are words.
   */
  private static final double[] UNKNOWN_WORD_COST = {-1.5, 0, 1, 1.7, 2.2};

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
      return new Correction(twin, typed, Map.of());
    }
    if (typed.indexOf(' ') < 0 && !Tokens.isLearnable(typed)) {
      return null;
    }
    Vocabulary vocabulary = dictionary.vocabulary();
    String retyped = inOtherLayout(typed, text, vocabulary);
    if (retyped != null) {
      return new Correction(retyped, retyped, Map.of());
    }

    int lastWord = typed.lastIndexOf(' ') + 1;
    boolean unfinished = vocabulary.costOfStart(typed.substring(lastWord)) < Vocabulary.UNKNOWN;
    int end = unfinished ? Math.max(0, lastWord - 1) : typed.length();
    String learned =
        Corrections.apply(
                typed.substring(0, end), dictionary.table(Dictionary.Table.CORRECTIONS)::get)
            + typed.substring(end);
    String joined = joined(learned, vocabulary);
    Correction guessed = guess(joined, unfinished, vocabulary);
    if (!joined.equals(learned)) {
      return new Correction(guessed.key, learned, guessed.runnersUp);
    }
    return guessed.key.equals(typed) ? null : guessed;
  }

  /** Respells the unknown words. */
  private static Correction guess(String key, boolean sparesLast, Vocabulary vocabulary) {
    String[] tokens = Tokens.split(key);
    String[] sure = tokens.clone();
    Map<String, List<String>> runnersUp = new HashMap<>();
    for (int i = 0, guessed = 0;
        i < tokens.length - (sparesLast ? 1 : 0) && guessed < MAX_GUESSED_WORDS;
        i++) {
      String word = Tokens.word(tokens[i]);
      if (word.length() >= MIN_LETTERS
          && Tokens.isLearnable(word)
          && Tokens.isAlphabetic(word)
          && vocabulary.cost(word) == Vocabulary.UNKNOWN) {
        // An ordinary word is taken for a slip only if a query has the result and another word.
        boolean ordinary = OrdinaryWords.contains(word);
        if (ordinary && !hasWordToConfirm(key, vocabulary)) {
          continue;
        }
        guessed++;
        // With no other word to confirm it, "rill" is the middle of "drill" and not a slip for it.
        boolean isShortAndAlone =
            key.stripTrailing().indexOf(' ') < 0 && word.length() < LEAST_SURE_OF_FIRST;
        List<Respelling> likely =
            Respelling.of(word, i == tokens.length - 1, vocabulary).stream()
                .filter(
                    each ->
                        !isShortAndAlone
                            || !(each.changesOnlyFirstOf(word)
                                || FunctionWords.contains(each.words())))
                .toList();
        if (!likely.isEmpty()) {
          Respelling best = likely.get(0);
          tokens[i] = Tokens.withWord(tokens[i], best.words());
          sure[i] = !ordinary && isSure(word, best, vocabulary) ? tokens[i] : sure[i];
          runnersUp.put(
              best.words(),
              likely.stream()
                  .skip(1)
                  .filter(each -> !each.isSplit())
                  .limit(MAX_RUNNERS_UP)
                  .map(Respelling::words)
                  .toList());
        }
      }
    }
    runnersUp.values().removeIf(List::isEmpty);
    return new Correction(String.join(" ", tokens), String.join(" ", sure), runnersUp);
  }

  /** The text that the same keys make in another layout, if only that one has known words. */
  private static @Nullable String inOtherLayout(String typed, String text, Vocabulary vocabulary) {
    if (typed.length() < MIN_LETTERS || hasKnownWord(typed, vocabulary)) {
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

  private static boolean hasKnownWord(String key, Vocabulary vocabulary) {
    String[] words = Tokens.split(key);
    for (int i = 0; i < words.length; i++) {
      if (words[i].length() >= MIN_LETTERS
          && !WordTokenizer.isDigit(words[i].charAt(0))
          && cost(words[i], i == words.length - 1, vocabulary) < Vocabulary.UNKNOWN) {
        return true;
      }
    }
    return false;
  }

  /** Whether some word is known, or is no ordinary word and so a slip itself. */
  private static boolean hasWordToConfirm(String key, Vocabulary vocabulary) {
    String[] words = Tokens.words(key);
    return IntStream.range(0, words.length)
        .anyMatch(
            i ->
                words[i].length() > 1
                    && !FunctionWords.contains(words[i])
                    && (cost(words[i], i == words.length - 1, vocabulary) < Vocabulary.UNKNOWN
                        || !OrdinaryWords.contains(words[i])));
  }

  private static boolean isKnown(String key, Vocabulary vocabulary) {
    String[] words = Tokens.words(key);
    for (int i = 0; i < words.length; i++) {
      if (cost(words[i], i == words.length - 1, vocabulary) == Vocabulary.UNKNOWN) {
        return false;
      }
    }
    return true;
  }

  /**
   * Joins each two words in a row, or the halves of a hyphenated one, that are known only or mainly
   * as one.
   */
  private static String joined(String key, Vocabulary vocabulary) {
    List<String> words = new ArrayList<>(List.of(Tokens.split(key)));
    for (int i = 0; i < words.size(); i++) {
      String word = words.get(i);
      if (word.indexOf('-') > 0
          && vocabulary.cost(word) == Vocabulary.UNKNOWN
          && isJoinable(word.replace("-", ""), vocabulary)) {
        words.set(i, word.replace("-", ""));
      } else if (i + 1 < words.size()
          && !word.isEmpty()
          && !words.get(i + 1).isEmpty()
          && isJoinable(word + words.get(i + 1), vocabulary)
          && vocabulary.cost(word + words.get(i + 1))
              < Math.max(
                      vocabulary.cost(word),
                      cost(words.get(i + 1), i + 2 == words.size(), vocabulary))
                  + (FunctionWords.contains(word) ? 0 : JOINING)) {
        words.set(i, word + words.remove(i + 1));
      }
    }
    return String.join(" ", words);
  }

  /** The last word may still be growing, so it costs what its commonest completion does. */
  private static double cost(String word, boolean isLast, Vocabulary vocabulary) {
    return isLast ? vocabulary.costOfStart(word) : vocabulary.cost(word);
  }

  private static boolean isJoinable(String word, Vocabulary vocabulary) {
    return vocabulary.cost(word) < Vocabulary.UNKNOWN && Tokens.isAlphabetic(word);
  }

  /** Many real words are two others joined, or another with a different ending. */
  private static boolean isSure(String word, Respelling best, Vocabulary vocabulary) {
    int length = Math.min(word.length() - MIN_LETTERS, UNKNOWN_WORD_COST.length - 1);
    return best.cost() <= vocabulary.costOfOneUse() + UNKNOWN_WORD_COST[length]
        && !best.isSplit()
        && vocabulary.cost(best.words()) < Vocabulary.UNKNOWN
        && (word.length() > LEAST_SURE_OF_FIRST || word.charAt(0) == best.words().charAt(0))
        && Slips.sharedStart(word, best.words())
            < Math.max(word.length(), best.words().length()) - 1;
  }
}
