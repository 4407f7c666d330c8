package dev.prefixmill.store;

import dev.prefixmill.text.MatchKind;
import java.util.Set;

/**
 * The heaviest queries of a base once more, in one file with every index. A base that has a head
 * searches only the shards under one prefix, so the work of a lookup does not grow with their
 * number.
 *
 * @param floor every query that weighs more is in the head, in each context. It is 0 if all are
 */
public record Head(ShardFile file, double floor) {
  public static final String EXTENSION = "head";

  /** The kinds of match that the shards need an index for, beside a head with a floor. */
  public static Set<MatchKind> tailKinds(Set<MatchKind> kinds, double floor) {
    return floor > 0 && kinds.contains(MatchKind.TYPO)
        ? Set.of(MatchKind.PREFIX, MatchKind.TYPO)
        : Set.of(MatchKind.PREFIX);
  }

  /** Whether a head would serve any of these kinds of match. */
  public static boolean serves(Set<MatchKind> kinds) {
    return kinds.contains(MatchKind.WORD)
        || kinds.contains(MatchKind.TYPO)
        || kinds.contains(MatchKind.SOUND);
  }
}
