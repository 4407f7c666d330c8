package dev.prefixmill.job.trend;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.CountingPeriod;
import dev.prefixmill.job.aggregate.EventShuffle;
import dev.prefixmill.job.aggregate.KeyHash;
import dev.prefixmill.job.aggregate.Tally;
import dev.prefixmill.job.clean.QueryRewriter;
import dev.prefixmill.job.count.VoteSources;
import dev.prefixmill.job.filter.BlockedTwins;
import dev.prefixmill.job.filter.Verdict;
import dev.prefixmill.job.ingest.EventKind;
import dev.prefixmill.job.score.ContextTotals;
import dev.prefixmill.job.score.QueryScorer;
import dev.prefixmill.job.score.ScoredQuery;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The counted searches of one window.
 *
 * @param candidates the publishable queries with the most votes, most first
 * @param banned the heaviest of those that have passed the floor but may not be shown
 */
record TrendWindow(List<ScoredQuery> candidates, List<ScoredQuery> banned, ContextTotals totals)
    implements Serializable {
  private static final Comparator<ScoredQuery> BY_NAME =
      Comparator.comparing(ScoredQuery::context).thenComparing(ScoredQuery::key);

  /** The most queries of a window that come to the driver to be compared with the base. */
  private static final int MAX_CANDIDATES = 500_000;

  /**
   * The candidates as a compile would have cleaned them. Otherwise all that the base left out would
   * seem to be new, and so to trend.
   */
  List<ScoredQuery> cleaned(QueryRewriter rewriter) {
    Map<List<String>, ScoredQuery> merged = new LinkedHashMap<>();
    for (ScoredQuery query : candidates) {
      String key = rewriter.rewrite(query.key(), query.text()).key();
      boolean same = key.equals(query.key());
      if (same || (!key.isEmpty() && rewriter.judge(key) == Verdict.PUBLISHED)) {
        String text = same ? rewriter.recase(query.text(), key) : rewriter.spell(key);
        merged.merge(List.of(query.context(), key), query.as(key, text), ScoredQuery::plus);
      }
    }
    return List.copyOf(merged.values());
  }

  /**
   * Counts as a compile does, but keeps nothing.
   *
   * @param end of the window, in epoch milliseconds
   */
  static TrendWindow count(
      EventShuffle events, CountPolicy policy, NearDuplicatePolicy nearDuplicates, long end) {
    QueryScorer scorer = new QueryScorer(policy, policy.decay());
    TrendWindow all =
        new VoteSources(events, policy, CountingPeriod.closed(end))
            .below(KeyHash.END)
            .mapPartitions(
                tallies -> List.of(of(tallies, scorer, policy.minUsers(), end)).iterator())
            .treeReduce(TrendWindow::plus);
    BlockedTwins twins =
        BlockedTwins.of(
            all.banned.stream()
                .map(
                    query ->
                        new BlockedTwins.Hider(
                            query.context(), query.key(), query.weight(), query.verdict()))
                .toList(),
            policy,
            nearDuplicates);
    return new TrendWindow(
        all.candidates.stream()
            .filter(
                query ->
                    all.banned.isEmpty()
                        || !twins.isTwin(query.context(), query.key(), query.weight()))
            .toList(),
        all.banned,
        all.totals);
  }

  private static TrendWindow of(Iterator<Tally> tallies, QueryScorer scorer, int floor, long end) {
    TrendWindow window = new TrendWindow(new ArrayList<>(), new ArrayList<>(), new ContextTotals());
    while (tallies.hasNext()) {
      Tally tally = tallies.next();
      if (tally.id().kind() == EventKind.SEARCH) {
        ScoredQuery query = scorer.score(tally.id(), tally.since(Long.MIN_VALUE), end);
        window.totals.add(query, false, floor);
        if (query.verdict() == Verdict.PUBLISHED) {
          window.candidates.add(query);
        } else if (query.verdict().isBanned() && query.people() >= floor) {
          window.banned.add(query);
        }
      }
    }
    return window.trimmed();
  }

  private TrendWindow plus(TrendWindow other) {
    candidates.addAll(other.candidates);
    banned.addAll(other.banned);
    totals.addAll(other.totals);
    return trimmed();
  }

  private TrendWindow trimmed() {
    candidates.sort(Comparator.comparingLong(ScoredQuery::votes).reversed().thenComparing(BY_NAME));
    candidates.subList(Math.min(MAX_CANDIDATES, candidates.size()), candidates.size()).clear();
    banned.sort(Comparator.comparingDouble(ScoredQuery::weight).reversed().thenComparing(BY_NAME));
    banned.subList(Math.min(BlockedTwins.MAX_HIDERS, banned.size()), banned.size()).clear();
    return this;
  }
}
