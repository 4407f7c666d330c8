package dev.prefixmill.server.http;

import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** A thread pool with a bounded queue, for lookups that block on the network or the disk. */
public final class LookupWorkers implements AutoCloseable {
  private final ExecutorService threads;

  /**
   * Bounds the queue. If the executor rejected a task itself, Undertow would reply without our body
   * and headers.
   */
  private final Semaphore capacity;

  private LookupWorkers(ExecutorService threads, Semaphore capacity) {
    this.threads = threads;
    this.capacity = capacity;
  }

  /**
   * Creates {@code count} threads as needed, and lets up to {@code maxQueued} requests wait for
   * them.
   */
  public static LookupWorkers start(int count, int maxQueued) {
    ExecutorService threads =
        Executors.newFixedThreadPool(
            count,
            task -> {
              Thread thread = new Thread(task, "lookup");
              thread.setDaemon(true);
              return thread;
            });
    return new LookupWorkers(threads, new Semaphore(count + maxQueued));
  }

  /** Hands a request to the pool. Returns false if the queue is full. */
  boolean offer(HttpServerExchange exchange, HttpHandler handler) {
    if (!capacity.tryAcquire()) {
      return false;
    }
    exchange.dispatch(
        threads,
        (HttpHandler)
            same -> {
              try {
                handler.handleRequest(same);
              } finally {
                capacity.release();
              }
            });
    return true;
  }

  /** Resolves and sends a lookup on the pool, or refuses it if the queue is full. */
  public void answer(QueuedLookup lookup, Supplier<LookupResponse> finder) {
    List<QueuedLookup> alone = List.of(lookup);
    run(
        alone,
        () -> {
          lookup.resolve(finder);
          QueuedLookup.sendAll(alone);
        });
  }

  /**
   * The same for a task that sends several lookups itself. If it throws, they all get the error.
   */
  public void run(List<QueuedLookup> lookups, Runnable task) {
    if (!capacity.tryAcquire(lookups.size())) {
      QueuedLookup.sendAll(lookups);
      return;
    }
    try {
      threads.execute(() -> runNow(lookups, task));
    } catch (RejectedExecutionException closing) {
      QueuedLookup.sendAll(lookups);
    }
  }

  private void runNow(List<QueuedLookup> lookups, Runnable task) {
    try {
      task.run();
    } catch (RuntimeException | Error fault) {
      lookups.forEach(
          lookup ->
              lookup.resolve(
                  () -> {
                    throw fault;
                  }));
      QueuedLookup.sendAll(lookups);
    } finally {
      capacity.release(lookups.size());
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
