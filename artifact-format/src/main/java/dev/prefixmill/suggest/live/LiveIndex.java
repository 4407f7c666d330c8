package dev.prefixmill.suggest.live;

import dev.prefixmill.error.Failure;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The index that a store's pointers name, swapped as they move. A new version is mapped and its
 * checksums are read, which also brings every page into memory, before any request sees it. On any
 * fault the index keeps what it has. Safe for use by many threads.
 */
public final class LiveIndex implements AutoCloseable {
  private final Store store;
  private final PointerWatcher rulesFollower;
  private final PointerWatcher overlayFollower;
  private final PointerWatcher baseFollower;
  private final CountDownLatch closed = new CountDownLatch(1);

  private volatile Parts parts = new Parts(null, null, null);
  private volatile @Nullable IndexLease live;

  /** Holds one reference to each of its versions. The rules are null until they have been read. */
  private record Parts(@Nullable Version base, @Nullable Version overlay, @Nullable Rules rules) {}

  /**
   * Reads nothing until {@link #refresh} or {@link #follow}.
   *
   * @param log is given a line for each swap and each refusal
   */
  public LiveIndex(Store store, Consumer<String> log) {
    this(store, log, log);
  }

  /** For a log that tells news from warnings. */
  public LiveIndex(Store store, Consumer<String> swaps, Consumer<String> refusals) {
    this.store = store;
    rulesFollower = new PointerWatcher(store, Layer.RULES, this::loadRules, swaps, refusals);
    overlayFollower = new PointerWatcher(store, Layer.OVERLAY, this::loadOverlay, swaps, refusals);
    baseFollower = new PointerWatcher(store, Layer.BASE, this::loadBase, swaps, refusals);
  }

  /** Polls the three pointers once. It does not throw for an empty or damaged store. */
  public void refresh() {
    if (closed.getCount() > 0) {
      rulesFollower.poll();
      overlayFollower.poll();
      baseFollower.poll();
    }
  }

  /**
   * Polls in the background until closed. The base has a thread of its own, so that a block does
   * not wait while a large one loads.
   */
  public void follow(Duration interval) {
    start("prefixmill-base", interval, List.of(baseFollower));
    start("prefixmill-rules-overlay", interval, List.of(rulesFollower, overlayFollower));
  }

  /** The live index, or null if there is none. Takes no lock and allocates nothing. */
  public @Nullable IndexLease acquire() {
    IndexLease lease = live;
    while (lease != null && !lease.join()) {
      lease = live;
    }
    return lease;
  }

  /** Like {@link #acquire}, but throws a {@link Failure} that says why there is no index. */
  public IndexLease require() {
    while (true) {
      IndexLease lease = acquire();
      if (lease != null) {
        return lease;
      }
      String why = status().whyNotReady();
      if (why != null) {
        throw new Failure(why);
      }
    }
  }

  public IndexStatus status() {
    // In this order, since a swap sets the parts first: what is ready then always has a base.
    boolean ready = live != null;
    Parts now = parts;
    Map<Layer, String> refusals = new EnumMap<>(Layer.class);
    long failures = 0;
    for (PointerWatcher follower : List.of(baseFollower, overlayFollower, rulesFollower)) {
      String refusal = follower.refusal();
      if (refusal != null) {
        refusals.put(follower.layer(), refusal);
      }
      failures += follower.failures();
    }
    return new IndexStatus(
        ready ? null : whyNotReady(now, refusals),
        now.base == null ? null : now.base.manifest(),
        now.overlay == null ? null : now.overlay.manifest(),
        now.rules,
        Collections.unmodifiableMap(refusals),
        failures);
  }

  /** Stops following. The files are unmapped as soon as the last lease is closed. */
  @Override
  public synchronized void close() {
    swap(new Parts(null, null, null));
    closed.countDown();
  }

  private String whyNotReady(Parts now, Map<Layer, String> refusals) {
    if (closed.getCount() == 0) {
      return "the index has been closed";
    }
    if (now.base == null) {
      return refusals.getOrDefault(
          Layer.BASE, store + " has no base yet; publish one with 'prefixmill compile'");
    }
    return refusals.getOrDefault(Layer.RULES, "the rules have not been read yet");
  }

  private void start(String name, Duration interval, List<PointerWatcher> followers) {
    Runnable loop =
        () -> {
          try {
            while (!closed.await(interval.toNanos(), TimeUnit.NANOSECONDS)) {
              followers.forEach(PointerWatcher::poll);
            }
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          }
        };
    Thread thread = new Thread(loop, name);
    thread.setDaemon(true);
    thread.start();
  }

  private void loadRules(@Nullable String version) {
    Rules before = parts.rules;
    if (version == null && before != null && before.version() != null) {
      throw lostPointer(Layer.RULES);
    }
    Rules rules = version == null ? store.rules() : store.rules(version);
    synchronized (this) {
      swap(new Parts(parts.base, parts.overlay, rules));
    }
  }

  private void loadOverlay(@Nullable String version) {
    try (Version overlay = version == null ? null : store.open(Layer.OVERLAY, version)) {
      synchronized (this) {
        swap(new Parts(parts.base, overlay, parts.rules));
      }
    }
  }

  private void loadBase(@Nullable String version) {
    if (version == null) {
      if (parts.base != null) {
        throw lostPointer(Layer.BASE);
      }
      return;
    }
    try (Version base = store.open(Layer.BASE, version)) {
      synchronized (this) {
        swap(new Parts(base, parts.overlay, parts.rules));
      }
    }
  }

  private Failure lostPointer(Layer layer) {
    return new Failure(
        store.storage().describe(layer + "/CURRENT")
            + " has gone; restore it, or publish a new version");
  }

  private synchronized void swap(Parts next) {
    if (closed.getCount() == 0) {
      return;
    }
    IndexLease lease =
        next.base == null || next.rules == null
            ? null
            : new IndexLease(next.base, next.overlay, next.rules, live);
    Parts old = parts;
    IndexLease oldLease = live;
    parts = new Parts(retain(next.base), retain(next.overlay), next.rules);
    live = lease;
    release(old.base);
    release(old.overlay);
    if (oldLease != null) {
      oldLease.close();
    }
  }

  private static @Nullable Version retain(@Nullable Version version) {
    return version == null ? null : version.retain();
  }

  private static void release(@Nullable Version version) {
    if (version != null) {
      version.close();
    }
  }
}
