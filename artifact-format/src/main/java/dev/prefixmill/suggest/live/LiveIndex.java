package dev.prefixmill.suggest.live;

import dev.prefixmill.error.Failure;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import dev.prefixmill.suggest.index.SuggestIndex;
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
 * Keeps a {@link SuggestIndex} of a store's live versions, and hot-swaps it when a pointer moves. A
 * new version is mapped and its checksums are verified before any request sees it, which also loads
 * its pages into memory. If that fails, the old version keeps answering. A version whose files are
 * cut short while it is live is dropped. This class is thread-safe.
 */
public final class LiveIndex implements AutoCloseable {
  private final Store store;
  private final PointerWatcher rulesWatcher;
  private final PointerWatcher overlayWatcher;
  private final PointerWatcher baseWatcher;
  private final CountDownLatch closed = new CountDownLatch(1);

  private volatile LoadedLayers layers = new LoadedLayers(null, null, null);
  private volatile @Nullable IndexLease live;

  /** Holds one reference to each of its versions. The rules are null until they have been read. */
  private record LoadedLayers(
      @Nullable Version base, @Nullable Version overlay, @Nullable Rules rules) {}

  /**
   * Reads nothing until {@link #refresh} or {@link #follow}.
   *
   * @param log is given a line for each swap and each refusal
   */
  public LiveIndex(Store store, Consumer<String> log) {
    this(store, log, log);
  }

  /** Logs swaps and refusals separately, so that they can have different levels. */
  public LiveIndex(Store store, Consumer<String> swaps, Consumer<String> refusals) {
    this.store = store;
    rulesWatcher =
        new PointerWatcher(store, Layer.RULES, this::loadRules, () -> false, swaps, refusals);
    overlayWatcher =
        new PointerWatcher(
            store, Layer.OVERLAY, this::loadOverlay, this::dropsOverlay, swaps, refusals);
    baseWatcher =
        new PointerWatcher(store, Layer.BASE, this::loadBase, this::dropsBase, swaps, refusals);
  }

  /** Polls the three pointers once. It does not throw for an empty or damaged store. */
  public void refresh() {
    if (closed.getCount() > 0) {
      rulesWatcher.poll();
      overlayWatcher.poll();
      baseWatcher.poll();
    }
  }

  /**
   * Polls in the background until closed. The base has its own thread, so that a new block does not
   * wait while a large base loads.
   */
  public void follow(Duration interval) {
    startPolling("prefixmill-base", interval, List.of(baseWatcher));
    startPolling("prefixmill-rules-overlay", interval, List.of(rulesWatcher, overlayWatcher));
  }

  /** The live index, or null if there is none. Takes no lock and allocates nothing. */
  public @Nullable IndexLease acquire() {
    IndexLease lease = live;
    while (lease != null && !lease.tryAcquire()) {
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

  /**
   * As {@link SuggestIndex#versions} names them, or null while there is no index. It needs no
   * lease.
   */
  public @Nullable String versions(long nowMillis) {
    IndexLease lease = live;
    return lease == null ? null : lease.index().versions(nowMillis);
  }

  public IndexStatus status() {
    // A swap sets the layers before the lease, so in this order a ready status always has a base.
    boolean ready = live != null;
    LoadedLayers now = layers;
    Map<Layer, String> refusals = new EnumMap<>(Layer.class);
    long failures = 0;
    for (PointerWatcher watcher : List.of(baseWatcher, overlayWatcher, rulesWatcher)) {
      String refusal = watcher.refusal();
      if (refusal != null) {
        refusals.put(watcher.layer(), refusal);
      }
      failures += watcher.failures();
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
    swap(new LoadedLayers(null, null, null));
    closed.countDown();
  }

  private String whyNotReady(LoadedLayers now, Map<Layer, String> refusals) {
    if (closed.getCount() == 0) {
      return "the index has been closed";
    }
    if (now.base == null) {
      return refusals.getOrDefault(
          Layer.BASE, store + " has no base yet; publish one with 'prefixmill compile'");
    }
    return refusals.getOrDefault(Layer.RULES, "the rules have not been read yet");
  }

  private void startPolling(String name, Duration interval, List<PointerWatcher> watchers) {
    Runnable loop =
        () -> {
          try {
            while (!closed.await(interval.toNanos(), TimeUnit.NANOSECONDS)) {
              watchers.forEach(PointerWatcher::poll);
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
    Rules before = layers.rules;
    if (version == null && before != null && before.version() != null) {
      throw lostPointer(Layer.RULES);
    }
    Rules rules = version == null ? store.rules() : store.rules(version);
    synchronized (this) {
      swap(new LoadedLayers(layers.base, layers.overlay, rules));
    }
  }

  private void loadOverlay(@Nullable String version) {
    try (Version overlay = version == null ? null : store.open(Layer.OVERLAY, version)) {
      synchronized (this) {
        swap(new LoadedLayers(layers.base, overlay, layers.rules));
      }
    }
  }

  private void loadBase(@Nullable String version) {
    if (version == null) {
      if (layers.base != null) {
        throw lostPointer(Layer.BASE);
      }
      return;
    }
    try (Version base = store.open(Layer.BASE, version)) {
      synchronized (this) {
        swap(new LoadedLayers(base, layers.overlay, layers.rules));
      }
    }
  }

  private boolean dropsBase() {
    Version base = layers.base;
    if (base == null || !base.isCutShort()) {
      return false;
    }
    synchronized (this) {
      swap(new LoadedLayers(null, layers.overlay, layers.rules));
    }
    return true;
  }

  private boolean dropsOverlay() {
    Version overlay = layers.overlay;
    if (overlay == null || !overlay.isCutShort()) {
      return false;
    }
    loadOverlay(null);
    return true;
  }

  private Failure lostPointer(Layer layer) {
    return new Failure(
        store.storage().describe(layer + "/CURRENT")
            + " has gone; restore it, or publish a new version");
  }

  private synchronized void swap(LoadedLayers next) {
    if (closed.getCount() == 0) {
      return;
    }
    LoadedLayers old = layers;
    IndexLease oldLease = live;
    IndexLease lease = null;
    if (next.base != null && next.rules != null) {
      SuggestIndex previous = oldLease == null ? null : oldLease.index();
      SuggestIndex index = SuggestIndex.of(next.base, next.overlay, next.rules, previous);
      lease = new IndexLease(index, next.base, next.overlay, next.rules);
    }
    layers = new LoadedLayers(retain(next.base), retain(next.overlay), next.rules);
    live = lease;
    release(old.base);
    release(old.overlay);
    if (oldLease != null) {
      oldLease.retire();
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
