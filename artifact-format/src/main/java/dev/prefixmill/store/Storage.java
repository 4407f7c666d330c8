package dev.prefixmill.store;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The files of a store. Paths are relative, with {@code /} between names. Every fault is a {@link
 * dev.prefixmill.error.Failure} that names the file.
 */
public interface Storage {
  /** Ends the name of a file that {@link #replace} has not yet moved into place. */
  String TEMPORARY = ".tmp";

  /** The largest file that {@link #read} takes. */
  int MAX_READ_BYTES = 64 << 20;

  /** A held lock. It ends when closed, or with its process. */
  interface Lock extends AutoCloseable {
    @Override
    void close();
  }

  /** A URI by which another machine or library can reach the path; "" is the store itself. */
  String location(String path);

  /** The path as messages give it. */
  String describe(String path);

  /** A whole small file, or null if there is none. */
  byte @Nullable [] read(String path);

  /** A value that changes when the file does, or null if there is no such file. */
  @Nullable String stamp(String path);

  /** The names in a folder, sorted; none if there is no such folder. */
  List<String> list(String folder);

  /** Makes a folder and its parents. */
  void createFolder(String folder);

  /** Writes a file so that a reader, or a restart after a crash, finds all of it or none. */
  void replace(String path, byte[] content);

  /** Waits until a file or folder that was written by other means is on disk. */
  void sync(String path);

  void rename(String from, String to);

  /** Deletes a file, or a folder with all that is in it, if there is one. */
  void delete(String path);

  /** Waits to lock a file, creating it, against other threads and other processes. */
  Lock lock(String path);

  /** Whether any thread or process holds the file's lock. */
  boolean isLocked(String path);

  MappedFile map(String path);
}
