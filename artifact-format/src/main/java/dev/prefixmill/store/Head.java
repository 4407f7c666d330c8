package dev.prefixmill.store;

import dev.prefixmill.text.MatchKind;
import java.util.Set;

/**
 * The heaviest queries of a base once more, in one file with every index. A base that has a head
 * searches its shards by prefix alone, so the work of a lookup does not grow with their number.
 *
 * @param floor every query that weighs more is in the head, in each context. It is 0 if all are
 */
public record Head(ShardFile file, double floor) {
  public static final String EXTENSION = "head";

  /** The kinds of match that the shards of a base with a head need an index for. */
  public static final Set<MatchKind> TAIL_KINDS = Set.of(MatchKind.PREFIX);

  /** Whether a head would serve any of these kinds of match. */
  public static boolean serves(Set<MatchKind> kinds) {
    return kinds.contains(MatchKind.WORD)
        || kinds.contains(MatchKind.TYPO)
        || kinds.contains(MatchKind.SOUND);
  }
}
