package dev.prefixmill.job.count;

import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.text.Utf8;
import org.apache.commons.codec.digest.MurmurHash3;

/**
 * A search as it crosses the shuffle: folded, and with no user id.
 *
 * @param context the context's key, or empty
 * @param person a hash of the key and the user together, so one user has a different value under
 *     each query; or {@link #ANONYMOUS}
 * @param clicks at most {@code count}
 */
record Sighting(
    String key, String text, String context, long person, long time, long count, long clicks) {
  static final long ANONYMOUS = 0;
  static final long DAY_MILLIS = 86_400_000;

  /** How many low bits of {@link #order} come from the person. */
  static final int PERSON_BITS = 23;

  static Sighting of(QueryEvent search, String key, String context) {
    String user = search.user();
    long count = user == null ? search.count() : 1;
    return new Sighting(
        key,
        search.text(),
        context,
        user == null ? ANONYMOUS : hash(key + '\n' + user) | Long.MIN_VALUE,
        search.time(),
        count,
        Math.max(0, Math.min(search.clicks(), count)));
  }

  static long hash(String text) {
    return MurmurHash3.hash128x64(Utf8.bytes(text))[0];
  }

  /**
   * Sorting by this one number brings a key's sightings together, and within them each person's.
   * Spark radix-sorts it without comparing rows. Hashes can collide, so equal orders are only
   * nearly always one key and one person.
   */
  long order() {
    return KeyHash.of(key) << PERSON_BITS | (person & ((1L << PERSON_BITS) - 1));
  }

  /** The day in UTC. Searches with no time all fall on one day. */
  long day() {
    return Math.floorDiv(time, DAY_MILLIS);
  }

  /** One vote from two searches by a person: the earlier one, clicked if either was. */
  Sighting sameVote(Sighting other) {
    int order = time != other.time ? Long.compare(time, other.time) : text.compareTo(other.text);
    Sighting first = order <= 0 ? this : other;
    return new Sighting(
        key, first.text, context, person, first.time, 1, Math.max(clicks, other.clicks));
  }

  byte[] pack(Packer out) {
    out.text(key).spelling(text, key).text(context);
    return out.number(person).number(time).number(count).number(clicks).take();
  }

  static Sighting unpack(byte[] bytes) {
    Unpacker in = new Unpacker(bytes);
    String key = in.text();
    return new Sighting(
        key, in.spelling(key), in.text(), in.number(), in.number(), in.number(), in.number());
  }
}
