package dev.prefixmill.suggest.spelling;

import dev.prefixmill.shard.dictionary.Vocabulary;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.spelling.OrdinaryWords;
import dev.prefixmill.text.spelling.Slips;
import dev.prefixmill.text.spelling.Tokens;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a respelling is likelier than the typed text being meant. The words before the
 * slip are common to both. If the text is meant, the rest follows them by chance, so its weight is
 * estimated from how common its words are. An instance serves one typed text.
 */
final class NoisyChannel {
  /** How much rarer a word is after words that it has not been seen with, as a cost. */
  private static final double UNSEEN_CONTEXT = 1.5;

  /**
   * How much rarer than one use a short unknown word is, by length. A longer one is never meant.
   */
  private static final double[] UNKNOWN_WORD_COST = {0, 1, 1.5, 2, 4, 6};

  private final String typed;
  private final double[] wordCosts;
  private @Nullable List<String> contentWords;

  NoisyChannel(String typed, Vocabulary vocabulary) {
    this.typed = typed;
    String[] words = Tokens.words(typed.stripTrailing());
    wordCosts = new double[words.length];
    for (int i = 0; i < words.length; i++) {
      boolean unfinished = i == words.length - 1 && !typed.endsWith(" ");
      wordCosts[i] =
          unfinished || words[i].isEmpty()
              ? vocabulary.costOfStart(words[i])
              : vocabulary.cost(words[i]);
      if (wordCosts[i] == Vocabulary.UNKNOWN
          && words[i].length() < UNKNOWN_WORD_COST.length
          && Tokens.isLearnable(words[i])) {
        wordCosts[i] = vocabulary.costOfOneUse() + UNKNOWN_WORD_COST[words[i].length()];
      }
    }
  }

  static double chanceOf(double cost) {
    return StrictMath.exp(-Math.max(cost, Slips.SPACING));
  }

  /** Returns null if no query could be heavy enough to make up for slips of that cost. */
  @Nullable Respelling weigh(String meant, double cost, Respelling.Reach reach) {
    int slipAt = Slips.sharedStart(typed, meant);
    double before = 0;
    double after = 0;
    for (int word = 0, end = -1; word < wordCosts.length; word++) {
      end = word == wordCosts.length - 1 ? typed.length() : typed.indexOf(' ', end + 1);
      if (end < slipAt) {
        before += wordCosts[word];
      } else {
        after += wordCosts[word] + (word > 0 ? UNSEEN_CONTEXT : 0);
      }
    }
    if (cost == Double.POSITIVE_INFINITY
        || Math.max(cost, Slips.SPACING) > after
        || replacesOrdinaryWord(meant)) {
      return null;
    }
    double chance = chanceOf(cost);
    return new Respelling(meant, chance, StrictMath.exp(-before - after) / chance, reach);
  }

  /** Whether a respelling changes an ordinary word, and keeps no other that could confirm it. */
  private boolean replacesOrdinaryWord(String meant) {
    if (contentWords == null) {
      contentWords = contentWordsIfAnyIsOrdinary(typed);
    }
    if (contentWords.isEmpty()) {
      return false;
    }
    String spaced = ' ' + meant.replace('-', ' ') + ' ' + meant + ' ';
    for (String word : contentWords) {
      if (spaced.contains(word)) {
        return false;
      }
    }
    // A slip in the spaces changes no word.
    return !meant.replace(" ", "").startsWith(typed.replace(" ", ""));
  }

  /** Each has a space before it, and another after it if it is finished. */
  private static List<String> contentWordsIfAnyIsOrdinary(String typed) {
    List<String> found = new ArrayList<>();
    boolean ordinary = false;
    String[] words = Tokens.words(typed);
    for (int i = 0; i < words.length; i++) {
      if (words[i].length() > 1 && !FunctionWords.contains(words[i])) {
        found.add(' ' + words[i] + (i == words.length - 1 ? "" : " "));
        ordinary = ordinary || OrdinaryWords.contains(words[i]);
      }
    }
    return ordinary ? found : List.of();
  }
}
