package dev.prefixmill.job.catalog;

import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.Plurals;
import dev.prefixmill.text.WordTokenizer;
import dev.prefixmill.text.spelling.Tokens;
import java.util.List;
import java.util.Set;

/**
 * The words of one title, and how much the place of each suggests that it names the product. A
 * title's first part does that, and what follows a comma, a dash or "with" says more about it.
 */
final class TitleParts {
  private static final double AFTER_PAUSE = 0.5;
  private static final double AFTER_PREPOSITION = 0.15;
  private static final double IN_BRACKETS = 0.05;
  private static final double PER_LATER_WORD = 0.5;

  /** Without the punctuation around them. */
  final String[] words;

  /** The last component of each word in the singular, or "" if the word can be no noun. */
  final String[] nouns;

  /** 1 for the noun that stands where a name's head does, and less for the others. */
  final double[] places;

  /** Whether a word follows the one before with nothing between. */
  final boolean[] linked;

  /** Takes folded text. In French or Spanish, unlike in English, a name starts with its head. */
  TitleParts(String key, Set<String> units, boolean headsLead) {
    String[] tokens = Tokens.split(key);
    words = Tokens.words(key);
    nouns = new String[words.length];
    places = new double[words.length];
    linked = new boolean[words.length];
    int[] parts = new int[words.length];
    double worth = 1;
    boolean bracketed = false;
    boolean hasNoun = false;
    for (int i = 0, part = 0; i < words.length; i++) {
      boolean afterNumber = i > 0 && endsInDigit(words[i - 1]);
      bracketed |= tokens[i].startsWith("(") || tokens[i].startsWith("[");
      nouns[i] = afterNumber && units.contains(words[i]) ? "" : nounOf(words[i]);
      linked[i] = i > 0 && tokens[i].startsWith(words[i]) && tokens[i - 1].endsWith(words[i - 1]);
      places[i] = nouns[i].isEmpty() ? 0 : worth * (bracketed ? IN_BRACKETS : 1);
      parts[i] = bracketed ? -1 : part;
      hasNoun |= !bracketed && !nouns[i].isEmpty();
      boolean preposition =
          FunctionWords.followsName(tokens[i]) && !(afterNumber && units.contains(words[i]));
      if (hasNoun && !bracketed && (preposition || tokens[i].matches("[-–|/]|.*[,:;]"))) {
        worth *= preposition ? AFTER_PREPOSITION : AFTER_PAUSE;
        part++;
      }
      bracketed &= tokens[i].indexOf(')') < 0 && tokens[i].indexOf(']') < 0;
    }
    fadeWithinParts(parts, headsLead);
  }

  /** A word as its twin in the other number has it too, or "" if it can be no noun. */
  static String nounOf(String word) {
    String last = lastComponent(word);
    if (last.length() < 2
        || !Tokens.isLearnable(word)
        || !Tokens.isAlphabetic(last)
        || FunctionWords.contains(last)
        || FunctionWords.followsName(last)
        || FunctionWords.endsRemark(last)
        || word.chars().anyMatch(WordTokenizer::isDigit)) {
      return "";
    }
    List<String> singulars = Plurals.singulars(last);
    return singulars.isEmpty()
        ? last
        : singulars.get(last.matches(".*(ch|sh|x|ss|i)es") ? singulars.size() - 1 : 0);
  }

  /** That of "drill/driver" is "driver", and that of "o-ring" is "ring". */
  static String lastComponent(String word) {
    return word.substring(Math.max(word.lastIndexOf('-'), word.lastIndexOf('/')) + 1);
  }

  private void fadeWithinParts(int[] parts, boolean headsLead) {
    double left = 1;
    for (int step = 0, part = -1; step < words.length; step++) {
      int i = headsLead ? step : words.length - 1 - step;
      if (places[i] > 0 && parts[i] >= 0) {
        left = parts[i] == part ? left * PER_LATER_WORD : 1;
        part = parts[i];
        places[i] *= left;
      }
    }
  }

  /** Whether a word comes straight after a number, or after a number and its unit. */
  boolean followsMeasure(int word, Set<String> units) {
    return word > 0
        && (endsInDigit(words[word - 1])
            || (word > 1 && units.contains(words[word - 1]) && endsInDigit(words[word - 2])));
  }

  private static boolean endsInDigit(String word) {
    return !word.isEmpty() && WordTokenizer.isDigit(word.charAt(word.length() - 1));
  }
}
