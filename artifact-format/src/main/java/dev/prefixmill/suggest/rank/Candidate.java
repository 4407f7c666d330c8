package dev.prefixmill.suggest.rank;

import dev.prefixmill.shard.Entry;
import dev.prefixmill.text.Utf8;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A row that a source proposes, before duplicates and near-duplicates are removed.
 *
 * @param chance of the slip that it supposes; 1 if there is none or the base cannot tell
 * @param onlyBelow if it is not null, the row counts only in a list that has this above its tier
 * @param matched how many leading UTF-8 bytes of the key correspond to the typed text
 * @param ranges the starts and ends of the matching bytes of the key, if they do not follow from
 *     the rest
 * @param hasAccents whether it has the accents that were typed, and so leads its tier
 * @param blocked whether it is proposed only to keep its near-duplicates hidden
 * @param url where a pin leads, or ""
 */
public record Candidate(
    Tier tier,
    String key,
    String text,
    double weight,
    double chance,
    @Nullable Above onlyBelow,
    int matched,
    List<Integer> ranges,
    boolean trending,
    boolean pinned,
    boolean inContext,
    boolean hasAccents,
    boolean blocked,
    String url) {
  /** The order of published queries. Pins and composed rows keep the order of their source. */
  public static final Comparator<Candidate> BEST_FIRST = Candidate::compare;

  public static Candidate pin(Entry entry, int matched) {
    return pin(Tier.PREFIX, entry, matched, "");
  }

  /** A pin that is guessed counts only in a list with no match. */
  public static Candidate pin(Tier tier, Entry entry, int matched, String url) {
    return new Candidate(
        tier,
        entry.key(),
        entry.text(),
        entry.weight(),
        1,
        tier.isGuess() ? Above.NOTHING : null,
        matched,
        List.of(),
        false,
        true,
        false,
        false,
        false,
        url);
  }

  /** Its weight is its likelihood. */
  public static Candidate composed(
      String key,
      String text,
      double weight,
      double chance,
      Above above,
      int matched,
      List<Integer> ranges) {
    return new Candidate(
        Tier.COMPOSED,
        key,
        text,
        weight,
        chance,
        above,
        matched,
        ranges,
        false,
        false,
        false,
        false,
        false,
        "");
  }

  public double score() {
    return weight * chance;
  }

  private static int compare(Candidate a, Candidate b) {
    int order = a.tier.compareTo(b.tier);
    order = order != 0 ? order : Boolean.compare(b.hasAccents, a.hasAccents);
    order = order != 0 ? order : Boolean.compare(b.inContext, a.inContext);
    order = order != 0 ? order : Double.compare(b.score(), a.score());
    order = order != 0 ? order : Utf8.ORDER.compare(a.key, b.key);
    order = order != 0 ? order : Boolean.compare(b.trending, a.trending);
    order = order != 0 ? order : Boolean.compare(a.onlyBelow != null, b.onlyBelow != null);
    return order != 0 ? order : Integer.compare(b.matched, a.matched);
  }
}
