package dev.prefixmill.job.runtime;

import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * A step of a job that runs beside the caller's, so that Spark can fill the cores which either
 * would leave idle. Closing waits for it, because whoever cleans up after a failure must not find
 * it still writing.
 */
public final class BackgroundStep<T> implements AutoCloseable {
  private final CompletableFuture<T> result;

  private BackgroundStep(CompletableFuture<T> result) {
    this.result = result;
  }

  public static <T> BackgroundStep<T> start(String name, Supplier<T> step) {
    return new BackgroundStep<>(
        CompletableFuture.supplyAsync(step, task -> new Thread(task, name).start()));
  }

  /** Waits for the step, and throws if it failed. */
  public T join() {
    return result.join();
  }

  @Override
  public void close() {
    result.handle((value, failure) -> true).join();
  }
}
