package dev.prefixmill.job.spelling;

import dev.prefixmill.text.Plurals;
import dev.prefixmill.text.spelling.Tokens;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the halves of words that people sent before they had finished typing. Nothing follows such
 * a fragment, and where it stands a longer word is far commoner. A box that logs every keystroke
 * makes fragments as common as the word, but then it leaves most of the word's other starts too.
 */
final class Fragments {
  private static final int DOMINANCE = 12;

  /** A query of one word, or a very short word, is more often meant. Each multiplies the ratio. */
  private static final int DOUBT = 3;

  private static final int LEAST_KEYSTROKES = 3;

  private record Place(String fragment, int left) {}

  private record Completion(String word, long votes, boolean keystrokes) {}

  private final Map<String, WordStats> words;
  private final Neighbours neighbours;
  private final Map<Place, Completion> completions = new HashMap<>();

  Fragments(Map<String, WordStats> words, Neighbours neighbours) {
    this.words = words;
    this.neighbours = neighbours;
  }

  Map<String, Finding> find(LogSample sample, Behaviour behaviour) {
    for (LogSample.Query query : sample.queries()) {
      String[] all = Tokens.words(query.key());
      for (int i = 0; i < all.length && query.published(); i++) {
        addStartsOf(all[i], WordStats.neighbour(all, i - 1));
      }
    }
    if (!neighbours.rest().isEmpty()) {
      addStartsInRest();
    }
    Map<String, Finding> found = new HashMap<>();
    words.forEach(
        (word, stats) -> {
          Completion whole = onlyEnds(stats) ? completionOf(word, stats) : null;
          if (whole != null && behaviour.sharedClicks(word, whole.word()).orElse(1) > 0.2) {
            found.put(
                word,
                new Finding(
                    "",
                    "nothing follows it, and '" + whole.word() + "' usually stands in its place",
                    stats.isPublic));
          }
        });
    return found;
  }

  /** The queries beyond the sample are known only by the hashes of their words. */
  private void addStartsInRest() {
    Map<Integer, String> byHash = new HashMap<>();
    words.forEach(
        (word, stats) -> {
          if (stats.isPublic && !startsOf(word).isEmpty()) {
            byHash.putIfAbsent(word.hashCode(), word);
          }
        });
    neighbours
        .rest()
        .forEach((left, word, votes) -> addStartsOf(byHash.getOrDefault(word, ""), left));
  }

  /** The starts of a word that may be fragments. */
  private List<String> startsOf(String word) {
    if (!Tokens.isLearnable(word)) {
      return List.of();
    }
    List<String> starts = new ArrayList<>();
    for (int length = 1; length < word.length(); length++) {
      String start = word.substring(0, length);
      WordStats stats = words.get(start);
      if (stats != null
          && onlyEnds(stats)
          && Tokens.isAlphabetic(start)
          && Tokens.isAlphabetic(word.substring(length, length + 1))
          && !Plurals.areAlike(start, word)) {
        starts.add(start);
      }
    }
    return starts;
  }

  private void addStartsOf(String word, int left) {
    List<String> starts = startsOf(word);
    if (starts.isEmpty()) {
      return;
    }
    long seen =
        starts.stream().filter(start -> neighbours.count(left, start.hashCode()) > 0).count();
    Completion completion =
        new Completion(
            word,
            neighbours.count(left, word.hashCode()),
            seen >= LEAST_KEYSTROKES && 3 * seen >= 2L * (word.length() - 3));
    for (String start : starts) {
      completions.merge(
          new Place(start, left),
          completion,
          (a, b) ->
              (b.keystrokes() != a.keystrokes() ? b.keystrokes() : b.votes() > a.votes()) ? b : a);
    }
  }

  /** Null unless most of a word's uses are explained as the start of another. */
  private @Nullable Completion completionOf(String word, WordStats stats) {
    Completion first = null;
    double unexplained = 0;
    double all = 0;
    for (WordStats.Use use : stats.uses()) {
      Completion whole = completions.get(new Place(word, use.left()));
      double ratio =
          DOMINANCE
              * (use.left() == WordStats.EDGE ? DOUBT : 1)
              * (word.length() < (use.left() == WordStats.EDGE ? 4 : 3) ? DOUBT : 1);
      boolean explained =
          whole != null
              && (double) whole.votes()
                  >= (whole.keystrokes() ? 0.4 : ratio) * (double) use.votes();
      first = first == null && explained ? whole : first;
      unexplained += explained ? 0 : (double) use.votes();
      all += (double) use.votes();
    }
    return unexplained <= all / 4 ? first : null;
  }

  private static boolean onlyEnds(WordStats stats) {
    return stats.titles == 0 && stats.votes - stats.votesAtEnd <= stats.votes / 20;
  }
}
