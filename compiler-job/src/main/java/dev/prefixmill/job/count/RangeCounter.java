package dev.prefixmill.job.count;

import dev.prefixmill.job.aggregate.CountingPeriod;
import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.aggregate.KeyHash;
import dev.prefixmill.job.aggregate.Summing;
import dev.prefixmill.job.aggregate.Tally;
import dev.prefixmill.job.aggregate.Vote;
import dev.prefixmill.job.aggregate.VoteHistory;
import dev.prefixmill.job.filter.Verdict;
import dev.prefixmill.job.ingest.EventKind;
import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.job.score.ContextTotals;
import dev.prefixmill.job.score.QueryScorer;
import dev.prefixmill.job.score.ScoredQuery;
import dev.prefixmill.job.state.CountRow;
import dev.prefixmill.job.state.CountTable;
import dev.prefixmill.job.state.CountTables;
import dev.prefixmill.job.state.TableWriter;
import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.catalyst.InternalRow;

/**
 * Scores one range of keys, and writes its part of every table of the counts.
 *
 * <p>Where there is an archive, a key is <em>dormant</em> if all its votes are archived and none of
 * its rows has passed the floor. It is then in no other table, and no later step reads it. Most
 * keys of a large log are like that. A new vote for the key wakes it, with all its votes.
 */
public final class RangeCounter {
  /**
   * What every task is told.
   *
   * @param decay of the scores
   * @param compacts whether the archive is written again. Otherwise its dormant keys are passed
   *     over
   */
  private record Plan(
      CountTables tables,
      Summing summing,
      Decay decay,
      Broadcast<QueryScorer> scorer,
      boolean compacts)
      implements Serializable {}

  private final Plan plan;
  private final CountingPeriod period;
  private final QueryScorer scorer;
  private final int floor;
  private final long oldestTick;
  private final double fading;
  private final ContextTotals totals = new ContextTotals();
  private final TableWriter out;
  private long waiting;

  private RangeCounter(Plan plan, TableWriter out) {
    this.plan = plan;
    this.out = out;
    this.period = plan.summing.period();
    this.scorer = plan.scorer.value();
    this.floor = plan.summing.policy().minUsers();
    this.oldestTick = plan.summing.policy().decay().oldestTick(period.now());
    this.fading = period.fading(plan.decay);
  }

  /** Counts every range into a folder. The other parameters are as in {@link Plan}. */
  public static Counted count(
      JavaSparkContext spark,
      VoteSources votes,
      Decay decay,
      boolean compacts,
      HadoopFolder folder) {
    Summing summing = votes.summing();
    Plan plan =
        new Plan(
            CountTables.in(folder, votes.events().partitions()),
            summing,
            decay,
            spark.broadcast(new QueryScorer(summing.policy(), decay)),
            compacts);
    Counted counted =
        votes
            .forEachRange(KeyHash.END, range -> run(plan, "part", counter -> counter.count(range)))
            .reduce(Counted::addAll);
    // The sums of the hot keys have come to their ranges, but their open votes have not.
    JavaRDD<InternalRow> hot = votes.events().sortedHot(KeyHash.END);
    return hot == null
        ? counted
        : counted.addAll(
            hot.mapPartitions(
                    events ->
                        run(
                            plan,
                            "hot",
                            counter ->
                                summing
                                    .ofEvents(events, counter::handOn)
                                    .forEachRemaining(tally -> {})))
                .reduce(Counted::addAll));
  }

  private static Iterator<Counted> run(Plan plan, String stem, Consumer<RangeCounter> work) {
    try (TableWriter out = new TableWriter(plan.tables.folder(), stem)) {
      RangeCounter counter = new RangeCounter(plan, out);
      work.accept(counter);
      return List.of(new Counted(plan.tables.plus(out.finish()), counter.totals, counter.waiting))
          .iterator();
    }
  }

  private void count(VoteSources.Range range) {
    range
        .keys(this::handOn, plan.compacts ? null : this::addDormant)
        .forEachRemaining(this::countKey);
  }

  private void countKey(List<Tally> rows) {
    boolean awake = !plan.compacts;
    boolean dormant = plan.compacts;
    for (Tally row : rows) {
      awake |= row.isAwake();
      dormant &= row.archived().isEmpty() || maySleep(row);
    }
    for (Tally row : rows) {
      if (plan.compacts && !row.archived().isEmpty()) {
        archive(row, dormant, dormant && !awake);
      }
      if (awake || !dormant) {
        list(row);
      }
    }
  }

  /** Items and retypes are read whatever their people. */
  private boolean maySleep(Tally row) {
    EventKind kind = row.id().kind();
    return kind != EventKind.ITEM
        && kind != EventKind.RETYPE
        && row.archived().total().people() < floor;
  }

  private void archive(Tally row, boolean dormant, boolean sleeps) {
    VoteHistory votes = row.archived();
    ScoredQuery then = scorer.score(row.id(), votes, period.archiveEnd());
    out.write(CountTable.ARCHIVE, CountRow.of(row, then, votes, votes, floor, dormant));
    if (sleeps && row.id().kind() == EventKind.SEARCH) {
      addDormant(
          then.context(),
          then.verdict(),
          then.votes(),
          then.weight(),
          votes.total().anonymous() > 0);
    }
  }

  private void list(Tally row) {
    VoteHistory votes = row.since(oldestTick);
    if (!votes.isEmpty()) {
      ScoredQuery scored = scorer.score(row.id(), votes, period.now());
      out.write(
          CountTable.of(row.id().kind()),
          CountRow.of(row, scored, votes, row.recent(), floor, false));
      if (row.id().kind() == EventKind.SEARCH) {
        totals.add(scored, votes.total().anonymous() > 0, floor);
      }
    }
  }

  private void addDormant(
      String context, Verdict verdict, long votes, double weight, boolean isAnonymous) {
    totals.addDormant(context, verdict, votes, weight * fading, isAnonymous);
  }

  private void handOn(Vote vote) {
    out.write(vote);
    waiting += vote.time() >= period.until() && vote.id().kind() == EventKind.SEARCH ? 1 : 0;
  }
}
