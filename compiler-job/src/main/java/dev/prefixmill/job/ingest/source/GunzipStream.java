package dev.prefixmill.job.ingest.source;

import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * Decompresses all the members of a gzip file. A truncated file ends quietly where it was cut, so
 * that the rows before that point are still read; {@link #wasCutShort} then returns true.
 */
public final class GunzipStream extends InputStream {
  private final InputStream packed;
  private @Nullable InputStream unpacked;
  private boolean cutShort;
  private long bytes;

  public GunzipStream(InputStream file) {
    packed =
        new FilterInputStream(file) {
          /** Java 17 looks for a further member only when bytes are said to be available. */
          @Override
          public int available() {
            return 1;
          }
        };
  }

  /** How many bytes have been read. */
  public long position() {
    return bytes;
  }

  public boolean wasCutShort() {
    return cutShort;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] into, int from, int length) throws IOException {
    try {
      if (unpacked == null && !cutShort) {
        unpacked = new GZIPInputStream(packed, 1 << 16);
      }
      int read = cutShort || unpacked == null ? -1 : unpacked.read(into, from, length);
      bytes += Math.max(0, read);
      return read;
    } catch (EOFException e) {
      cutShort = true;
      return -1;
    } catch (ZipException e) {
      throw new UnreadableLogException("is a damaged gzip file; copy it again or leave it out", e);
    }
  }

  @Override
  public void close() throws IOException {
    (unpacked == null ? packed : unpacked).close();
  }
}
