package dev.prefixmill.job.runtime.storage;

import dev.prefixmill.error.Failure;
import dev.prefixmill.store.storage.Storage;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.ipc.RemoteException;
import org.apache.hadoop.security.AccessControlException;
import org.jspecify.annotations.Nullable;

/**
 * HDFS lets one client at a time have a file open for writing, and takes it from one that stops
 * renewing its lease. So holding an empty file open is a lock.
 */
final class HdfsLeaseLocks implements Locks {
  private final DistributedFileSystem hdfs;

  HdfsLeaseLocks(DistributedFileSystem hdfs) {
    this.hdfs = hdfs;
  }

  @Override
  public Storage.@Nullable Lock tryAcquire(Path file) throws IOException {
    return open(file, !hdfs.exists(file));
  }

  /** Only asking for the file makes the name node look at the age of its lease. */
  @Override
  public boolean isHeld(Path file) throws IOException {
    try {
      if (hdfs.isFileClosed(file)) {
        return false;
      }
      try (Storage.Lock lock = open(file, false)) {
        return lock == null;
      }
    } catch (FileNotFoundException e) {
      return false;
    } catch (AccessControlException mayOnlyRead) {
      return true;
    }
  }

  private Storage.@Nullable Lock open(Path file, boolean create) throws IOException {
    try {
      OutputStream held = create ? hdfs.create(file, false) : hdfs.append(file);
      return () -> release(held, file);
    } catch (FileAlreadyExistsException e) {
      return null;
    } catch (RemoteException e) {
      if (e.getClassName().endsWith(".AlreadyBeingCreatedException")
          || e.getClassName().endsWith(".RecoveryInProgressException")) {
        return null;
      }
      throw e;
    }
  }

  private void release(OutputStream held, Path file) {
    try {
      held.close();
    } catch (IOException e) {
      // A publisher deletes the mark of its draft while it still holds it.
      if (!isGone(file)) {
        throw new Failure(
            "the lock on " + file + " was lost; check the store with 'prefixmill inspect'", e);
      }
    }
  }

  private boolean isGone(Path file) {
    try {
      return !hdfs.exists(file);
    } catch (IOException e) {
      return false;
    }
  }
}
