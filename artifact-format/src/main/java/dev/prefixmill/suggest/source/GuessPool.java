package dev.prefixmill.suggest.source;

import dev.prefixmill.suggest.rank.Candidate;
import java.util.ArrayList;
import java.util.List;

/** The best few guesses so far, in the order of a list. It tells a search when it may stop. */
final class GuessPool {
  private final List<Candidate> best = new ArrayList<>();
  private final int capacity;

  GuessPool(int capacity) {
    this.capacity = capacity;
  }

  List<Candidate> best() {
    return best;
  }

  boolean isFull() {
    return best.size() == capacity;
  }

  /** No guess of a list that scores less than this can enter. */
  double leastScore(boolean inContext) {
    if (!isFull()) {
      return 0;
    }
    Candidate last = best.get(capacity - 1);
    return last.inContext() == inContext ? last.score() : inContext ? 0 : Double.POSITIVE_INFINITY;
  }

  /** Returns false if the guess comes after all of a full pool. */
  boolean add(Candidate guess) {
    int place = best.size();
    while (place > 0 && Candidate.BEST_FIRST.compare(guess, best.get(place - 1)) < 0) {
      place--;
    }
    if (place == capacity) {
      return false;
    }
    for (int i = 0; i < place; i++) {
      if (standsFor(best.get(i), guess)) {
        return true;
      }
    }
    for (int i = best.size() - 1; i >= place; i--) {
      if (standsFor(guess, best.get(i))) {
        best.remove(i);
      }
    }
    best.add(place, guess);
    if (best.size() > capacity) {
      best.remove(capacity);
    }
    return true;
  }

  /** Whether a guess makes a worse one needless in any list. */
  private static boolean standsFor(Candidate better, Candidate worse) {
    return better.key().equals(worse.key())
        && better.trending() == worse.trending()
        && (better.onlyBelow() == null || worse.onlyBelow() != null);
  }
}
