package dev.prefixmill.job.runtime;

import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** An iterator over a source that learns of its end only by trying for more. */
public abstract class LookaheadIterator<T> implements Iterator<T> {
  private @Nullable T next;
  private boolean ended;

  /** The next value, or null at the end, after which it is not called again. */
  protected abstract @Nullable T fetch();

  @Override
  public final boolean hasNext() {
    if (next == null && !ended) {
      next = fetch();
      ended = next == null;
    }
    return !ended;
  }

  @Override
  public final T next() {
    T value = hasNext() ? next : null;
    if (value == null) {
      throw new NoSuchElementException();
    }
    next = null;
    return value;
  }
}
