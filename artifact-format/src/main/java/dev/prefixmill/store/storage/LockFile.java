package dev.prefixmill.store.storage;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;

/**
 * An operating system lock on a file. It is released when its process ends.
 *
 * <p>Such a lock belongs to the whole process, and closing any channel to the file releases it.
 * Threads therefore first claim the path in {@link #CLAIMED}, and only the thread that holds the
 * claim opens the file.
 */
final class LockFile implements Storage.Lock {
  private static final Set<Path> CLAIMED = new HashSet<>();

  private final Path file;
  private final FileChannel channel;
  private boolean closed;

  private LockFile(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  static LockFile acquire(Path path) throws IOException {
    Path file = realPath(path);
    claim(file);
    LockFile lock;
    try {
      lock = new LockFile(file, FileChannel.open(file, CREATE, WRITE));
    } catch (IOException | RuntimeException e) {
      release(file);
      throw e;
    }
    try {
      lock.channel.lock();
      return lock;
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  /** Probes with a shared lock, which needs no write permission and does not block other probes. */
  static boolean isHeld(Path path) throws IOException {
    Path file = realPath(path);
    synchronized (CLAIMED) {
      if (CLAIMED.contains(file)) {
        return true;
      }
      try (FileChannel channel = FileChannel.open(file, READ)) {
        return channel.tryLock(0, Long.MAX_VALUE, true) == null;
      }
    }
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      release(file);
    }
  }

  private static Path realPath(Path path) throws IOException {
    return path.toAbsolutePath().resolveSibling("").toRealPath().resolve(path.getFileName());
  }

  private static void claim(Path file) throws InterruptedIOException {
    synchronized (CLAIMED) {
      while (!CLAIMED.add(file)) {
        try {
          CLAIMED.wait();
        } catch (InterruptedException e) {
          Thread.currentThread().interrupt();
          throw new InterruptedIOException("interrupted while waiting for the lock");
        }
      }
    }
  }

  private static void release(Path file) {
    synchronized (CLAIMED) {
      CLAIMED.remove(file);
      CLAIMED.notifyAll();
    }
  }
}
