package dev.prefixmill.job.count;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.CountingPeriod;
import dev.prefixmill.job.aggregate.EventShuffle;
import dev.prefixmill.job.aggregate.KeyHash;
import dev.prefixmill.job.aggregate.Summing;
import dev.prefixmill.job.aggregate.Tally;
import dev.prefixmill.job.aggregate.TallyMerger;
import dev.prefixmill.job.aggregate.Vote;
import dev.prefixmill.job.ingest.EventKind;
import dev.prefixmill.job.ingest.InputStats;
import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.job.state.CountTable;
import dev.prefixmill.job.state.CountTables;
import dev.prefixmill.job.state.IngestCheckpoint;
import dev.prefixmill.job.state.OlderCounts;
import dev.prefixmill.job.state.StoredTallies;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction2;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/**
 * All the votes of one run: its shuffled events, and the counts that it adds to. Each task merges
 * its own range of them. The earlier counts are in that order already, so they cross no shuffle.
 */
public final class VoteSources {
  /** What a task makes of one range. */
  interface RangeTask<T> extends Serializable {
    Iterator<T> run(Range range);
  }

  /**
   * The part of the earlier counts that tasks read themselves.
   *
   * @param archivesRecent whether their recent votes now belong to the archive
   */
  private record Stored(@Nullable CountTables tables, boolean archivesRecent)
      implements Serializable {}

  /** One task's share of the votes. */
  static final class Range {
    private final Iterator<InternalRow> events;
    private final Iterator<Tally> loose;
    private final Summing summing;
    private final Stored stored;
    private final long from;
    private final long until;

    private Range(
        Iterator<InternalRow> events,
        Iterator<Tally> loose,
        Summing summing,
        Stored stored,
        long from,
        long until) {
      this.events = events;
      this.loose = loose;
      this.summing = summing;
      this.stored = stored;
      this.from = from;
      this.until = until;
    }

    /**
     * The whole tallies of each key in turn. It can be called once.
     *
     * @param handOn receives the events that the next compile must see again
     * @param sleepers null to have the dormant keys too
     */
    Iterator<List<Tally>> keys(Consumer<Vote> handOn, StoredTallies.@Nullable Sleepers sleepers) {
      List<TallyMerger.Source> sources = new ArrayList<>();
      sources.add(TallyMerger.Source.of(summing.ofEvents(events, handOn)));
      sources.add(TallyMerger.Source.of(loose));
      CountTables tables = stored.tables;
      if (tables != null) {
        for (EventKind kind : EventKind.values()) {
          if (tables.has(CountTable.of(kind))) {
            sources.add(open(tables, CountTable.of(kind), stored.archivesRecent, null));
          }
        }
        sources.add(open(tables, CountTable.ARCHIVE, true, sleepers));
      }
      return new TallyMerger(sources);
    }

    private StoredTallies open(
        CountTables tables,
        CountTable table,
        boolean archived,
        StoredTallies.@Nullable Sleepers sleepers) {
      CountPolicy policy = summing.policy();
      long oldestTick = summing.period().oldestKept(policy.decay());
      StoredTallies tallies =
          tables.tallies(
              table,
              new StoredTallies.Request(
                  from, until, policy.votersKept(), oldestTick, archived, sleepers));
      TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> tallies.close());
      return tallies;
    }
  }

  private final EventShuffle events;
  private final Summing summing;
  private final Stored stored;

  /** The tallies that are in no order: those of older formats, and the retypes. */
  private final List<JavaRDD<Tally>> loose = new ArrayList<>();

  public VoteSources(EventShuffle events, CountPolicy policy, CountingPeriod period) {
    this(events, events.summing(policy, period), new Stored(null, false));
  }

  private VoteSources(EventShuffle events, Summing summing, Stored stored) {
    this.events = events;
    this.summing = summing;
    this.stored = stored;
  }

  /** The votes of some events together with those of earlier counts. */
  public static VoteSources adding(
      SparkSession spark,
      EventShuffle events,
      CountPolicy policy,
      CountingPeriod period,
      IngestCheckpoint earlier,
      UserHasher hasher) {
    boolean archivesRecent =
        period.archives()
            && (earlier.archiveBasis() == null
                || CountingPeriod.startOfFortnight(earlier.openFrom()) < period.archiveEnd());
    CountTables tables = earlier.tables();
    VoteSources sources =
        new VoteSources(
            events,
            events.summing(policy, period),
            new Stored(tables.isOlder() ? null : tables, archivesRecent));
    if (tables.isOlder()) {
      sources.loose.add(
          new OlderCounts(tables, hasher, policy.lists().codes())
              .tallies(
                  spark, policy.votersKept(), period.oldestKept(policy.decay()), archivesRecent));
    }
    return sources;
  }

  /** Adds the retypes among the events. */
  public void findRetypes(InputStats stats, UserHasher hasher) {
    JavaRDD<Tally> retypes = events.retypes(stats, hasher, summing);
    if (retypes != null) {
      loose.add(retypes);
    }
  }

  /**
   * The whole tallies of the keys below a hash, which are a fair sample. Dormant keys are left out.
   */
  public JavaRDD<Tally> below(long hashLimit) {
    return forEachRange(
            hashLimit,
            range -> range.keys(vote -> {}, (context, verdict, votes, weight, anonymous) -> {}))
        .flatMap(List::iterator);
  }

  <T> JavaRDD<T> forEachRange(long hashLimit, RangeTask<T> task) {
    Summing sums = summing;
    Stored earlier = stored;
    int partitions = events.partitions();
    JavaRDD<InternalRow> sorted = events.sorted(hashLimit);
    JavaRDD<InternalRow> hot = events.sortedHot(hashLimit);
    List<JavaRDD<Tally>> unsorted = new ArrayList<>(loose);
    if (hot != null) {
      unsorted.add(hot.mapPartitions(some -> sums.ofEvents(some, vote -> {})));
    }
    FlatMapFunction2<Iterator<InternalRow>, Iterator<Tally>, T> merge =
        (own, others) -> {
          int number = TaskContext.getPartitionId();
          long until = Math.min(hashLimit, KeyHash.startOf(number + 1, partitions));
          return task.run(
              new Range(own, others, sums, earlier, KeyHash.startOf(number, partitions), until));
        };
    return unsorted.stream()
        .reduce(JavaRDD::union)
        .map(
            all ->
                sums.intoRanges(
                    all.filter(tally -> tally.hash() < hashLimit),
                    sorted.getNumPartitions(),
                    partitions))
        .map(inRanges -> sorted.zipPartitions(inRanges, merge))
        .orElseGet(() -> sorted.mapPartitions(own -> merge.call(own, Collections.emptyIterator())));
  }

  EventShuffle events() {
    return events;
  }

  Summing summing() {
    return summing;
  }
}
