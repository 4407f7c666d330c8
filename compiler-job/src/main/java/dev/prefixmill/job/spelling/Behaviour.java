package dev.prefixmill.job.spelling;

import dev.prefixmill.job.runtime.Saturating;
import dev.prefixmill.text.spelling.Tokens;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalDouble;

/** What people did after typing each word: the items they clicked, what they retyped, and where. */
final class Behaviour {
  /** An item belongs to a word if it has this share of the word's clicks. */
  private static final double LEAST_SHARE_OF_CLICKS = 0.02;

  private static final int LEAST_CLICKS = 2;
  private static final int LEAST_VOTES_IN_CONTEXT = 5;

  private final Map<String, Map<String, Long>> items = new HashMap<>();
  private final Map<String, Long> clicks = new HashMap<>();
  private final Map<String, Map<String, Long>> retypedAs = new HashMap<>();
  private final Map<String, Map<String, Long>> contexts = new HashMap<>();

  /** For each word, the votes of its queries and how many of those led to a click. */
  private final Map<String, double[]> clicked = new HashMap<>();

  static Behaviour of(LogSample sample) {
    Behaviour all = new Behaviour();
    if (sample.queries().stream().anyMatch(query -> query.clickShare() > 0)) {
      for (LogSample.Query query : sample.queries()) {
        for (String word : Tokens.words(query.key())) {
          double[] sums = all.clicked.computeIfAbsent(word, unused -> new double[2]);
          sums[0] += (double) query.votes();
          sums[1] += (double) query.votes() * query.clickShare();
        }
      }
    }
    for (LogSample.Pair click : sample.clicks()) {
      for (String word : Tokens.words(click.key())) {
        add(all.items, word, click.other(), click.votes());
        all.clicks.merge(word, click.votes(), Saturating::add);
      }
    }
    for (LogSample.Query query : sample.inContexts()) {
      for (String word : Tokens.words(query.key())) {
        add(all.contexts, word, query.context(), query.votes());
      }
    }
    sample
        .retypes()
        .forEach(retype -> add(all.retypedAs, retype.key(), retype.other(), retype.votes()));
    return all;
  }

  /**
   * The share of a word's clicks that went to another word's items; empty if either has too few.
   */
  OptionalDouble sharedClicks(String word, String other) {
    long own = clicks.getOrDefault(word, 0L);
    long others = clicks.getOrDefault(other, 0L);
    if (own < LEAST_CLICKS || others < LEAST_CLICKS) {
      return OptionalDouble.empty();
    }
    double shared = 0;
    for (Map.Entry<String, Long> item : items.getOrDefault(word, Map.of()).entrySet()) {
      if ((double) get(items, other, item.getKey()) >= LEAST_SHARE_OF_CLICKS * (double) others) {
        shared += (double) item.getValue();
      }
    }
    return OptionalDouble.of(shared / (double) own);
  }

  /** Whether searches with a word lead to clicks, and not much more seldom than with another. */
  boolean isClickedLike(String word, String other) {
    double[] own = clicked.get(word);
    double[] others = clicked.get(other);
    return own != null
        && own[1] >= LEAST_CLICKS
        && (others == null || 2 * own[1] / own[0] >= others[1] / others[0]);
  }

  /** How many more people changed a word into another than back. */
  long retypes(String word, String other) {
    return get(retypedAs, word, other) - get(retypedAs, other, word);
  }

  /** Whether some context prefers a word to another, as a country does its own spelling. */
  boolean isPreferredSomewhere(String word, String other) {
    return contexts.getOrDefault(word, Map.of()).entrySet().stream()
        .anyMatch(
            in ->
                in.getValue() >= LEAST_VOTES_IN_CONTEXT
                    && in.getValue() > get(contexts, other, in.getKey()));
  }

  private static long get(Map<String, Map<String, Long>> counts, String word, String what) {
    return counts.getOrDefault(word, Map.of()).getOrDefault(what, 0L);
  }

  private static void add(
      Map<String, Map<String, Long>> counts, String word, String what, long votes) {
    counts.computeIfAbsent(word, unused -> new HashMap<>(2)).merge(what, votes, Saturating::add);
  }
}
