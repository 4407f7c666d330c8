package dev.prefixmill.job.ingest.source;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;

/** Opens logs on any Hadoop file system, and reads each up to the size that it was listed with. */
public final class HadoopLogOpener implements LogOpener {
  private final Configuration hadoop;

  public HadoopLogOpener(Configuration hadoop) {
    this.hadoop = hadoop;
  }

  public static Path path(LogFile file) {
    return new Path(URI.create(file.uri()));
  }

  /**
   * Returns the path's file system. Local files bypass Hadoop's checksum layer, which fails on a
   * colon in a name and on a stale .crc file.
   */
  public static FileSystem fileSystem(Path path, Configuration hadoop) throws IOException {
    FileSystem system = path.getFileSystem(hadoop);
    return system instanceof LocalFileSystem local ? local.getRawFileSystem() : system;
  }

  @Override
  public InputStream open(LogFile file, long offset) throws IOException {
    Path path = path(file);
    FSDataInputStream in = fileSystem(path, hadoop).open(path);
    try {
      in.seek(offset);
    } catch (IOException e) {
      in.close();
      throw e;
    }
    return new ListedLengthStream(in, file.size() - offset);
  }

  /** Ends at the listed length of a file that has grown, and throws if the file has shrunk. */
  private static final class ListedLengthStream extends FilterInputStream {
    private long left;

    ListedLengthStream(InputStream in, long left) {
      super(in);
      this.left = left;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] into, int from, int length) throws IOException {
      if (length == 0 || left <= 0) {
        return length == 0 ? 0 : -1;
      }
      int read = in.read(into, from, (int) Math.min(length, left));
      if (read < 0) {
        throw new UnreadableLogException(
            "shrank while it was being read; run again once it is rotated");
      }
      left -= read;
      return read;
    }

    @Override
    public long skip(long bytes) throws IOException {
      long skipped = in.skip(Math.min(bytes, left));
      left -= skipped;
      return skipped;
    }
  }
}
