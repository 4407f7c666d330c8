package dev.prefixmill.server.http;

import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;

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

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
