package dev.prefixmill.job.runtime.storage;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathIOException;
import org.jspecify.annotations.Nullable;

/** Reads pointers and locks, which another machine may overwrite at any moment. */
final class SmallFiles {
  private static final int ATTEMPTS = 3;

  private SmallFiles() {}

  /** The file's first bytes, or null if there is no such file. */
  static byte @Nullable [] read(FileSystem system, Path file, int most) throws IOException {
    for (int attempt = 1; ; attempt++) {
      try (InputStream in = system.open(file)) {
        return in.readNBytes(most);
      } catch (FileNotFoundException e) {
        return null;
      } catch (PathIOException e) {
        // S3A throws one, RemoteFileChangedException, if the object was replaced after opening.
        if (attempt == ATTEMPTS) {
          throw e;
        }
      }
    }
  }
}
