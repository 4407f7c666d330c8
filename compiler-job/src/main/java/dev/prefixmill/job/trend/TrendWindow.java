package dev.prefixmill.job.trend;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.CountingPeriod;
import dev.prefixmill.job.aggregate.EventShuffle;
import dev.prefixmill.job.aggregate.QueryAggregator;
import dev.prefixmill.job.clean.QueryRewriter;
import dev.prefixmill.job.filter.BlockedTwins;
import dev.prefixmill.job.filter.PublishFilter;
import dev.prefixmill.job.filter.Verdict;
import dev.prefixmill.job.score.ContextTotals;
import dev.prefixmill.job.score.QueryScorer;
import dev.prefixmill.job.score.ScoredQuery;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.StorageLevel;

/**
 * The counted searches of one window.
 *
 * @param candidates the publishable queries with the most votes, most first
 */
record TrendWindow(List<ScoredQuery> candidates, ContextTotals totals) {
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
    Dataset<Row> queries =
        QueryAggregator.aggregate(events, null, policy, CountingPeriod.closed(end));
    Dataset<Row> scored =
        QueryScorer.score(PublishFilter.withVerdict(queries, policy), policy.decay(), end)
            .drop("hash", "history", "spellings")
            .persist(StorageLevel.DISK_ONLY());
    JavaRDD<Row> sums = ContextTotals.aggregate(scored, policy.minUsers()).javaRDD();
    try {
      ContextTotals totals = ContextTotals.of(sums.collect());
      List<Row> candidates =
          scored
              .filter(col("verdict").equalTo(Verdict.PUBLISHED.name()))
              .filter(
                  totals.anyHider()
                      ? BlockedTwins.isNoTwin(scored, policy, nearDuplicates)
                      : lit(true))
              .orderBy(col("votes").desc(), col("context"), col("key"))
              .limit(MAX_CANDIDATES)
              .collectAsList();
      return new TrendWindow(candidates.stream().map(ScoredQuery::of).toList(), totals);
    } finally {
      // A job that runs every few minutes must leave nothing on the executors' disks.
      scored.unpersist(true);
      sums.rdd().cleanShuffleDependencies(true);
    }
  }
}
