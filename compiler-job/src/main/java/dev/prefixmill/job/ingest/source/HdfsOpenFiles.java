package dev.prefixmill.job.ingest.source;

import dev.prefixmill.store.storage.Parallel;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.client.HdfsDataInputStream;

/**
 * Finds the true length of an HDFS file that is still being written. HDFS lists such a file with a
 * stale length and date, whatever its writer has flushed since, so the newest searches would be
 * missed.
 */
final class HdfsOpenFiles {
  /** Older files are assumed to be closed, because each check is a call to the name node. */
  private static final Duration LONGEST_OPEN = Duration.ofDays(7);

  private HdfsOpenFiles() {}

  /** Returns the listed files with the lengths that can be read now. */
  static List<LogFile> current(FileSystem system, List<FileStatus> files) {
    return Parallel.map(
        files,
        system instanceof DistributedFileSystem ? Parallel.CALLS : 1,
        file -> current(system, file));
  }

  private static LogFile current(FileSystem system, FileStatus status) {
    Path path = status.getPath();
    LogFile listed =
        new LogFile(path.toUri().toString(), status.getLen(), status.getModificationTime());
    long now = System.currentTimeMillis();
    if (!(system instanceof DistributedFileSystem hdfs)
        || now - listed.modified() > LONGEST_OPEN.toMillis()
        // No part of a Parquet file can be read until it is closed.
        || path.getName().endsWith(".parquet")) {
      return listed;
    }
    try {
      if (hdfs.isFileClosed(path)) {
        return listed;
      }
      try (var in = hdfs.open(path)) {
        return in instanceof HdfsDataInputStream open
            ? new LogFile(listed.uri(), open.getVisibleLength(), now)
            : listed;
      }
    } catch (IOException e) {
      // If the file is needed, reading it reports the fault.
      return listed;
    }
  }
}
