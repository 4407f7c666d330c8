package dev.prefixmill.job.runtime.storage;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.prefixmill.store.storage.Storage;
import dev.prefixmill.text.Utf8;
import java.io.IOException;
import java.util.Arrays;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Locks on an object store, where the last writer of a file wins, by Fischer's timing-based
 * algorithm. A contender writes its id into a free file, waits for its rivals' writes to land, and
 * holds the lock if its id is still there. It then rewrites the file as a heartbeat. Where the
 * store has conditional writes, only one contender's write succeeds. Elsewhere the lock is
 * exclusive as long as a write takes less time than that wait. The wait is always kept, because a
 * store may ignore the condition without saying so.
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
  private final Set<HeldLock> held = ConcurrentHashMap.newKeySet();

  HeartbeatLocks(FileSystem system) {
    this.system = system;
  }

  @Override
  public Storage.@Nullable Lock tryAcquire(Path file) throws IOException {
    FileStatus seen = settledStatus(file);
    if (isHeld(seen)) {
      return null;
    }
    HeldLock lock = new HeldLock(file);
    try {
      SmallFiles.writeIfUnchanged(system, file, seen, lock.nextBeat());
    } catch (IOException e) {
      // Each store refuses the loser of a race in its own way. A fault leaves no rival's id behind.
      if (!isHeld(file)) {
        throw e;
      }
    }
    LockProtocol.pause(SETTLE_MILLIS);
    if (!lock.isOurs()) {
      return null;
    }
    held.add(lock);
    Thread heartbeat = new Thread(lock::beat, "prefixmill-lock");
    heartbeat.setDaemon(true);
    heartbeat.start();
    return lock;
  }

  @Override
  public boolean isHeld(Path file) throws IOException {
    return isHeld(settledStatus(file));
  }

  @Override
  public void checkStillHeld() throws IOException {
    for (HeldLock lock : held) {
      if (lock.owner == Thread.currentThread() && !lock.isOurs()) {
        throw new IOException(
            "this process stalled and lost the lock " + lock.file + " to another, so run it again");
      }
    }
  }

  private @Nullable FileStatus settledStatus(Path file) throws IOException {
    FileStatus status = SmallFiles.status(system, file);
    // On ABFS and on a disk, a heartbeat empties the file until it has been written again.
    if (status != null && status.getLen() == 0 && isRecent(status)) {
      LockProtocol.pause(SETTLE_MILLIS);
      return SmallFiles.status(system, file);
    }
    return status;
  }

  private static boolean isHeld(@Nullable FileStatus status) {
    return status != null && status.getLen() > RELEASED.length() && isRecent(status);
  }

  private static boolean isRecent(FileStatus status) {
    return System.currentTimeMillis() - status.getModificationTime() < EXPIRY_MILLIS;
  }

  private final class HeldLock implements Storage.Lock {
    private final Path file;
    private final String id = UUID.randomUUID().toString();
    private final Thread owner = Thread.currentThread();
    private final CountDownLatch closed = new CountDownLatch(1);
    private long beats;

    HeldLock(Path file) {
      this.file = file;
    }

    /** Each beat differs from the last, or its ETag would not. */
    synchronized byte[] nextBeat() {
      return Utf8.bytes(id + " " + beats++);
    }

    synchronized boolean isOurs() throws IOException {
      return Arrays.equals(Utf8.bytes(id), SmallFiles.read(system, file, id.length()));
    }

    void beat() {
      try {
        while (!closed.await(HEARTBEAT_MILLIS, MILLISECONDS)) {
          rewrite(nextBeat());
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }

    @Override
    public void close() {
      closed.countDown();
      held.remove(this);
      rewrite(Utf8.bytes(RELEASED));
    }

    private synchronized void rewrite(byte[] content) {
      try {
        FileStatus seen = SmallFiles.status(system, file);
        if (seen != null && isOurs()) {
          SmallFiles.writeIfUnchanged(system, file, seen, content);
        }
      } catch (IOException e) {
        // The next beat tries again, and a lock that could not be released expires.
      }
    }
  }
}
