package dev.prefixmill.suggest.live;

import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Version;
import dev.prefixmill.suggest.SuggestIndex;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Keeps an index mapped while it is read. All readers of an index share one lease, so that taking
 * it allocates nothing; each must close it exactly once.
 */
public final class IndexLease implements AutoCloseable {
  private final SuggestIndex index;
  private final Version base;
  private final @Nullable Version overlay;
  private final Rules rules;

  /** The readers, and one more for as long as the index is live. */
  private final AtomicInteger holders = new AtomicInteger(1);

  IndexLease(Version base, @Nullable Version overlay, Rules rules, @Nullable IndexLease previous) {
    this.index = new SuggestIndex(base, overlay, rules, previous == null ? null : previous.index);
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

  /** It may have expired. */
  public @Nullable Version overlay() {
    return overlay;
  }

  public Rules rules() {
    return rules;
  }

  /** Fails once the last holder has left, after which the files may be unmapped. */
  boolean join() {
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
      base.close();
      if (overlay != null) {
        overlay.close();
      }
    }
  }
}
