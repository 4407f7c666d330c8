package dev.prefixmill.suggest;

import dev.prefixmill.shard.dictionary.Correction;
import dev.prefixmill.shard.search.InputMatcher;
import dev.prefixmill.shard.search.MatchStage;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.SurfaceForm;
import org.jspecify.annotations.Nullable;

/**
 * The typed text of one lookup and its {@link Correction}, which is worked out only if a stage
 * needs it. An instance must be used by one thread only.
 */
final class CorrectedInput {
  private final InputMatcher typed;
  private final InputMatcher corrected = new InputMatcher();
  private final CandidateReader reader;
  private String text = "";
  private boolean wanted;
  private boolean wantsAlternatives;
  private boolean known;
  private @Nullable Correction correction;

  CorrectedInput(InputMatcher typed, LookupResult result) {
    this.typed = typed;
    reader = new CandidateReader(corrected, result, MatchKind.TYPO);
  }

  void reset(LookupRequest request) {
    text = request.typed();
    wanted = request.kinds().contains(MatchKind.TYPO);
    known = false;
    wantsAlternatives = request.kinds().contains(MatchKind.WORD);
  }

  InputMatcher typed() {
    return typed;
  }

  boolean wantsAlternatives() {
    return wantsAlternatives;
  }

  /** The text before folding. */
  String text() {
    return text;
  }

  /** The folded text with all its corrections, if it has any. */
  @Nullable String correctedKey(SuggestIndex index) {
    Correction found = correction(index);
    return found == null ? null : found.key();
  }

  /** The text with the corrections that are sure enough to compose onto, if it has any. */
  @Nullable InputMatcher ifSure(SuggestIndex index) {
    Correction found = correction(index);
    return found != null
            && !found.sureKey().equals(typed.keyText())
            && corrected.set(found.sureKey(), Folding.WITH_ACCENTS)
        ? corrected
        : null;
  }

  /** Prepares for a stage that {@link MatchStage#isCorrected}, and returns whether it applies. */
  boolean prepare(MatchStage stage, SuggestIndex index) {
    corrected.setLanguages(index.languages);
    Correction found = correction(index);
    if (found == null
        || (stage == MatchStage.RUNNER_UP && found.runnersUp().isEmpty())
        || !corrected.set(found.key(), Folding.WITH_ACCENTS)
        || !corrected.prepare(plain(stage))) {
      return false;
    }
    if (stage == MatchStage.RUNNER_UP) {
      corrected.addSpellings(found.runnersUp());
    }
    return true;
  }

  CandidateReader open(MatchStage stage, ContextLayers list) {
    reader.open(plain(stage), list);
    return reader;
  }

  /** A banned word is in no vocabulary, but that does not make it a slip. */
  private @Nullable Correction correction(SuggestIndex index) {
    if (!known) {
      known = true;
      correction = null;
      if (wanted && index.dictionary != null && index.kinds.contains(MatchKind.TYPO)) {
        String key = typed.keyText();
        Correction found = Correction.of(key, text, index.dictionary);
        if (found != null && index.guard.allows(SurfaceForm.clean(text), key.strip())) {
          correction = found;
        }
      }
    }
    return correction;
  }

  private static MatchStage plain(MatchStage stage) {
    return switch (stage) {
      case CORRECTED_PREFIX -> MatchStage.PREFIX;
      case CORRECTED_WORD -> MatchStage.WORD;
      default -> MatchStage.ALTERNATIVE;
    };
  }
}
