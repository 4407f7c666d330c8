package dev.prefixmill.job.spelling;

import dev.prefixmill.job.runtime.Saturating;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;

/**
 * What a log says about its own words.
 *
 * @param corrections by the misspelled word, or two with a space between
 * @param fragments by the half-typed word
 */
public record Spelling(Map<String, Finding> corrections, Map<String, Finding> fragments) {
  public static final Spelling NONE = new Spelling(Map.of(), Map.of());

  /**
   * Learns it, in time that is linear in the number of words.
   *
   * @param words commonest first
   * @param isSpared whether the owner has said that a word is right
   */
  public static Spelling learn(
      Map<String, WordStats> words, LogSample sample, Predicate<String> isSpared) {
    Neighbours neighbours = Neighbours.of(sample);
    Behaviour behaviour = Behaviour.of(sample);
    Map<String, Finding> fragments = new Fragments(words, neighbours).find(sample, behaviour);
    fragments.keySet().removeIf(isSpared);
    Map<String, WordStats> whole = new LinkedHashMap<>(words);
    whole.keySet().removeAll(fragments.keySet());
    return new Spelling(
        new SpellingLearner(whole, neighbours, behaviour, isSpared).learn(sample), fragments);
  }

  /**
   * The share of searches that have each word which is right and may be shown. A word that has aged
   * is still a word, so its votes count if they make more of it than its weight does.
   */
  public Map<String, Double> vocabulary(Map<String, WordStats> words) {
    long searches = searches(words);
    double traffic = Double.MIN_NORMAL;
    for (Map.Entry<String, WordStats> word : words.entrySet()) {
      WordStats stats = word.getValue();

      traffic += stats.weight() * (double) stats.votesAtEnd / (double) stats.votes;
    }
    Map<String, Double> shares = new HashMap<>();
    for (Map.Entry<String, WordStats> word : words.entrySet()) {
      WordStats stats = word.getValue();
      if (stats.isPublic
          && !corrections.containsKey(word.getKey())
          && !fragments.containsKey(word.getKey())) {
        shares.put(
            word.getKey(),
            Math.max((double) stats.votes / (double) searches, stats.weight() / traffic));
      }
    }
    return shares;
  }

  /** About how many searches some words come from. Each search has one last word. */
  public static long searches(Map<String, WordStats> words) {
    return words.values().stream().mapToLong(stats -> stats.votesAtEnd).reduce(1, Saturating::add);
  }
}
