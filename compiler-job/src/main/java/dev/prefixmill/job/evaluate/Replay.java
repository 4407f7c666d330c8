package dev.prefixmill.job.evaluate;

import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Version;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Types searches into a store a character at a time, and notes where each is suggested. */
public final class Replay {
  private static final int LIMIT = 10;
  private static final int SEARCHES_PER_TASK = 64;
  private static final ThreadLocal<Lookup> LOOKUPS = ThreadLocal.withInitial(Lookup::new);

  /**
   * A search that was made some number of times.
   *
   * @param context its name; empty for none
   */
  public record Search(String text, String context, long count) {}

  private final Version base;
  private final @Nullable Version overlay;
  private final Set<String> pinned;
  private final Set<MatchKind> kinds;
  private final Folding folding;
  private final SuggestIndex index;
  private final @Nullable DeadEnds deadEnds;
  private final Scorecard scorecard = new Scorecard();

  /** Fixed, so that an overlay cannot expire halfway through. */
  private final long now = System.currentTimeMillis();

  private Replay(
      Version base,
      @Nullable Version overlay,
      Set<String> pinned,
      SuggestIndex index,
      Set<MatchKind> kinds) {
    this.base = base;
    this.overlay = overlay;
    this.pinned = pinned;
    this.index = index;
    this.kinds = kinds;
    this.deadEnds = base.items().isEmpty() ? null : new DeadEnds(base.items().get(0));
    this.folding = base.manifest().folding();
  }

  /** The versions must stay open while searches are added. */
  public static Replay of(
      Version base, @Nullable Version overlay, Rules rules, Set<MatchKind> kinds) {
    Folding folding = base.manifest().folding();
    Set<String> pinned = rules.pins().stream().map(folding::key).collect(Collectors.toSet());
    return new Replay(base, overlay, pinned, SuggestIndex.of(base, overlay, rules), kinds);
  }

  /** Replays one search on the calling thread. */
  public void add(String text, String context, long count) {
    replay(new Search(text, context, count), scorecard);
  }

  /** Replays searches on all cores. The sums are added in the list's order, so they do not vary. */
  public void addAll(List<Search> searches) {
    IntStream.range(0, (searches.size() + SEARCHES_PER_TASK - 1) / SEARCHES_PER_TASK)
        .parallel()
        .mapToObj(
            task -> {
              Scorecard scores = new Scorecard();
              int from = task * SEARCHES_PER_TASK;
              searches
                  .subList(from, Math.min(searches.size(), from + SEARCHES_PER_TASK))
                  .forEach(search -> replay(search, scores));
              return scores;
            })
        .toList()
        .forEach(scorecard::addAll);
  }

  private void replay(Search search, Scorecard scores) {
    String text = search.text();
    String key = folding.key(text);
    int length = text.codePointCount(0, text.length());
    boolean seen = isKnown("", key) || isKnown(Folding.WITHOUT_ACCENTS.key(search.context()), key);
    int needed = length;
    for (int typed = 1; typed <= length; typed++) {
      String prefix = text.substring(0, text.offsetByCodePoints(0, typed));
      LookupResult list =
          LOOKUPS
              .get()
              .suggest(index, new LookupRequest(prefix, LIMIT, kinds, search.context()), now);
      int rank = rank(list, key);
      if (typed <= Scorecard.LONGEST_PREFIX) {
        scores.addShortPrefix(typed, rank, search.count());
      }
      if (typed < length) {
        scores.addProperPrefix(seen, rank, list.size() == 0, search.count());
        scores.unlinked.add(
            folding.key(prefix) + (prefix.endsWith(" ") ? " " : ""), list, search.count());
        if (deadEnds != null && deadEnds.hasTitle(key)) {
          scores.addTitledPrefix(rank, deadEnds.anyNearTheTop(list), search.count());
        }
      }
      double[] likelihoods = list.likelihoods();
      for (int i = 0; i < list.size(); i++) {
        scores.calibration.add(likelihoods[i], i + 1 == rank, search.count());
      }
      needed = rank > 0 ? Math.min(needed, typed) : needed;
    }
    scores.addSearch(length, needed, seen, search.count());
  }

  public Scorecard scorecard() {
    return scorecard;
  }

  /** Whether some layer holds the search as a whole query. */
  private boolean isKnown(String contextKey, String key) {
    return base.find(contextKey, key) != null
        || (overlay != null && overlay.find(contextKey, key) != null)
        || pinned.contains(key);
  }

  /** From 1; 0 if it is not listed. */
  private static int rank(LookupResult result, String key) {
    for (int i = 0; i < result.size(); i++) {
      if (result.key(i).equals(key)) {
        return i + 1;
      }
    }
    return 0;
  }
}
