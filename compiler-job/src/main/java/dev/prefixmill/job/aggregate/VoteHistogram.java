package dev.prefixmill.job.aggregate;

import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.job.runtime.Saturating;
import java.io.IOException;
import java.util.Arrays;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;

/**
 * Votes by {@link Decay#tick tick}, and the people who cast the latest of them. Its size depends on
 * how many ticks the votes span, and not on how many votes there are.
 */
public final class VoteHistogram {
  // A bucket is four longs: a tick, its votes, those from logs without users, and those that led to
  // a click.
  private static final int WIDTH = 4;
  private static final int VOTES = 1;
  private static final int ANONYMOUS = 2;
  private static final int CLICKS = 3;

  private final RecentVoters voters;

  /** In order of tick. */
  private long[] buckets = new long[WIDTH];

  private int length;

  VoteHistogram(int votersKept) {
    voters = new RecentVoters(votersKept);
  }

  void add(Vote vote, long tick, boolean siteHasUsers) {
    boolean nobody = vote.isNobody(siteHasUsers);
    add(tick, vote.count(), nobody ? vote.count() : 0, vote.clicks());
    long voter = vote.voter(siteHasUsers);
    if (voter != Vote.NOBODY) {
      voters.add(voter, tick, vote.visitor());
    }
  }

  /** Adds another, less what is older than a tick. */
  void addAll(VoteHistogram other, long oldestTick) {
    long[] from = other.buckets;
    for (int at = 0; at < other.length; at += WIDTH) {
      if (from[at] >= oldestTick) {
        add(from[at], from[at + VOTES], from[at + ANONYMOUS], from[at + CLICKS]);
      }
    }
    voters.addAll(other.voters, oldestTick);
  }

  /**
   * Who cast the votes, in order. A user is the high half of the person and then the masked
   * visitor. Any other voter is the unnamed of a day, or the minute of an anonymous vote.
   */
  public long[] visitors() {
    long[] visitors = voters.visitors();
    Arrays.sort(visitors);
    return visitors;
  }

  public long anonymous() {
    return total(ANONYMOUS);
  }

  /** How many ticks have votes. */
  public int size() {
    return length / WIDTH;
  }

  public long tickAt(int bucket) {
    return buckets[bucket * WIDTH];
  }

  public long votesAt(int bucket) {
    return buckets[bucket * WIDTH + VOTES];
  }

  public long clicksAt(int bucket) {
    return buckets[bucket * WIDTH + CLICKS];
  }

  public long votes() {
    return total(VOTES);
  }

  /**
   * This is exact up to the number of voters kept. In a log without users, each search is a new
   * person.
   */
  public long people() {
    return Saturating.add(voters.named(), total(ANONYMOUS));
  }

  void write(BinaryEncoder out) throws IOException {
    out.writeLong(size());
    long previous = 0;
    for (int at = 0; at < length; at += WIDTH) {
      out.writeLong(buckets[at] - previous);
      out.writeLong(buckets[at + VOTES]);
      out.writeLong(buckets[at + ANONYMOUS]);
      out.writeLong(buckets[at + CLICKS]);
      previous = buckets[at];
    }
    voters.write(out);
  }

  /** Adds a histogram that was written, less what is older than a tick. */
  void read(BinaryDecoder in, long oldestTick) throws IOException {
    readBuckets(in, oldestTick);
    voters.read(in, oldestTick);
  }

  void readFormat1(BinaryDecoder in, UserHasher hasher) throws IOException {
    readBuckets(in, Long.MIN_VALUE);
    voters.readFormat1(in, hasher);
  }

  private void readBuckets(BinaryDecoder in, long oldestTick) throws IOException {
    long tick = 0;
    for (long left = in.readLong(); left > 0; left--) {
      tick += in.readLong();
      long votes = in.readLong();
      long anonymous = in.readLong();
      long clicks = in.readLong();
      if (tick >= oldestTick) {
        add(tick, votes, anonymous, clicks);
      }
    }
  }

  private void add(long tick, long votes, long anonymous, long clicks) {
    int at = firstFrom(tick);
    if (at == length || buckets[at] != tick) {
      if (length == buckets.length) {
        buckets = Arrays.copyOf(buckets, length * 2);
      }
      System.arraycopy(buckets, at, buckets, at + WIDTH, length - at);
      Arrays.fill(buckets, at, at + WIDTH, 0);
      buckets[at] = tick;
      length += WIDTH;
    }
    buckets[at + VOTES] = Saturating.add(buckets[at + VOTES], votes);
    buckets[at + ANONYMOUS] = Saturating.add(buckets[at + ANONYMOUS], anonymous);
    buckets[at + CLICKS] = Saturating.add(buckets[at + CLICKS], clicks);
  }

  /** The position of the first bucket at or after a tick. */
  private int firstFrom(long tick) {
    if (length == 0 || buckets[length - WIDTH] < tick) {
      return length;
    }
    // A popular query has votes at every tick, and then the distance from the first is the place.
    long distance = tick - buckets[0];
    if (distance >= 0 && distance < size() && tickAt((int) distance) == tick) {
      return (int) distance * WIDTH;
    }
    int low = 0;
    int high = size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (tickAt(middle) < tick) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low * WIDTH;
  }

  private long total(int field) {
    long sum = 0;
    for (int at = 0; at < length; at += WIDTH) {
      sum = Saturating.add(sum, buckets[at + field]);
    }
    return sum;
  }
}
