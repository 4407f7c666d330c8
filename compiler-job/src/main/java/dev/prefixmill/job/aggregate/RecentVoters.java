package dev.prefixmill.job.aggregate;

import dev.prefixmill.job.privacy.UserHasher;
import java.io.IOException;
import java.util.Arrays;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;

/**
 * The few people who searched for a query most recently. That is enough to tell, on any later
 * night, whether the votes not yet dropped for age come from enough people.
 */
final class RecentVoters {
  private static final long[] NOBODY = {};

  private final int capacity;

  /** Pairs of a person and the tick of their latest vote. */
  private long[] pairs = NOBODY;

  private int length;

  /** The position of the person whose latest vote is the oldest; -1 if it is not known. */
  private int stalest = -1;

  RecentVoters(int capacity) {
    this.capacity = capacity;
  }

  int size() {
    return length / 2;
  }

  void add(long person, long tick) {
    boolean full = size() == capacity;
    if (full && tick <= pairs[stalest() + 1]) {
      return;
    }
    int at = 0;
    while (at < length && pairs[at] != person) {
      at += 2;
    }
    if (at < length) {
      pairs[at + 1] = Math.max(pairs[at + 1], tick);
    } else {
      if (full) {
        at = stalest();
      } else {
        length += 2;
        pairs = length > pairs.length ? Arrays.copyOf(pairs, length * 2) : pairs;
      }
      pairs[at] = person;
      pairs[at + 1] = tick;
    }
    stalest = -1;
  }

  void addAll(RecentVoters other) {
    for (int at = 0; at < other.length; at += 2) {
      add(other.pairs[at], other.pairs[at + 1]);
    }
  }

  void rekey(UserHasher hasher) {
    for (int at = 0; at < length; at += 2) {
      pairs[at] = hasher.keyed(pairs[at]);
    }
  }

  void write(BinaryEncoder out) throws IOException {
    out.writeLong(size());
    for (int at = 0; at < length; at++) {
      out.writeLong(pairs[at]);
    }
  }

  /** Adds the people that were written, less those who last voted before a tick. */
  void read(BinaryDecoder in, long oldestTick) throws IOException {
    for (long left = in.readLong(); left > 0; left--) {
      long person = in.readLong();
      long tick = in.readLong();
      if (tick >= oldestTick) {
        add(person, tick);
      }
    }
  }

  private int stalest() {
    if (stalest < 0) {
      stalest = 0;
      for (int at = 2; at < length; at += 2) {
        stalest = pairs[at + 1] < pairs[stalest + 1] ? at : stalest;
      }
    }
    return stalest;
  }
}
