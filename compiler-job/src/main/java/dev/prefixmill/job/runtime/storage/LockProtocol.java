package dev.prefixmill.job.runtime.storage;

import dev.prefixmill.store.storage.Storage;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** A way to lock a file between machines. A lock expires about a minute after its holder dies. */
interface LockProtocol {
  /** Returns null if another process holds the lock. */
  Storage.@Nullable Lock tryAcquire(Path file) throws IOException;

  boolean isHeld(Path file) throws IOException;

  /** Throws if a lock of this thread has passed to another process, as it can after a stall. */
  void checkStillHeld() throws IOException;

  /**
   * Waits up to ten minutes for the lock, with random pauses so that rivals do not keep colliding.
   */
  default Storage.Lock acquire(Path file) throws IOException {
    for (long waited = 0; waited < 600_000; ) {
      Storage.Lock lock = tryAcquire(file);
      if (lock != null) {
        return lock;
      }
      long pause = ThreadLocalRandom.current().nextLong(50, 300);
      pause(pause);
      waited += pause;
    }
    throw new IOException("another process has held it for ten minutes");
  }

  static void pause(long millis) throws InterruptedIOException {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for the lock");
    }
  }
}
