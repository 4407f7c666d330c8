package dev.prefixmill.job.spelling;

import dev.prefixmill.job.runtime.Saturating;
import dev.prefixmill.text.spelling.Tokens;
import java.util.HashMap;
import java.util.Map;

/** How often each word follows each other: a bigram model. Words are hash codes here. */
final class Neighbours {
  /** The votes that a word is taken to have had among neighbours picked at random. */
  private static final double SMOOTHING = 2;

  private final Map<Long, Long> bigrams = new HashMap<>();
  private final Map<Integer, Long> words = new HashMap<>();
  private final Bigrams rest;
  private double total = 1;

  private Neighbours(Bigrams rest) {
    this.rest = rest;
    rest.forEach((left, word, votes) -> addWord(word, votes));
  }

  static Neighbours of(LogSample sample) {
    Neighbours neighbours = new Neighbours(sample.rest().bigrams());
    sample.queries().forEach(query -> neighbours.add(query.key(), query.votes()));
    sample.titleKeys().forEach(key -> neighbours.add(key, 1));
    return neighbours;
  }

  long count(int left, int right) {
    return Saturating.add(bigrams.getOrDefault(pair(left, right), 0L), rest.count(left, right));
  }

  /** Those of the queries that are not in the sample. */
  Bigrams rest() {
    return rest;
  }

  /** The chance that one word, or two in a row, stand between the same neighbours as a use. */
  double chanceOf(WordStats.Use use, String phrase) {
    int first = phrase.substring(0, (phrase + ' ').indexOf(' ')).hashCode();
    int last = phrase.substring(phrase.lastIndexOf(' ') + 1).hashCode();
    return chance(count(use.left(), first), first, use.left())
        * chance(count(last, use.right()), last, use.right());
  }

  private double chance(long together, int word, int neighbour) {
    double atRandom = (double) words.getOrDefault(neighbour, 0L) / total;
    return ((double) together + SMOOTHING * atRandom)
        / ((double) words.getOrDefault(word, 0L) + SMOOTHING);
  }

  private void add(String key, long votes) {
    String[] all = Tokens.words(key);
    for (int i = 0; i <= all.length; i++) {
      int word = WordStats.neighbour(all, i);
      bigrams.merge(pair(WordStats.neighbour(all, i - 1), word), votes, Saturating::add);
      addWord(word, votes);
    }
  }

  private void addWord(int word, long votes) {
    words.merge(word, votes, Saturating::add);
    total += (double) votes;
  }

  /** The multiplication spreads the bits, since a Long's hash code is the XOR of its halves. */
  private static long pair(int left, int right) {
    return Bigrams.pair(left, right) * 0x9E3779B97F4A7C15L;
  }
}
