package dev.prefixmill.suggest;

import dev.prefixmill.text.MatchKind;
import java.util.List;

/**
 * A match before duplicates and near-duplicates are removed. In scatter-gather, each shard server
 * sends its candidates to the router.
 *
 * @param matched how many leading UTF-8 bytes of the key correspond to the typed text
 * @param blocked whether it is sent only to keep its near-duplicates hidden
 * @param slip the chance of the slip that it supposes: 1 if there is none or the base cannot tell,
 *     and 0 if the typed text is likelier to be meant
 * @param ranges the starts and ends of the matching bytes of the key, if they do not follow from
 *     the rest
 */
public record Candidate(
    String key,
    String text,
    double weight,
    MatchKind kind,
    int matched,
    boolean trending,
    boolean pinned,
    boolean inContext,
    boolean blocked,
    double slip,
    List<Integer> ranges) {
  /** A match that supposes no slip. */
  public Candidate(
      String key,
      String text,
      double weight,
      MatchKind kind,
      int matched,
      boolean trending,
      boolean pinned,
      boolean inContext,
      boolean blocked) {
    this(key, text, weight, kind, matched, trending, pinned, inContext, blocked, 1, List.of());
  }

  static Candidate composed(String key, String text, double weight, int matched, double slip) {
    return new Candidate(
        key, text, weight, MatchKind.PHRASE, matched, false, false, false, false, slip, List.of());
  }

  Candidate withSlip(double chance) {
    return new Candidate(
        key, text, weight, kind, matched, trending, pinned, inContext, blocked, chance, ranges);
  }

  Candidate withText(String shown) {
    return new Candidate(
        key, shown, weight, kind, matched, trending, pinned, inContext, blocked, slip, ranges);
  }
}
