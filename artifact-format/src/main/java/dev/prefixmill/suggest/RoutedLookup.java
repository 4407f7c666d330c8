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
 * Makes the answer that one full {@link Lookup} would, from the candidates of parts that each hold
 * some shards. Parts may overlap. One instance serves one thread, and reuses its buffers.
 */
public final class RoutedLookup {
  /** The most candidates that a part is asked for at one stage. */
  public static final int MAX_CANDIDATES = 4096;

  private static final Comparator<Candidate> BEST_FIRST =
      Comparator.comparing(Candidate::inContext)
          .thenComparingDouble(Candidate::weight)
          .reversed()
          .thenComparing(Candidate::key, Utf8.ORDER)
          .thenComparing(candidate -> !candidate.trending());

  private final InputMatcher typed = new InputMatcher();
  private final LookupResult answer = new LookupResult(typed);

  /**
   * The answer is valid until this lookup's next call.
   *
   * @param parts gives, for a stage and a count, each needed part's {@link Lookup#candidates}
   */
  public LookupResult suggest(
      LookupRequest request,
      Folding folding,
      NearDuplicatePolicy nearDuplicates,
      BiFunction<MatchStage, Integer, List<List<Candidate>>> parts) {
    answer.reset(request.limit(), folding, nearDuplicates);
    if (!typed.set(request.typed(), folding)) {
      return answer;
    }
    for (MatchStage stage : MatchStage.values()) {
      if (answer.wants(stage) && stage.isAmong(request.kinds()) && typed.prepare(stage)) {
        // A few spare candidates stand in for near-duplicates.
        // Asking again repeats candidates, which the answer then has or leaves out as before.
        int count = request.limit() + request.limit() / 4 + 1;
        while (!fill(parts.apply(stage, count), count) && count < MAX_CANDIDATES) {
          count = Math.min(4 * count, MAX_CANDIDATES);
        }
      }
    }
    return answer;
  }

  /** Returns false if there is still room, and some part may have had more to give. */
  private boolean fill(List<List<Candidate>> parts, int count) {
    Map<String, Candidate> pins = new LinkedHashMap<>();
    List<Candidate> matches = new ArrayList<>();
    Candidate horizon = null;
    for (List<Candidate> part : parts) {
      int before = matches.size();
      for (Candidate candidate : part) {
        if (candidate.pinned()) {
          // Only the part that holds a pin's key knows its weight.
          pins.merge(candidate.key(), candidate, (a, b) -> a.weight() >= b.weight() ? a : b);
        } else {
          matches.add(candidate);
        }
      }
      if (matches.size() - before >= count) {
        Candidate last = matches.get(matches.size() - 1);
        horizon = horizon == null || BEST_FIRST.compare(last, horizon) < 0 ? last : horizon;
      }
    }
    matches.sort(BEST_FIRST);
    matches.addAll(0, answer.size() == 0 ? pins.values() : List.of());
    for (Candidate candidate : matches) {
      if (answer.isFull()
          || (!candidate.pinned()
              && horizon != null
              && BEST_FIRST.compare(candidate, horizon) > 0)) {
        break;
      }
      answer.offer(candidate);
    }
    return answer.isFull() || horizon == null;
  }
}
