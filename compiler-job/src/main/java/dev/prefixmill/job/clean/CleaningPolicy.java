package dev.prefixmill.job.clean;

import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which kinds of cleaning a compile does. This class loads without Spark.
 *
 * @param fixesSpelling whether to correct misspellings and leave out half-typed queries
 * @param tidies whether to leave out campaign tags, unify capitals and vary the items
 * @param mergesTwins whether a twin gives its votes to the common one, which only fuzzy matching
 *     can then find from it
 * @param needsWords whether lookups will want a vocabulary, or the analyzer its tables
 */
public record CleaningPolicy(
    boolean fixesSpelling, boolean tidies, boolean mergesTwins, boolean needsWords) {
  /**
   * Derives the policy from the options.
   *
   * @param fixMisspellings null to fix them unless near-duplicates are kept
   */
  public static CleaningPolicy of(
      Set<MatchKind> kinds, NearDuplicatePolicy nearDuplicates, @Nullable Boolean fixMisspellings) {
    boolean tidies = nearDuplicates.rule() != NearDuplicatePolicy.Rule.KEEP;
    return new CleaningPolicy(
        fixMisspellings == null ? tidies : fixMisspellings,
        tidies,
        nearDuplicates.rule() == NearDuplicatePolicy.Rule.FOLD && kinds.contains(MatchKind.TYPO),
        kinds.contains(MatchKind.WORD)
            || kinds.contains(MatchKind.TYPO)
            || kinds.contains(MatchKind.SOUND));
  }

  /** The same with every query left as people typed it. */
  public CleaningPolicy asTyped() {
    return new CleaningPolicy(false, false, false, needsWords);
  }

  public boolean learnsAnything() {
    return fixesSpelling || tidies || needsWords;
  }
}
