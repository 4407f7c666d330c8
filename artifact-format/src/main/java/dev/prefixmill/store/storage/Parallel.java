package dev.prefixmill.store.storage;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Works on many files at once, for storage where each call waits for the network. */
public final class Parallel {
  /** Enough to hide a bucket's latency, and well within its client's pool of connections. */
  public static final int CALLS = 16;

  private Parallel() {}

  /** Maps with {@link #CALLS} threads. */
  public static <T, R> List<R> map(List<T> items, Function<T, R> work) {
    return map(items, CALLS, work);
  }

  /**
   * Returns the results in the order of the items. If any fails, it throws what the earliest did,
   * and only once no work is running, so that the caller can release what the work used.
   */
  public static <T, R> List<R> map(List<T> items, int threads, Function<T, R> work) {
    if (threads == 1 || items.size() <= 1) {
      return items.stream().map(work).toList();
    }
    AtomicReferenceArray<R> results = new AtomicReferenceArray<>(items.size());
    ConcurrentSkipListMap<Integer, Throwable> failures = new ConcurrentSkipListMap<>();
    AtomicInteger next = new AtomicInteger();
    Runnable worker =
        () -> {
          for (int i; failures.isEmpty() && (i = next.getAndIncrement()) < items.size(); ) {
            try {
              results.set(i, work.apply(items.get(i)));
            } catch (Throwable e) {
              failures.put(i, e);
            }
          }
        };
    CompletableFuture.allOf(
            IntStream.range(0, Math.min(threads, items.size()))
                .mapToObj(
                    i ->
                        CompletableFuture.runAsync(
                            worker, task -> new Thread(task, "prefixmill-files").start()))
                .toArray(CompletableFuture<?>[]::new))
        .join();
    if (failures.isEmpty()) {
      return IntStream.range(0, items.size()).mapToObj(results::get).toList();
    }
    Throwable first = failures.firstEntry().getValue();
    if (first instanceof Error error) {
      throw error;
    }
    throw first instanceof RuntimeException unchecked
        ? unchecked
        : new IllegalStateException(first);
  }

  /** Like {@link #map(List, int, Function)}, for work without a result. */
  public static <T> void forEach(List<T> items, int threads, Consumer<T> work) {
    map(
        items,
        threads,
        item -> {
          work.accept(item);
          return item;
        });
  }
}
