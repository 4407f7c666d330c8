package dev.prefixmill.job.spelling;

import dev.prefixmill.text.WordTokenizer;
import dev.prefixmill.text.spelling.Tokens;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Finds the words that are written in several ways: joined, with a hyphen, or as two. */
final class SpacingVariants {
  private SpacingVariants() {}

  /**
   * Returns each set of variants, in key order.
   *
   * @param pairs receives the statistics of those that are two words
   */
  static List<List<String>> find(
      Map<String, WordStats> words, LogSample sample, Map<String, WordStats> pairs) {
    Map<String, Set<String>> groups = new TreeMap<>();
    for (String word : words.keySet()) {
      if (!joined(word).equals(word)) {
        groups.computeIfAbsent(joined(word), unused -> new TreeSet<>()).add(word);
      }
    }
    Set<String> written = new HashSet<>(words.keySet());
    written.addAll(groups.keySet());
    Predicate<String> isWord = written::contains;
    pairs.putAll(sample.rest().spacings(written));
    sample.queries().forEach(query -> addPairs(query, isWord, pairs));
    sample.titleKeys().forEach(key -> forEachPair(key, isWord, pairs, 1, 1, WordStats::addTitle));
    pairs
        .keySet()
        .forEach(pair -> groups.computeIfAbsent(joined(pair), unused -> new TreeSet<>()).add(pair));
    groups.forEach(
        (joined, variants) -> {
          if (words.containsKey(joined)) {
            variants.add(joined);
          }
        });
    return groups.values().stream()
        .filter(variants -> variants.size() > 1)
        .map(List::copyOf)
        .toList();
  }

  /** Adds a query's uses of the pairs that make a word when they are joined. */
  static void addPairs(
      LogSample.Query query, Predicate<String> isWord, Map<String, WordStats> pairs) {
    forEachPair(
        query.key(),
        isWord,
        pairs,
        query.votes(),
        query.weight(),
        pair -> pair.isPublic |= query.published());
  }

  /** Drops each space or hyphen that stands between letters, or between a letter and a digit. */
  static String joined(String text) {
    if (text.indexOf(' ') < 0 && text.indexOf('-') < 0) {
      return text;
    }
    StringBuilder joined = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if ((c != ' ' && c != '-')
          || i == 0
          || i == text.length() - 1
          || !canJoin(text.charAt(i - 1), text.charAt(i + 1))) {
        joined.append(c);
      }
    }
    return joined.toString();
  }

  private static boolean canJoin(char left, char right) {
    return WordTokenizer.isLetterOrDigit(left)
        && WordTokenizer.isLetterOrDigit(right)
        && !(WordTokenizer.isDigit(left) && WordTokenizer.isDigit(right));
  }

  private static void forEachPair(
      String key,
      Predicate<String> isWord,
      Map<String, WordStats> pairs,
      long votes,
      double weight,
      Consumer<WordStats> action) {
    String[] tokens = Tokens.split(key);
    String[] words = Tokens.words(key);
    for (int i = 0; i + 1 < words.length; i++) {
      String pair = tokens[i] + ' ' + words[i + 1];
      if (isWord.test(joined(pair))) {
        WordStats stats = pairs.computeIfAbsent(pair, unused -> new WordStats());
        stats.addUse(
            votes, weight, WordStats.neighbour(words, i - 1), WordStats.neighbour(words, i + 2));
        action.accept(stats);
      }
    }
  }
}
