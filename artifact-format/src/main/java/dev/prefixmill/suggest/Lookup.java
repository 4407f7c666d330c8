package dev.prefixmill.suggest;

import dev.prefixmill.shard.search.Stage;
import dev.prefixmill.shard.search.Typed;
import dev.prefixmill.text.MatchKind;
import java.util.ArrayList;
import java.util.List;

/**
 * Answers requests. Pins lead; then each {@link Stage} fills what room is left, from the context's
 * list and then the global one. One instance serves one thread, and reuses its buffers.
 */
public final class Lookup {
  private static final Stage[] STAGES = Stage.values();

  private final Typed typed = new Typed();
  private final Answer answer = new Answer(typed);
  private final Candidates candidates = new Candidates(typed, answer);

  /** The answer is valid until this lookup's next call. */
  public Answer suggest(Index index, Request request, long nowMillis) {
    if (!start(index, request)) {
      return answer;
    }
    List<Candidate> pins = pins(index, request);
    for (int i = 0; i < pins.size() && !answer.isFull(); i++) {
      answer.offer(pins.get(i));
    }
    Index.Lists[] order = index.lists(request.context(), nowMillis);
    for (Stage stage : STAGES) {
      if (answer.wants(stage) && prepare(stage, index, request)) {
        for (Index.Lists lists : order) {
          fill(index, stage, lists);
        }
      }
    }
    return answer;
  }

  /** What is trending, strongest first: in the context if there is one, then everywhere. */
  public Answer trending(Index index, String context, int limit, long nowMillis) {
    start(index, new Request("", limit, MatchKind.ALL, context));
    for (Index.Lists lists : index.lists(context, nowMillis)) {
      fill(index, Stage.PREFIX, lists.withoutBase());
    }
    return answer;
  }

  /**
   * This index's share of one stage, for a {@link RoutedLookup}: any pins, then up to {@code count}
   * matches in the order in which they would be offered.
   */
  public List<Candidate> candidates(
      Index index, Request request, Stage stage, int count, long nowMillis) {
    if (!start(index, request)) {
      return List.of();
    }
    List<Candidate> found =
        new ArrayList<>(stage == Stage.PREFIX ? pins(index, request) : List.of());
    int most = found.size() + count;
    if (prepare(stage, index, request)) {
      for (Index.Lists lists : index.lists(request.context(), nowMillis)) {
        candidates.open(stage, lists);
        while (found.size() < most && candidates.next(index)) {
          found.add(answer.candidate().copy(answer.bytes()));
        }
      }
    }
    return found;
  }

  private boolean start(Index index, Request request) {
    answer.reset(request.limit(), index.folding, index.nearDuplicates);
    return typed.set(request.typed(), index.folding);
  }

  private List<Candidate> pins(Index index, Request request) {
    return request.kinds().contains(MatchKind.PREFIX)
        ? index.pins.startingWith(typed.key(), typed.length())
        : List.of();
  }

  private boolean prepare(Stage stage, Index index, Request request) {
    return stage.isAmong(index.kinds) && stage.isAmong(request.kinds()) && typed.prepare(stage);
  }

  private void fill(Index index, Stage stage, Index.Lists lists) {
    if (!answer.isFull()) {
      candidates.open(stage, lists);
      while (!answer.isFull() && candidates.next(index)) {
        answer.offer();
      }
    }
  }
}
