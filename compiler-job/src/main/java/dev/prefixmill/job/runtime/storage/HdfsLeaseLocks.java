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
 * Locks by holding an empty HDFS file open. HDFS lets only one client at a time have a file open
 * for writing, and takes the lease away from a client that stops renewing it.
 */
final class HdfsLeaseLocks implements LockProtocol {
  private final DistributedFileSystem hdfs;

  HdfsLeaseLocks(DistributedFileSystem hdfs) {
    this.hdfs = hdfs;
  }

  @Override
  public Storage.@Nullable Lock tryAcquire(Path file) throws IOException {
    return open(file, !hdfs.exists(file));
  }

  /**
   * Tries to open the file, because the name node expires a dead holder's lease only when another
   * client asks for it.
   */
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

  /** A lost lease shows only when its file is closed, which then fails the command. */
  @Override
  public void checkStillHeld() {}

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
      // It is no error if the file is gone: a publisher deletes its draft's lock file while holding
      // it.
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
