package dev.prefixmill.job.runtime;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.prefixmill.error.Failure;
import dev.prefixmill.store.storage.LocalStorage;
import dev.prefixmill.store.storage.Storage;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;

/**
 * A temporary folder that may hold queries. Only its owner can enter it, and if its process is
 * killed, the next run removes it. The process shows that it is alive by a lock, which ends with
 * it.
 */
public final class ScratchFolder implements AutoCloseable {
  private static final String LOCK = "prefixmill.lock";

  /** Made after the lock is taken, so that a folder which is being claimed never looks dead. */
  private static final String CLAIMED = "prefixmill.claimed";

  /** The names that Spark and we give. Other folders are not even looked into. */
  private static final String NAMES = "{blockmgr,prefixmill}-*";

  private final Path path;
  private final Storage.Lock lock;

  private ScratchFolder(Path path, Storage.Lock lock) {
    this.path = path;
    this.lock = lock;
  }

  /** Makes a folder in Java's temporary folder. */
  public static ScratchFolder create(String purpose) throws IOException {
    return claim(Files.createTempDirectory("prefixmill-" + purpose + "-"));
  }

  /** Takes over a folder that this process has just made, and removes the dead ones beside it. */
  static ScratchFolder claim(Path folder) throws IOException {
    PosixFileAttributeView modes = Files.getFileAttributeView(folder, PosixFileAttributeView.class);
    if (modes != null) {
      modes.setPermissions(PosixFilePermissions.fromString("rwx------"));
    }
    removeDead(folder.toAbsolutePath().resolveSibling(""), Files.getOwner(folder));
    Storage.Lock lock = new LocalStorage(folder).lock(LOCK);
    try {
      Files.createFile(folder.resolve(CLAIMED));
    } catch (IOException e) {
      lock.close();
      throw e;
    }
    return new ScratchFolder(folder, lock);
  }

  public Path path() {
    return path;
  }

  /** Removes the folder, if it is still there. */
  @Override
  public void close() {
    try (lock) {
      remove(path);
    }
  }

  static void removeDead(Path parent, UserPrincipal user) {
    try (DirectoryStream<Path> folders = Files.newDirectoryStream(parent, NAMES)) {
      for (Path folder : folders) {
        try {
          if (isDead(folder, user)) {
            remove(folder);
          }
        } catch (IOException | Failure e) {
          // Another run may be removing it too. What is left is tried again by the next.
        }
      }
    } catch (IOException | DirectoryIteratorException e) {
      // A temporary folder may be writable and yet not listable, which must not stop a job.
    }
  }

  private static boolean isDead(Path folder, UserPrincipal user) throws IOException {
    return Files.isDirectory(folder, NOFOLLOW_LINKS)
        && Files.getOwner(folder, NOFOLLOW_LINKS).equals(user)
        && Files.isRegularFile(folder.resolve(CLAIMED), NOFOLLOW_LINKS)
        && !new LocalStorage(folder).isLocked(LOCK);
  }

  /**
   * Follows no link. The claim goes last, so that a removal which is cut short is taken up again.
   */
  private static void remove(Path folder) {
    Storage files = new LocalStorage(folder);
    files.list("").stream().filter(name -> !name.equals(CLAIMED)).forEach(files::delete);
    files.delete("");
  }
}
