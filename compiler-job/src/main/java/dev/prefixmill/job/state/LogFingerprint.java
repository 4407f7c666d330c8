package dev.prefixmill.job.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.job.ingest.format.Encodings;
import dev.prefixmill.job.ingest.source.GunzipStream;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.ingest.source.LogOpener;
import dev.prefixmill.job.ingest.source.SafeText;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.codec.digest.MurmurHash3;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.ArrayUtils;

/**
 * What identifies a log whatever it is called: the first bytes of its content and its length, once
 * unzipped.
 */
final class LogFingerprint {
  private static final int HEAD_BYTES = 64 << 10;
  private static final int TAIL_BYTES = 256;

  /**
   * The content around a position.
   *
   * @param tail a hash of the bytes before it
   * @param lineStart where the line that it is in starts, or the first of those bytes if it starts
   *     earlier
   * @param continuesLine whether the byte at it is other than a line end
   */
  record Probe(long length, long tail, boolean continuesLine, long lineStart) {}

  private final LogFile file;
  private final LogOpener opener;
  private final boolean gzipped;
  private final byte[] head;
  private final Map<Integer, Long> hashes = new HashMap<>();
  private final Map<Long, Probe> probes = new HashMap<>();

  private LogFingerprint(LogFile file, LogOpener opener, boolean gzipped, byte[] head) {
    this.file = file;
    this.opener = opener;
    this.gzipped = gzipped;
    this.head = head;
  }

  static LogFingerprint read(LogFile file, LogOpener opener) {
    try (InputStream raw = new BufferedInputStream(opener.open(file, 0))) {
      raw.mark(2);
      boolean gzipped = Encodings.startsWith(raw.readNBytes(2), 0, 0x1F, 0x8B);
      raw.reset();
      InputStream in = gzipped ? new GunzipStream(raw) : raw;
      byte[] head = in.readNBytes(HEAD_BYTES);
      // A writer that keeps its place in a truncated file leaves NULs there, which all such logs
      // share.
      while (head.length == HEAD_BYTES && Arrays.equals(head, new byte[HEAD_BYTES])) {
        head = in.readNBytes(HEAD_BYTES);
      }
      return new LogFingerprint(file, opener, gzipped, head);
    } catch (IOException | UnreadableLogException e) {
      throw SafeText.readFailure(file, e);
    }
  }

  LogFile file() {
    return file;
  }

  boolean isGzipped() {
    return gzipped;
  }

  int headLength() {
    return head.length;
  }

  long hash(int firstBytes) {
    return hashes.computeIfAbsent(firstBytes, n -> MurmurHash3.hash128x64(head, 0, n, 0)[0]);
  }

  /**
   * Whether it may be a log whose positions count its own bytes: lines of UTF-8, and no document.
   */
  boolean looksLikeLines() {
    String start = new String(head, 0, Math.max(0, head.length - 3), UTF_8);
    return !start.matches("(?s)\\W?\\s*(\\[\\s*[{\"]|\\{\\s*\\n|<|PK|PAR1).*")
        && start.indexOf(0) < 0
        && start.chars().filter(c -> c == 0xFFFD).count() < 2;
  }

  /** Looks at a position of the content. That means unzipping all of a gzipped file. */
  Probe probe(long position) {
    return probes.computeIfAbsent(position, at -> probe(file, at));
  }

  /** The length of what the first bytes of this gzipped file unzip to. */
  long unzippedLength(long zippedBytes) {
    return probe(new LogFile(file.uri(), zippedBytes, 0), 0).length;
  }

  private Probe probe(LogFile listed, long position) {
    long from = Math.max(0, position - TAIL_BYTES);
    if (!gzipped && position > listed.size()) {
      return new Probe(listed.size(), 0, false, 0);
    }
    try (InputStream in =
        gzipped ? new GunzipStream(opener.open(listed, 0)) : opener.open(listed, from)) {
      IOUtils.skip(in, gzipped ? from : 0);
      byte[] tail = in.readNBytes((int) (position - from));
      int next = in.read();
      long length = listed.size();
      if (in instanceof GunzipStream content) {
        content.transferTo(OutputStream.nullOutputStream());
        length = content.position();
      }
      return new Probe(
          length,
          MurmurHash3.hash128x64(tail)[0],
          next >= 0 && next != '\n' && next != '\r',
          from + ArrayUtils.lastIndexOf(tail, (byte) '\n') + 1);
    } catch (IOException | UnreadableLogException e) {
      throw SafeText.readFailure(file, e);
    }
  }
}
