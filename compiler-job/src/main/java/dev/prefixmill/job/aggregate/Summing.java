package dev.prefixmill.job.aggregate;

import java.io.Serializable;
import java.util.Iterator;
import java.util.function.Consumer;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.InternalRow;
import scala.Tuple2;

/**
 * Turns events into tallies, within a task.
 *
 * @param siteHasUsers whether any of the site's logs so far has named a user
 */
public record Summing(CountPolicy policy, CountingPeriod period, boolean siteHasUsers)
    implements Serializable {
  /**
   * Sums a partition of {@link EventShuffle#sorted}, and keeps its order.
   *
   * @param handOn receives the events that the next compile must see again
   */
  public Iterator<Tally> ofEvents(Iterator<InternalRow> sorted, Consumer<Vote> handOn) {
    return ofVotes(new VoteDeduplicator(sorted, period, handOn));
  }

  Iterator<Tally> ofVotes(Iterator<Vote> votes) {
    return new VoteSummer(votes, policy, period, siteHasUsers);
  }

  /**
   * Brings tallies from anywhere into the first few of some ranges of {@link KeyHash}, in order.
   * None may lie beyond those.
   */
  public JavaRDD<Tally> intoRanges(JavaRDD<Tally> tallies, int ranges, int partitions) {
    int votersKept = policy.votersKept();
    return tallies
        .mapToPair(tally -> new Tuple2<>(tally.hash(), new Tally.Packed(tally)))
        .repartitionAndSortWithinPartitions(new ByRange(ranges, partitions))
        .map(packed -> packed._2().unpack(votersKept));
  }

  private static final class ByRange extends Partitioner {
    private static final long serialVersionUID = 1L;

    private final int ranges;
    private final int partitions;

    ByRange(int ranges, int partitions) {
      this.ranges = ranges;
      this.partitions = partitions;
    }

    @Override
    public int numPartitions() {
      return ranges;
    }

    @Override
    public int getPartition(Object hash) {
      return KeyHash.partition((Long) hash, partitions);
    }
  }
}
