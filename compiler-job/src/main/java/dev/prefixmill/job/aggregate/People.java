package dev.prefixmill.job.aggregate;

import dev.prefixmill.job.ingest.InputStats;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.runtime.Saturating;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.commons.lang3.ArrayUtils;

/**
 * Tells whether enough different people made some searches that are each below the floor, such as
 * all those with one phrase. The answer does not depend on the order in which they are added.
 *
 * <p>A log without users cannot say who refined one search several times. Where it has times, the
 * searches of one visit are one person. Where it has none, searches with a rare word count for
 * less.
 */
public final class People implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The usual length of a session in web analytics. */
  private static final int MINUTES_A_VISIT = 30;

  /** Few visitors search more often for one thing. It lets a burst of many people pass. */
  private static final int SEARCHES_A_VISIT = 10;

  /** A word is rare until it has been searched for by this many times the floor. */
  private static final int FLOORS_OF_A_COMMON_WORD = 3;

  /**
   * Among the voters of a query, this plus a minute since 1970 stands for a search at that time.
   */
  private static final long MINUTE_ZERO = 1L << 42;

  private final int floor;
  private long[] named = ArrayUtils.EMPTY_LONG_ARRAY;
  private long[] minutes = ArrayUtils.EMPTY_LONG_ARRAY;
  private long timed;
  private long untimed;

  // The range of the leads of the untimed searches, which shows whether there is more than one.
  private int leastLead = Integer.MAX_VALUE;
  private int greatestLead = Integer.MIN_VALUE;

  public People(int floor) {
    this.floor = floor;
  }

  /** The voter for a search that names nobody; 0 if its log has no times, or only dates. */
  static long voterAt(long time) {
    return time == QueryEvent.NO_TIME || InputStats.dayOf(time) != InputStats.dayOf(time - 1)
        ? 0
        : MINUTE_ZERO + Math.floorDiv(time, 60_000);
  }

  static boolean isMinute(long voter) {
    return voter >= MINUTE_ZERO / 2;
  }

  /** The same value for most searches of one visit. A named voter is left as it is. */
  public static long roughVisit(long voter) {
    return isMinute(voter) ? voter - voter % MINUTES_A_VISIT : voter;
  }

  public static boolean isRare(long searches, int floor) {
    return searches < (long) FLOORS_OF_A_COMMON_WORD * floor;
  }

  /** How many named people are told apart. */
  public static int namedKept(int floor) {
    return Math.max(floor, 8);
  }

  /**
   * Adds the people of one query.
   *
   * @param anonymous like {@code visitors}, which are unmasked, as {@link VoteHistogram} gives it
   * @param lead a hash of the word before the shared ones
   */
  public void add(long anonymous, long[] visitors, int lead) {
    boolean hasTimes = false;
    for (long voter : visitors) {
      hasTimes |= isMinute(voter);
      addVoter(voter);
    }
    if (hasTimes) {
      timed = Saturating.add(timed, anonymous);
    } else if (anonymous > 0) {
      untimed = Saturating.add(untimed, anonymous);
      leastLead = Math.min(leastLead, lead);
      greatestLead = Math.max(greatestLead, lead);
    }
  }

  public void addAll(People other) {
    Arrays.stream(other.named).forEach(this::addVoter);
    Arrays.stream(other.minutes).forEach(this::addVoter);
    timed = Saturating.add(timed, other.timed);
    untimed = Saturating.add(untimed, other.untimed);
    leastLead = Math.min(leastLead, other.leastLead);
    greatestLead = Math.max(greatestLead, other.greatestLead);
  }

  /** How many there are if every search without a user was another person's. */
  public long atMost() {
    return Saturating.add(named.length, Saturating.add(timed, untimed));
  }

  /**
   * How many there are taken to be. It is exact up to the floor.
   *
   * @param rareWord whether the searches share a rare word
   */
  public long count(boolean rareWord) {
    long withoutTimes = untimed;
    if (rareWord && untimed > 1) {
      // Whoever refines a search mostly keeps its start, and changes what follows.
      withoutTimes = leastLead == greatestLead ? 1 : untimed - 1;
    }
    return Saturating.add(named.length + visits(), withoutTimes);
  }

  /** A form for a column of Spark's. It is never stored. */
  public byte[] toBytes() {
    ByteBuffer out = ByteBuffer.allocate((3 + named.length + minutes.length) * Long.BYTES);
    out.putLong(timed).putLong(untimed).putInt(leastLead).putInt(greatestLead);
    out.asLongBuffer().put(named).put(minutes);
    return out.array();
  }

  public static People fromBytes(byte[] bytes, int floor) {
    People people = new People(floor);
    ByteBuffer in = ByteBuffer.wrap(bytes);
    people.timed = in.getLong();
    people.untimed = in.getLong();
    people.leastLead = in.getInt();
    people.greatestLead = in.getInt();
    while (in.hasRemaining()) {
      people.addVoter(in.getLong());
    }
    return people;
  }

  /** The most searches that are all a visit apart. */
  private long visits() {
    long[] inOrder = minutes.clone();
    Arrays.sort(inOrder);
    long visits = 0;
    long start = 0;
    for (long minute : inOrder) {
      if (minute - start >= MINUTES_A_VISIT) {
        visits++;
        start = minute;
      }
    }
    return Math.max(visits, -Math.floorDiv(-timed, SEARCHES_A_VISIT));
  }

  /** Past these limits the floor is passed, whichever voters were kept. */
  private void addVoter(long voter) {
    if (isMinute(voter)) {
      minutes = with(minutes, voter, SEARCHES_A_VISIT * floor);
    } else {
      named = with(named, voter, namedKept(floor));
    }
  }

  private static long[] with(long[] set, long voter, int limit) {
    return set.length >= limit || ArrayUtils.contains(set, voter)
        ? set
        : ArrayUtils.add(set, voter);
  }
}
