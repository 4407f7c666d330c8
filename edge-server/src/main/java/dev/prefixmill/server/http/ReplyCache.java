package dev.prefixmill.server.http;

import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * Finished replies by their route and query string. All of them come from the same versions, and
 * the first request under other versions drops them all. So does the first after a pin starts or
 * ends.
 *
 * <p>A library's cache would cost a miss more than a prefix lookup does. Here a request has two
 * slots. It takes one from another reply only on its second visit, and only if that reply has not
 * been used since the last such try, so texts that never repeat cost a hash and evict nothing.
 * Threads read the slots without a lock, which is safe because a reply's fields are final.
 */
public final class ReplyCache {
  public static final int DEFAULT_SIZE = 20_000;
  public static final int MAX_SIZE = 1_000_000;

  /** The objects around a body, roughly. */
  private static final int OVERHEAD_BYTES = 240;

  private static final class Kept {
    final int hash;
    final Route route;
    final String query;
    final Reply reply;
    boolean used;

    Kept(int hash, Route route, String query, Reply reply) {
      this.hash = hash;
      this.route = route;
      this.query = query;
      this.reply = reply;
    }

    long bytes() {
      return OVERHEAD_BYTES + 2L * query.length() + reply.response().body.length;
    }
  }

  private static final class Generation {
    final String versions;
    final @Nullable Kept[] slots;

    /** For each slot, the hash of its reply. It spares a miss the load of that. */
    final int[] hashes;

    /** For each slot, the hash of the last request that found no room there. */
    final int[] refused;

    long bytes;
    volatile long changesAt = Long.MAX_VALUE;

    Generation(String versions, int size) {
      this.versions = versions;
      slots = new Kept[size];
      hashes = new int[size];
      refused = new int[size];
    }
  }

  private final int size;
  private final long maxBytes;
  private final LongAdder hits = new LongAdder();
  private final LongAdder misses = new LongAdder();
  private volatile Generation current = new Generation("", 0);

  /**
   * It keeps at most so many replies, and no more than fit in one site's share of an eighth of the
   * heap.
   */
  public static ReplyCache forOneOf(int sites, int size) {
    long maxBytes = Runtime.getRuntime().maxMemory() / 8 / sites;
    return new ReplyCache((int) Math.min(size, maxBytes / OVERHEAD_BYTES), maxBytes);
  }

  ReplyCache(int size, long maxBytes) {
    this.size = size;
    this.maxBytes = maxBytes;
  }

  long hits() {
    return hits.sum();
  }

  long misses() {
    return misses.sum();
  }

  /** Takes the versions that would answer now, or null if they are not known. */
  @Nullable Reply get(Route route, String query, @Nullable String versions) {
    if (size == 0 || versions == null) {
      return null;
    }
    Generation now = current;
    if (!now.versions.equals(versions)
        || (now.changesAt != Long.MAX_VALUE && now.changesAt <= System.currentTimeMillis())) {
      now = new Generation(versions, size);
      current = now;
    }
    int hash = hash(route, query);
    for (int slot = slotOf(hash), end = Math.min(size, slot + 2); slot < end; slot++) {
      Kept kept = now.hashes[slot] == hash ? now.slots[slot] : null;
      if (kept != null && kept.route == route && kept.query.equals(query)) {
        if (!kept.used) {
          kept.used = true;
        }
        hits.increment();
        return kept.reply;
      }
    }
    misses.increment();
    return null;
  }

  /** Offers the reply to a request that missed. */
  void put(Route route, String query, Reply reply) {
    Generation now = current;
    if (now.slots.length == 0
        || reply.response().partial
        || !now.versions.equals(reply.response().versions)) {
      return;
    }
    int hash = hash(route, query);
    int first = slotOf(hash);
    int second = Math.min(size - 1, first + 1);
    boolean hasRoom = now.bytes < maxBytes && (now.hashes[first] == 0 || now.hashes[second] == 0);
    if (hasRoom || now.refused[first] == hash) {
      add(now, first, second, new Kept(hash, route, query, reply));
    } else {
      now.refused[first] = hash;
    }
  }

  private void add(Generation now, int first, int second, Kept added) {
    synchronized (now) {
      if (now.hashes[first] == added.hash || now.hashes[second] == added.hash) {
        return;
      }
      now.changesAt = Math.min(now.changesAt, added.reply.response().changesAt);
      boolean isFull = now.bytes >= maxBytes;
      int slot = !isFull && now.slots[second] == null ? second : first;
      for (int tries = 0; tries < 2; tries++, slot = first + second - slot) {
        Kept old = now.slots[slot];
        long more = added.bytes() - (old == null ? 0 : old.bytes());
        if ((old == null || !old.used)
            && (!isFull || (old != null && now.bytes + more <= maxBytes + maxBytes / 8))) {
          now.slots[slot] = added;
          now.hashes[slot] = added.hash;
          now.bytes += more;
          return;
        }
        if (old != null) {
          old.used = false;
        }
      }
    }
  }

  /** It is never 0, which marks a free slot. */
  private static int hash(Route route, String query) {
    return ((query.hashCode() * 31 + route.hashCode()) * 0x9E3779B1) | 1;
  }

  private int slotOf(int hash) {
    return (int) ((Integer.toUnsignedLong(hash) * size) >>> Integer.SIZE);
  }
}
