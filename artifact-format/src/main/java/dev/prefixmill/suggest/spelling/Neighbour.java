package dev.prefixmill.suggest.spelling;

import dev.prefixmill.shard.dictionary.Vocabulary;
import dev.prefixmill.text.spelling.Slips;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What an unknown word may stand for.
 *
 * @param words one known word, or two with a space between; the last may be only the start of one
 * @param cost of those words and of the slip together
 */
record Neighbour(String words, double cost) {
  private static final int LEAST_LETTERS_UNFINISHED = 4;

  /** A slip that is already known to leave a whole word is likelier than one within a start. */
  private static final double UNFINISHED = 2;

  /**
   * The words within one edit, and the ways to split it in two, likeliest first.
   *
   * @param mayGoOn whether it is still being typed
   */
  static List<Neighbour> of(String word, boolean mayGoOn, Vocabulary vocabulary) {
    Map<String, Double> costs = new HashMap<>();
    boolean starts = mayGoOn && word.length() >= LEAST_LETTERS_UNFINISHED;
    vocabulary.forEachNeighbour(
        word,
        other -> {
          if (!other.equals(word) && !other.isEmpty() && !costs.containsKey(other)) {
            // Dropping or changing the last letter typed would always give the start of some word.
            double cost =
                starts
                        && (Slips.sharedStart(word, other) < word.length() - 1
                            || vocabulary.cost(other) < Vocabulary.UNKNOWN)
                    ? vocabulary.cost(other, UNFINISHED)
                    : vocabulary.cost(other);
            if (cost < Vocabulary.UNKNOWN) {
              costs.put(other, cost + Slips.cost(word, other));
            }
          }
        });
    for (int at = 2; at < word.length() - 1; at++) {
      String rest = word.substring(at);
      double second = vocabulary.cost(rest, starts && at > 2 ? UNFINISHED : Vocabulary.UNKNOWN);
      if (second < Vocabulary.UNKNOWN) {
        costs.put(
            word.substring(0, at) + ' ' + rest,
            vocabulary.cost(word.substring(0, at)) + second + Slips.SPACING);
      }
    }
    List<Neighbour> found = new ArrayList<>();
    costs.forEach(
        (words, cost) -> {
          if (cost < Vocabulary.UNKNOWN) {
            found.add(new Neighbour(words, cost));
          }
        });
    found.sort(Comparator.comparingDouble(Neighbour::cost).thenComparing(Neighbour::words));
    return found;
  }

  /** Whether it adds a letter before a word, or replaces the first. */
  boolean changesOnlyFirstOf(String word) {
    return words.charAt(0) != word.charAt(0)
        && words.length() >= word.length()
        && words.endsWith(word.substring(1));
  }

  boolean isSplit() {
    return words.indexOf(' ') >= 0;
  }
}
