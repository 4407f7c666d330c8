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
 * Locks on an object store, where the last writer of a file wins, by Fischer's timing-based
 * algorithm. A contender writes its id into a free file, waits for its rivals' writes to land, and
 * holds the lock if its id is still there. It then rewrites the file as a heartbeat. The lock is
 * exclusive only as long as a write takes less time than that wait.
 */
final class HeartbeatLocks implements LockProtocol {
  private static final long SETTLE_MILLIS = 1000;
  private static final long HEARTBEAT_MILLIS = 10_000;
  private static final long EXPIRY_MILLIS = 60_000;

  /**
   * The content of a released lock. It is shorter than an id, but not empty, because an empty file
   * may be in the middle of a rewrite.
   */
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
    HeldLock held = new HeldLock(file);
    write(file, held.id);
    LockProtocol.pause(SETTLE_MILLIS);
    if (!held.isOurs()) {
      return null;
    }
    Thread heartbeat = new Thread(held::beat, "prefixmill-lock");
    heartbeat.setDaemon(true);
    heartbeat.start();
    return held;
  }

  @Override
  public boolean isHeld(Path file) throws IOException {
    try {
      FileStatus status = system.getFileStatus(file);
      // Except in an object store, a heartbeat empties the file until it has been written again.
      if (status.getLen() == 0 && isRecent(status)) {
        LockProtocol.pause(SETTLE_MILLIS);
        status = system.getFileStatus(file);
      }
      return status.getLen() > RELEASED.length() && isRecent(status);
    } catch (FileNotFoundException e) {
      return false;
    }
  }

  private static boolean isRecent(FileStatus status) {
    return System.currentTimeMillis() - status.getModificationTime() < EXPIRY_MILLIS;
  }

  private void write(Path file, byte[] content) throws IOException {
    try (OutputStream out = system.create(file, true)) {
      out.write(content);
    }
  }

  private final class HeldLock implements Storage.Lock {
    private final Path file;
    private final byte[] id = Utf8.bytes(UUID.randomUUID().toString());
    private final CountDownLatch closed = new CountDownLatch(1);

    HeldLock(Path file) {
      this.file = file;
    }

    boolean isOurs() throws IOException {
      return Arrays.equals(id, SmallFiles.read(system, file, id.length + 1));
    }

    void beat() {
      try {
        while (!closed.await(HEARTBEAT_MILLIS, MILLISECONDS)) {
          rewrite(id);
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
