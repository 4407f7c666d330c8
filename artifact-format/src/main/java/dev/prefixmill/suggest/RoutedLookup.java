package dev.prefixmill.suggest;

import dev.prefixmill.shard.search.InputMatcher;
import dev.prefixmill.shard.search.MatchStage;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.Utf8;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/**
 * The gather side of scatter-gather. It merges the candidates of servers that each hold some
 * shards, and gives the same result as one {@link Lookup} over all the shards. Servers may hold
 * overlapping ranges.
 *
 * <p>A server that returns as many candidates as were asked for may have more. The merged order is
 * therefore certain only down to the best of those servers' last candidates, which is the
 * threshold. If the list is not full at the threshold, all servers are asked again for four times
 * as many.
 *
 * <p>An instance reuses its buffers, and so must be used by one thread only.
 */
public final class RoutedLookup {
  /** The most candidates that one server is asked for at one stage. */
  public static final int MAX_CANDIDATES = 4096;

  private static final Comparator<Candidate> BEST_FIRST =
      Comparator.comparing(Candidate::inContext)
          .thenComparingDouble(Candidate::weight)
          .reversed()
          .thenComparing(Candidate::key, Utf8.ORDER)
          .thenComparing(candidate -> !candidate.trending());

  private final InputMatcher matcher = new InputMatcher();
  private final LookupResult result = new LookupResult(matcher);

  /**
   * The result is valid until the next call on this instance.
   *
   * @param hasTail whether the base has queries that are not in its head
   * @param servers given a stage and a count, returns the {@link Lookup#candidates} of each server
   *     that is needed
   */
  public LookupResult suggest(
      LookupRequest request,
      Folding folding,
      NearDuplicatePolicy nearDuplicates,
      boolean hasTail,
      BiFunction<MatchStage, Integer, List<List<Candidate>>> servers) {
    result.reset(request.limit(), folding, nearDuplicates);
    if (!matcher.set(request.typed(), folding)) {
      return result;
    }
    for (MatchStage stage : MatchStage.values()) {
      if (result.needs(stage, hasTail)
          && stage.isEnabledBy(request.kinds())
          && matcher.prepare(stage)) {
        // Ask for a few spare candidates, to replace those dropped as near-duplicates.
        // A second round repeats candidates, which the result rejects as duplicates.
        int count = request.limit() + request.limit() / 4 + 1;
        while (!merge(stage, servers.apply(stage, count), count, request.limit())
            && count < MAX_CANDIDATES) {
          count = Math.min(4 * count, MAX_CANDIDATES);
        }
      }
    }
    return result;
  }

  /** Returns false if the list still has room and some server may have more candidates. */
  private boolean merge(MatchStage stage, List<List<Candidate>> servers, int count, int limit) {
    if (stage.isGuess()
        && servers.stream().flatMap(List::stream).anyMatch(guess -> guess.slip() < 1)) {
      // Every server sends the overlay's guesses, and two may hold the same shard.
      Guesses.offer(
          servers.stream().flatMap(List::stream).distinct().sorted(BEST_FIRST).toList(),
          limit,
          result);
      return true;
    }
    Map<String, Candidate> pins = new LinkedHashMap<>();
    List<Candidate> matches = new ArrayList<>();
    Candidate threshold = null;
    for (List<Candidate> server : servers) {
      int before = matches.size();
      for (Candidate candidate : server) {
        if (candidate.pinned()) {
          // Only the server that holds a pin's key knows its weight.
          pins.merge(candidate.key(), candidate, (a, b) -> a.weight() >= b.weight() ? a : b);
        } else {
          matches.add(candidate);
        }
      }
      if (matches.size() - before >= count) {
        Candidate last = matches.get(matches.size() - 1);
        threshold = threshold == null || BEST_FIRST.compare(last, threshold) < 0 ? last : threshold;
      }
    }
    matches.sort(BEST_FIRST);
    matches.addAll(0, result.size() == 0 ? pins.values() : List.of());
    for (Candidate candidate : matches) {
      if (result.isFull()
          || (!candidate.pinned()
              && threshold != null
              && BEST_FIRST.compare(candidate, threshold) > 0)) {
        break;
      }
      result.offer(candidate);
    }
    return result.isFull() || threshold == null;
  }
}
