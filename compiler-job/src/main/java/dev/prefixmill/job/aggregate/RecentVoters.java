package dev.prefixmill.job.aggregate;

import dev.prefixmill.job.privacy.UserHasher;
import java.io.IOException;
import java.util.Arrays;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;

/**
 * The few people who searched for a query most recently. That is enough to tell, on any later
 * night, whether the votes not yet dropped for age come from enough people. A search by nobody in
 * particular takes a place too, by its minute.
 */
final class RecentVoters {
  private static final long[] NOBODY = {};

  // A voter is three longs: the person, the tick of their latest vote, and their Vote.visitor.
  private static final int WIDTH = 3;
  private static final int TICK = 1;
  private static final int VISITOR = 2;

  private final int capacity;
  private long[] voters = NOBODY;
  private int length;

  /** The position of the person whose latest vote is the oldest; -1 if it is not known. */
  private int stalest = -1;

  RecentVoters(int capacity) {
    this.capacity = capacity;
  }

  int size() {
    return length / WIDTH;
  }

  /** How many of the voters are not minutes. */
  int named() {
    int named = 0;
    for (int at = 0; at < length; at += WIDTH) {
      named += People.isMinute(voters[at]) ? 0 : 1;
    }
    return named;
  }

  void add(long person, long tick, long visitor) {
    boolean full = size() == capacity;
    if (full && tick <= voters[stalest() + TICK]) {
      return;
    }
    int at = 0;
    while (at < length && voters[at] != person) {
      at += WIDTH;
    }
    if (at < length) {
      voters[at + TICK] = Math.max(voters[at + TICK], tick);
      voters[at + VISITOR] = visitor != 0 ? visitor : voters[at + VISITOR];
    } else {
      if (full) {
        at = stalest();
      } else {
        length += WIDTH;
        voters = length > voters.length ? Arrays.copyOf(voters, length * 2) : voters;
      }
      voters[at] = person;
      voters[at + TICK] = tick;
      voters[at + VISITOR] = visitor;
    }
    stalest = -1;
  }

  void addAll(RecentVoters other, long oldestTick) {
    for (int at = 0; at < other.length; at += WIDTH) {
      if (other.voters[at + TICK] >= oldestTick) {
        add(other.voters[at], other.voters[at + TICK], other.voters[at + VISITOR]);
      }
    }
  }

  long[] visitors() {
    long[] known = new long[size()];
    int count = 0;
    for (int at = 0; at < length; at += WIDTH) {
      if (voters[at] > 0) {
        known[count++] = voters[at];
      } else if (voters[at + VISITOR] != 0) {
        known[count++] =
            (voters[at] & -1L << Integer.SIZE) | Integer.toUnsignedLong((int) voters[at + VISITOR]);
      }
    }
    return count == known.length ? known : Arrays.copyOf(known, count);
  }

  void write(BinaryEncoder out) throws IOException {
    out.writeLong(size());
    for (int at = 0; at < length; at++) {
      out.writeLong(voters[at]);
    }
  }

  /** Adds the people that were written, less those who last voted before a tick. */
  void read(BinaryDecoder in, long oldestTick) throws IOException {
    for (long left = in.readLong(); left > 0; left--) {
      long person = in.readLong();
      long tick = in.readLong();
      long visitor = in.readLong();
      if (tick >= oldestTick) {
        add(person, tick, visitor);
      }
    }
  }

  /** Adds people as format 1 has them: with plain hashes, and without visitors. */
  void readFormat1(BinaryDecoder in, UserHasher hasher) throws IOException {
    for (long left = in.readLong(); left > 0; left--) {
      add(hasher.keyed(in.readLong()), in.readLong(), 0);
    }
  }

  private int stalest() {
    if (stalest < 0) {
      stalest = 0;
      for (int at = WIDTH; at < length; at += WIDTH) {
        stalest = voters[at + TICK] < voters[stalest + TICK] ? at : stalest;
      }
    }
    return stalest;
  }
}
