package dev.prefixmill.suggest.live;

import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Version;
import dev.prefixmill.suggest.index.SuggestIndex;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A reference count that keeps the shards of an index mapped while it is read. All readers share
 * one lease object, so acquiring it allocates nothing. Each reader must close it exactly once.
 */
public final class IndexLease implements AutoCloseable {

  private final SuggestIndex index;
  private final Version base;
  private final @Nullable Version overlay;
  private final Rules rules;

  /** The number of readers, plus one for as long as the index is live. */
  private final AtomicInteger holders = new AtomicInteger(1);

  /** Takes its own reference to each version. */
  IndexLease(SuggestIndex index, Version base, @Nullable Version overlay, Rules rules) {
    this.index = index;
    this.base = base.retain();
    this.overlay = overlay == null ? null : overlay.retain();
    this.rules = rules;
  }

  public SuggestIndex index() {
    return index;
  }

  public Version base() {
    return base;
  }

  /** The overlay, if there is one. It may have expired. */
  public @Nullable Version overlay() {
    return overlay;
  }

  public Rules rules() {
    return rules;
  }

  /**
   * Adds a reader. Returns false once the count has reached zero, since the files may then be
   * unmapped.
   */
  boolean tryAcquire() {
    for (int count = holders.get(); count > 0; count = holders.get()) {
      if (holders.compareAndSet(count, count + 1)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void close() {
    if (holders.decrementAndGet() == 0) {
      // Unmapping a large version is slow, and the last reader may be an I/O thread.
      Thread unmapper = new Thread(this::release, "prefixmill-unmap");
      unmapper.setDaemon(true);
      unmapper.start();
    }
  }

  /** Gives up the hold that a live index has. */
  void retire() {
    if (holders.decrementAndGet() == 0) {
      release();
    }
  }

  private void release() {
    base.close();
    if (overlay != null) {
      overlay.close();
    }
  }
}
