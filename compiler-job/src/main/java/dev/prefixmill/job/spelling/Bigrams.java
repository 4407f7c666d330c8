package dev.prefixmill.job.spelling;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.sql.catalyst.InternalRow;

/** The votes of pairs of neighbouring words, in two sorted arrays because there may be millions. */
final class Bigrams implements Serializable {
  private static final long serialVersionUID = 1L;

  static final Bigrams NONE = new Bigrams(new long[0], new long[0]);

  /** Receives one pair. Words are as {@link WordStats#neighbour} gives them. */
  interface Visitor {
    void visit(int left, int right, long votes);
  }

  private final long[] pairs;
  private final long[] votes;

  private Bigrams(long[] pairs, long[] votes) {
    this.pairs = pairs;
    this.votes = votes;
  }

  static long pair(int left, int right) {
    return (long) left << Integer.SIZE | Integer.toUnsignedLong(right);
  }

  /** Takes rows of a pair and its votes. Pairs with equal votes are all in or all out. */
  static Bigrams heaviest(Iterator<InternalRow> sums, int limit) {
    LongStream.Builder pairs = LongStream.builder();
    LongStream.Builder votes = LongStream.builder();
    sums.forEachRemaining(
        sum -> {
          pairs.add(sum.getLong(0));
          votes.add((long) sum.getDouble(1));
        });
    long[] allPairs = pairs.build().toArray();
    long[] allVotes = votes.build().toArray();
    long tooFew =
        allVotes.length <= limit
            ? 0
            : Arrays.stream(allVotes).sorted().toArray()[allVotes.length - limit - 1];
    int[] kept = IntStream.range(0, allVotes.length).filter(i -> allVotes[i] > tooFew).toArray();
    return new Bigrams(
        Arrays.stream(kept).mapToLong(i -> allPairs[i]).toArray(),
        Arrays.stream(kept).mapToLong(i -> allVotes[i]).toArray());
  }

  /** Joins parts that share no pair. Only the result is sorted, and can be searched. */
  static Bigrams of(List<Bigrams> parts) {
    long[] pairs =
        parts.stream().flatMapToLong(part -> Arrays.stream(part.pairs)).sorted().toArray();
    long[] votes = new long[pairs.length];
    for (Bigrams part : parts) {
      for (int i = 0; i < part.pairs.length; i++) {
        votes[Arrays.binarySearch(pairs, part.pairs[i])] = part.votes[i];
      }
    }
    return new Bigrams(pairs, votes);
  }

  boolean isEmpty() {
    return pairs.length == 0;
  }

  long count(int left, int right) {
    int at = Arrays.binarySearch(pairs, pair(left, right));
    return at < 0 ? 0 : votes[at];
  }

  void forEach(Visitor visitor) {
    for (int i = 0; i < pairs.length; i++) {
      visitor.visit((int) (pairs[i] >> Integer.SIZE), (int) pairs[i], votes[i]);
    }
  }
}
