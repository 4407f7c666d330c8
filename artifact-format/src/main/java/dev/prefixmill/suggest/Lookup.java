package dev.prefixmill.suggest;

import dev.prefixmill.shard.search.InputMatcher;
import dev.prefixmill.shard.search.MatchStage;
import dev.prefixmill.text.MatchKind;
import java.util.ArrayList;
import java.util.List;

/**
 * Answers requests. Pins lead; then each {@link MatchStage} fills what room is left, from the
 * context's list and then the global one. One instance serves one thread, and reuses its buffers.
 */
public final class Lookup {
  private static final MatchStage[] STAGES = MatchStage.values();

  private final InputMatcher typed = new InputMatcher();
  private final LookupResult answer = new LookupResult(typed);
  private final CandidateReader candidates = new CandidateReader(typed, answer);

  /** The answer is valid until this lookup's next call. */
  public LookupResult suggest(SuggestIndex index, LookupRequest request, long nowMillis) {
    if (!start(index, request)) {
      return answer;
    }
    List<Candidate> pins = pins(index, request);
    for (int i = 0; i < pins.size() && !answer.isFull(); i++) {
      answer.offer(pins.get(i));
    }
    SuggestIndex.Lists[] order = index.lists(request.context(), nowMillis);
    for (MatchStage stage : STAGES) {
      if (answer.wants(stage) && prepare(stage, index, request)) {
        for (SuggestIndex.Lists lists : order) {
          fill(index, stage, lists);
        }
      }
    }
    return answer;
  }

  /** What is trending, strongest first: in the context if there is one, then everywhere. */
  public LookupResult trending(SuggestIndex index, String context, int limit, long nowMillis) {
    start(index, new LookupRequest("", limit, MatchKind.ALL, context));
    for (SuggestIndex.Lists lists : index.lists(context, nowMillis)) {
      fill(index, MatchStage.PREFIX, lists.withoutBase());
    }
    return answer;
  }

  /**
   * This index's share of one stage, for a {@link RoutedLookup}: any pins, then up to {@code count}
   * matches in the order in which they would be offered.
   */
  public List<Candidate> candidates(
      SuggestIndex index, LookupRequest request, MatchStage stage, int count, long nowMillis) {
    if (!start(index, request)) {
      return List.of();
    }
    List<Candidate> found =
        new ArrayList<>(stage == MatchStage.PREFIX ? pins(index, request) : List.of());
    int most = found.size() + count;
    if (prepare(stage, index, request)) {
      for (SuggestIndex.Lists lists : index.lists(request.context(), nowMillis)) {
        candidates.open(stage, lists);
        while (found.size() < most && candidates.next(index)) {
          found.add(answer.candidate().copy(answer.bytes()));
        }
      }
    }
    return found;
  }

  private boolean start(SuggestIndex index, LookupRequest request) {
    answer.reset(request.limit(), index.folding, index.nearDuplicates);
    return typed.set(request.typed(), index.folding);
  }

  private List<Candidate> pins(SuggestIndex index, LookupRequest request) {
    return request.kinds().contains(MatchKind.PREFIX)
        ? index.pins.startingWith(typed.key(), typed.length())
        : List.of();
  }

  private boolean prepare(MatchStage stage, SuggestIndex index, LookupRequest request) {
    return stage.isAmong(index.kinds) && stage.isAmong(request.kinds()) && typed.prepare(stage);
  }

  private void fill(SuggestIndex index, MatchStage stage, SuggestIndex.Lists lists) {
    if (!answer.isFull()) {
      candidates.open(stage, lists);
      while (!answer.isFull() && candidates.next(index)) {
        answer.offer();
      }
    }
  }
}
