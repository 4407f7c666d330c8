package dev.prefixmill.job.state;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.ingest.source.LogFile;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.commons.codec.digest.MurmurHash3;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;

/** The first bytes of a log and its length, both as they are once it is unzipped. */
final class LogFingerprint {
  private static final int BYTES = 64 << 10;
  private static final int SMALLEST_GZIP = 18;

  private final LogFile file;
  private final long length;
  private final byte[] bytes;
  private final Map<Integer, Long> hashes = new HashMap<>();

  private LogFingerprint(LogFile file, long length, byte[] bytes) {
    this.file = file;
    this.length = length;
    this.bytes = bytes;
  }

  static LogFingerprint read(LogFile file, Configuration hadoop) {
    Path path = new Path(URI.create(file.uri()));
    try (FSDataInputStream in = Logs.fileSystem(path, hadoop).open(path)) {
      byte[] start = in.readNBytes((int) Math.min(BYTES, file.size()));
      if (start.length < SMALLEST_GZIP || start[0] != 0x1F || start[1] != (byte) 0x8B) {
        return new LogFingerprint(file, file.size() & 0xFFFFFFFFL, start);
      }
      in.seek(file.size() - Integer.BYTES);
      long length = Integer.toUnsignedLong(Integer.reverseBytes(in.readInt()));
      in.seek(0);
      return new LogFingerprint(file, length, unzipped(in));
    } catch (IOException e) {
      throw new Failure(
          "cannot read " + path + " (" + e.getMessage() + "); check its permissions", e);
    }
  }

  private static byte[] unzipped(InputStream zipped) throws IOException {
    ByteArrayOutputStream head = new ByteArrayOutputStream();
    try (InputStream in = new GZIPInputStream(zipped)) {
      byte[] block = new byte[BYTES];
      for (int read = 0; read >= 0 && head.size() < BYTES; ) {
        read = in.read(block, 0, BYTES - head.size());
        head.write(block, 0, Math.max(0, read));
      }
    } catch (EOFException | ZipException damaged) {
      // The log reader reports the damage; what came before it still identifies the file.
    }
    return head.toByteArray();
  }

  LogFile file() {
    return file;
  }

  /** Modulo 2^32. */
  long length() {
    return length;
  }

  /** How many bytes of the head there are. */
  int size() {
    return bytes.length;
  }

  long hash(int firstBytes) {
    return hashes.computeIfAbsent(firstBytes, n -> MurmurHash3.hash128x64(bytes, 0, n, 0)[0]);
  }
}
