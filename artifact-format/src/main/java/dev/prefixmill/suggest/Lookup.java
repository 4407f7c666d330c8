package dev.prefixmill.suggest;

import dev.prefixmill.shard.search.InputMatcher;
import dev.prefixmill.shard.search.MatchStage;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.Utf8;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the top-k suggestions for typed text. Pins come first. Then each {@link MatchStage}
 * (prefix, infix, alternative, fuzzy, corrected, phonetic, composed) fills the room that is left,
 * first from the context's list and then from the global one. Blocked queries, duplicates and
 * near-duplicates are skipped as they are read, so the list refills.
 *
 * <p>An instance reuses its buffers between lookups, and so must be used by one thread only.
 */
public final class Lookup {
  private static final MatchStage[] STAGES =
      EnumSet.complementOf(EnumSet.of(MatchStage.PREFIX)).toArray(MatchStage[]::new);

  private final InputMatcher matcher = new InputMatcher();
  private final LookupResult result = new LookupResult(matcher);
  private final CandidateReader reader = new CandidateReader(matcher, result);
  private final ItemFinder items = new ItemFinder();
  private final Composer composer = new Composer(items, result);
  private final Guesses guesses = new Guesses(matcher, result, reader);
  private final CorrectedInput corrected = new CorrectedInput(matcher, result);

  /** The result is valid until the next call on this instance. */
  public LookupResult suggest(SuggestIndex index, LookupRequest request, long nowMillis) {
    if (!start(index, request)) {
      return result;
    }
    offerAll(pins(index, request));
    if (result.size() > 0 && !index.tiers.maps(MatchStage.PREFIX, matcher)) {
      result.markLacking(); // A pin's weight is in the shard of its key.
    }
    ContextLayers[] contextThenGlobal = index.lists(request.context(), nowMillis);
    if (MatchStage.PREFIX.isEnabledBy(request.kinds())
        && MatchStage.PREFIX.isEnabledBy(index.kinds)) {
      for (ContextLayers list : contextThenGlobal) {
        addMatches(index, MatchStage.PREFIX, list);
      }
      if (result.isFull() || request.kinds().size() == 1) {
        return result;
      }
    }
    addLaterStages(index, request, contextThenGlobal);
    return result;
  }

  /** This is apart from the prefix stage so that the compiler inlines all of that. */
  private void addLaterStages(
      SuggestIndex index, LookupRequest request, ContextLayers[] contextThenGlobal) {
    matcher.setLanguages(index.languages);
    for (MatchStage stage : STAGES) {
      if (!result.needs(stage, index.tiers.hasTail()) || !prepare(stage, index, request)) {
        continue;
      }
      if (stage.kind() == MatchKind.PHRASE) {
        offerAll(composer.compose(index, corrected, contextThenGlobal, stage));
      } else if (stage.isGuess() && index.dictionary != null) {
        Guesses.offer(
            guesses.find(
                index, index.dictionary.vocabulary(), stage, contextThenGlobal, request.limit()),
            request.limit(),
            result);
      } else {
        for (ContextLayers list : contextThenGlobal) {
          addMatches(index, stage, list);
        }
      }
    }
  }

  /**
   * The folded text of the last lookup with its words corrected, or null if it needs no correction.
   */
  public @Nullable String correctedKey(SuggestIndex index) {
    return corrected.correctedKey(index);
  }

  /** The start of the last lookup's folded text that a fuzzy search of the tail tier keeps. */
  public String keptStart(SuggestIndex index) {
    return Utf8.string(matcher.key(), 0, index.tiers.sharedStart(MatchStage.TAIL_TYPO, matcher));
  }

  /** The items of the catalogue that a request asks for. It leaves the last result as it is. */
  public List<ItemMatch> items(SuggestIndex index, LookupRequest request, long nowMillis) {
    return request.items() == 0
        ? List.of()
        : items.find(index, request, index.lists(request.context(), nowMillis));
  }

  /**
   * Returns the overlay's queries, heaviest first: those of the context and then the global ones.
   */
  public LookupResult trending(SuggestIndex index, String context, int limit, long nowMillis) {
    start(index, new LookupRequest("", limit, MatchKind.ALL, context));
    for (ContextLayers list : index.lists(context, nowMillis)) {
      addMatches(index, MatchStage.PREFIX, list.withoutBase());
    }
    return result;
  }

  /**
   * The scatter side of a {@link RoutedLookup}. Returns this index's pins, at the prefix stage, and
   * then up to {@code count} matches of one stage, best first. Guesses that are weighed have a
   * number of their own.
   */
  public List<Candidate> candidates(
      SuggestIndex index, LookupRequest request, MatchStage stage, int count, long nowMillis) {
    if (!start(index, request)) {
      return List.of();
    }
    matcher.setLanguages(index.languages);
    List<Candidate> found =
        new ArrayList<>(stage == MatchStage.PREFIX ? pins(index, request) : List.of());
    int max = found.size() + count;
    if (!prepare(stage, index, request)) {
      return found;
    }
    ContextLayers[] lists = index.lists(request.context(), nowMillis);
    if (stage.kind() == MatchKind.PHRASE) {
      return composer.compose(index, corrected, lists, stage).stream().limit(count).toList();
    }
    if (stage.isGuess() && index.dictionary != null) {
      return guesses.find(index, index.dictionary.vocabulary(), stage, lists, request.limit());
    }
    for (ContextLayers list : lists) {
      CandidateReader matches = open(stage, list);
      while (found.size() < max && matches.next(index)) {
        Candidate match = result.candidate().toCandidate(result.bytes());
        if (!match.blocked() || result.keepBlocked()) {
          found.add(match);
        }
      }
    }
    return found;
  }

  /**
   * Clears the result and folds the typed text. Returns false if it is too long to match any key.
   */
  private boolean start(SuggestIndex index, LookupRequest request) {
    result.reset(request.limit(), index.folding, index.nearDuplicates);
    corrected.reset(request);
    return matcher.set(request.typed(), index.folding);
  }

  private void offerAll(List<Candidate> found) {
    for (int i = 0; i < found.size() && !result.isFull(); i++) {
      result.offer(found.get(i));
    }
  }

  private List<Candidate> pins(SuggestIndex index, LookupRequest request) {
    return request.kinds().contains(MatchKind.PREFIX)
        ? index.rules.pins().startingWith(matcher.key(), matcher.length())
        : List.of();
  }

  private boolean prepare(MatchStage stage, SuggestIndex index, LookupRequest request) {
    return stage.isEnabledBy(index.kinds)
        && stage.isEnabledBy(request.kinds())
        && (!stage.isInTail() || index.tiers.hasTail())
        && (stage != MatchStage.LOOSE || index.dictionary != null)
        && (stage.isCorrected() ? corrected.prepare(stage, index) : matcher.prepare(stage));
  }

  private void addMatches(SuggestIndex index, MatchStage stage, ContextLayers list) {
    if (!result.isFull()) {
      CandidateReader matches = open(stage, list);
      while (!result.isFull() && matches.next(index)) {
        result.offer();
      }
    }
  }

  private CandidateReader open(MatchStage stage, ContextLayers list) {
    if (stage.isCorrected()) {
      return corrected.open(stage, list);
    }
    reader.open(stage, list);
    return reader;
  }
}
