package dev.prefixmill.job.runtime.storage;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.prefixmill.store.storage.Storage;
import dev.prefixmill.text.Utf8;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Locks where the last writer of a file wins. A contender writes its name into a free file, waits
 * for rivals' writes to land, and holds the lock if its name is still there. It then rewrites the
 * file to show that it lives. This is exclusive only while a write takes less than that wait.
 */
final class HeartbeatLocks implements Locks {
  private static final long SETTLE_MILLIS = 1000;
  private static final long BEAT_MILLIS = 10_000;
  private static final long DEAD_MILLIS = 60_000;

  /** Shorter than a name, and not empty, as a file may be in the middle of a rewrite. */
  private static final String RELEASED = "-";

  private final FileSystem system;

  HeartbeatLocks(FileSystem system) {
    this.system = system;
  }

  @Override
  public Storage.@Nullable Lock tryAcquire(Path file) throws IOException {
    if (isHeld(file)) {
      return null;
    }
    Held held = new Held(file);
    write(file, held.name);
    Locks.pause(SETTLE_MILLIS);
    if (!held.isOurs()) {
      return null;
    }
    Thread heart = new Thread(held::beat, "prefixmill-lock");
    heart.setDaemon(true);
    heart.start();
    return held;
  }

  @Override
  public boolean isHeld(Path file) throws IOException {
    try {
      FileStatus status = system.getFileStatus(file);
      // Except in an object store, a heartbeat empties the file until it has been written again.
      if (status.getLen() == 0 && isRecent(status)) {
        Locks.pause(SETTLE_MILLIS);
        status = system.getFileStatus(file);
      }
      return status.getLen() > RELEASED.length() && isRecent(status);
    } catch (FileNotFoundException e) {
      return false;
    }
  }

  private static boolean isRecent(FileStatus status) {
    return System.currentTimeMillis() - status.getModificationTime() < DEAD_MILLIS;
  }

  private void write(Path file, byte[] content) throws IOException {
    try (OutputStream out = system.create(file, true)) {
      out.write(content);
    }
  }

  private final class Held implements Storage.Lock {
    private final Path file;
    private final byte[] name = Utf8.bytes(UUID.randomUUID().toString());
    private final CountDownLatch closed = new CountDownLatch(1);

    Held(Path file) {
      this.file = file;
    }

    boolean isOurs() throws IOException {
      return Arrays.equals(name, SmallFiles.read(system, file, name.length + 1));
    }

    void beat() {
      try {
        while (!closed.await(BEAT_MILLIS, MILLISECONDS)) {
          rewrite(name);
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }

    @Override
    public void close() {
      closed.countDown();
      rewrite(Utf8.bytes(RELEASED));
    }

    private synchronized void rewrite(byte[] content) {
      try {
        if (isOurs()) {
          write(file, content);
        }
      } catch (IOException e) {
        // The next beat tries again, and a lock that could not be released expires.
      }
    }
  }
}
