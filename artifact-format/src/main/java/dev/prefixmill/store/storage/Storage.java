package dev.prefixmill.store.storage;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The file operations of a store. Paths are relative to the store, with {@code /} between names.
 * Every error is a {@link dev.prefixmill.error.Failure} that names the file.
 */
public interface Storage {
  /** The suffix of a file that {@link #replace} has not yet moved into place. */
  String TEMPORARY = ".tmp";

  /** The largest file that {@link #read} accepts. */
  int MAX_READ_BYTES = 64 << 20;

  /** A held lock. It is released when it is closed or when its process ends. */
  interface Lock extends AutoCloseable {
    @Override
    void close();
  }

  /** A URI by which another machine or library can reach the path; "" is the store itself. */
  String location(String path);

  /** The path in the form in which messages show it. */
  String describe(String path);

  /** Reads a whole small file, or returns null if it does not exist. */
  byte @Nullable [] read(String path);

  /** A value that changes when the file does, or null if there is no such file. */
  @Nullable String stamp(String path);

  /** The sorted names in a folder, or an empty list if the folder does not exist. */
  List<String> list(String folder);

  /** Makes a folder and its parents. */
  void createFolder(String folder);

  /** Writes a file atomically and durably: neither a reader nor a crash ever sees part of it. */
  void replace(String path, byte[] content);

  /** Waits until a file or folder that was written by other means is on disk. */
  void sync(String path);

  void rename(String from, String to);

  /** Deletes a file, or a folder with its contents. A missing path is not an error. */
  void delete(String path);

  /**
   * Creates a file if necessary, and waits for a lock on it that excludes other threads and
   * processes.
   */
  Lock lock(String path);

  /** Whether any thread or process holds the file's lock. */
  boolean isLocked(String path);

  MappedFile map(String path);

  /** Whether each call goes over a network, and so is slow and may be charged for. */
  boolean isRemote();
}
