package dev.prefixmill.suggest;

import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.suggest.query.TypedText;
import dev.prefixmill.suggest.rank.Candidate;
import dev.prefixmill.suggest.rank.Collector;
import dev.prefixmill.suggest.rank.Gap;
import dev.prefixmill.suggest.rank.Proposals;
import dev.prefixmill.suggest.rank.Tier;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The gather side of scatter-gather. It collects the {@link Proposals} of servers that each hold
 * some shards, and gives the same result as one {@link Lookup} over all the shards. Servers may
 * hold overlapping ranges.
 *
 * <p>A server whose proposals are cut has more. The merged order is therefore certain only down to
 * the best of those servers' last candidates, which is the threshold.
 *
 * <p>An instance reuses its buffers, and so must be used by one thread only.
 */
public final class RoutedLookup {
  /** The most published queries that one server is asked for. */
  public static final int MAX_DEPTH = 4096;

  private final TypedText typed = new TypedText();
  private final Collector collector = new Collector();
  private final LookupResult result = new LookupResult(collector, typed);
  private final List<Gap> gaps = new ArrayList<>();
  private boolean ranOut;

  /** Enough for a list nearly always, although duplicates and near-duplicates will be dropped. */
  public static int depthFor(int limit) {
    return 3 * limit + 2;
  }

  /** The result is valid until the next call on this instance. */
  public LookupResult collect(
      LookupRequest request,
      Folding folding,
      NearDuplicatePolicy nearDuplicates,
      List<Proposals> servers) {
    collector.startList(request.limit(), nearDuplicates);
    result.reset(folding);
    gaps.clear();
    ranOut = false;
    if (!typed.set(request.typed(), folding)) {
      return result;
    }
    if (request.categories() > 0) {
      Map<String, List<String>> categories = new HashMap<>();
      servers.forEach(server -> categories.putAll(server.categories()));
      result.setCategories(categories);
    }
    Candidate threshold =
        servers.stream()
            .filter(Proposals::isCut)
            .map(server -> server.candidates().get(server.candidates().size() - 1))
            .min(Candidate.BEST_FIRST)
            .orElse(null);
    for (int i = 0; i < Tier.ALL.size() && !collector.isFull() && !ranOut; i++) {
      Tier tier = Tier.ALL.get(i);
      collector.begin(tier);
      servers.stream()
          .flatMap(server -> server.gaps().stream())
          .filter(gap -> gap.tier() == tier && collector.admits(gap.onlyBelow()))
          .forEach(gaps::add);
      for (Candidate next : inOrder(tier, servers)) {
        if (!collector.isFull()
            && (threshold == null
                || next.pinned()
                || Candidate.BEST_FIRST.compare(next, threshold) <= 0)) {
          collector.offer(next);
        }
      }
      ranOut = threshold != null && threshold.tier() == tier && !collector.isFull();
    }
    return result;
  }

  /** The keys that the last list needed some server to have searched, in the order of the tiers. */
  public List<Gap> gaps() {
    return gaps;
  }

  /** Whether the last list had room at the threshold, and so needs deeper proposals. */
  public boolean ranOut() {
    return ranOut;
  }

  private static List<Candidate> inOrder(Tier tier, List<Proposals> servers) {
    // Every server has all the phrases, and so composes the same rows.
    List<Proposals> asked =
        tier == Tier.COMPOSED ? servers.subList(0, Math.min(1, servers.size())) : servers;
    Map<String, Candidate> pins = new LinkedHashMap<>();
    List<Candidate> found = new ArrayList<>();
    for (Proposals server : asked) {
      for (Candidate candidate : server.candidates()) {
        if (candidate.tier() == tier && candidate.pinned()) {
          // Only the server that holds a pin's key knows its weight.
          pins.merge(candidate.key(), candidate, (a, b) -> a.weight() >= b.weight() ? a : b);
        } else if (candidate.tier() == tier) {
          found.add(candidate);
        }
      }
    }
    if (tier != Tier.COMPOSED) {
      found.sort(Candidate.BEST_FIRST);
    }
    found.addAll(0, pins.values());
    return found;
  }
}
