package dev.prefixmill.job.runtime.storage;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.apache.hadoop.fs.EtagSource;
import org.apache.hadoop.fs.FSDataOutputStreamBuilder;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.PathIOException;
import org.jspecify.annotations.Nullable;

/** Reads and writes pointers and locks, which another machine may overwrite at any moment. */
public final class SmallFiles {
  private static final int ATTEMPTS = 3;
  private static final long PAUSE_MILLIS = 100;

  // These are spelled out because the Hadoop of Spark 3.5 lacks the constants.
  private static final String IF_ABSENT = "fs.option.create.conditional.overwrite";
  private static final String IF_MATCH = IF_ABSENT + ".etag";

  private SmallFiles() {}

  /**
   * The file's first bytes, or null if there is no such file. A read that meets an overwrite is
   * tried again: S3A and ABFS fail it, GCS says that the version which was opened is not found, and
   * ABFS shows an empty file until the writer flushes.
   */
  static byte @Nullable [] read(FileSystem system, Path file, int most) throws IOException {
    for (int attempt = 1; ; attempt++) {
      boolean opened = false;
      try (InputStream in = system.open(file)) {
        opened = true;
        byte[] content = in.readNBytes(most);
        if (content.length > 0 || attempt == ATTEMPTS) {
          return content;
        }
      } catch (FileNotFoundException e) {
        if (!opened || attempt == ATTEMPTS) {
          return null;
        }
      } catch (IOException e) {
        if (!(opened || e instanceof PathIOException) || attempt == ATTEMPTS) {
          throw e;
        }
      }
      LockProtocol.pause(attempt * PAUSE_MILLIS);
    }
  }

  /**
   * Writes a file unless another writer has since the caller looked. With S3A from Hadoop 3.4.2 the
   * bucket enforces that. ABFS and GCS enforce it for a new file, and elsewhere the last writer
   * wins.
   *
   * @param seen the file as it was; null if there was none
   */
  public static void writeIfUnchanged(
      FileSystem system, Path file, @Nullable FileStatus seen, byte[] content) throws IOException {
    if (!system.hasPathCapability(file, seen == null ? IF_ABSENT : IF_MATCH)) {
      try (OutputStream out = system.create(file, seen != null)) {
        out.write(content);
      }
      return;
    }
    FSDataOutputStreamBuilder<?, ?> builder = system.createFile(file);
    builder.overwrite(true);
    builder.recursive();
    if (seen == null) {
      builder.must(IF_ABSENT, true);
    } else if (seen instanceof EtagSource tagged) {
      builder.must(IF_MATCH, tagged.getEtag());
    }
    try (OutputStream out = builder.build()) {
      out.write(content);
    }
  }

  static @Nullable FileStatus status(FileSystem system, Path file) throws IOException {
    try {
      return system.getFileStatus(file);
    } catch (FileNotFoundException e) {
      return null;
    }
  }
}
