package dev.prefixmill.job.ingest.format.text;

import dev.prefixmill.job.ingest.format.Encodings;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * Reads lines of UTF-8 that end in LF, CRLF or CR, as ranges of a reused buffer. Unlike a {@code
 * BufferedReader}, it knows the byte offset of each line, which splitting a file needs, and it
 * drops a line over {@link #MAX_BYTES} without holding it in memory.
 */
public final class LineReader implements Closeable {
  public static final int MAX_BYTES = 1 << 20;

  /** Passed as {@code linesAbove} when reading starts mid-file, where line numbers are unknown. */
  public static final long UNCOUNTED = -1;

  private final InputStream in;
  private final boolean counted;
  private byte[] buffer = new byte[1 << 14];
  private long bufferOffset;
  private int from;
  private int to;
  private int next;
  private int limit;
  private boolean exhausted;
  private boolean overlong;
  private long lineOffset;
  private long number;

  /** The stream starts at this byte offset of its file, below this many lines. */
  public LineReader(InputStream in, long offset, long linesAbove) {
    this.in = in;
    this.bufferOffset = offset;
    this.counted = linesAbove != UNCOUNTED;
    this.number = linesAbove;
  }

  public boolean next() throws IOException {
    from = next;
    lineOffset = bufferOffset + from;
    overlong = false;
    int i = from;
    while (true) {
      i = lineEnd(buffer, i, limit);
      // A CR at the edge of the buffer may be half of a CRLF.
      if (exhausted || i < limit - 1 || (i < limit && buffer[i] == '\n')) {
        break;
      }
      if (i - from > MAX_BYTES) {
        overlong = true;
        from = i;
      }
      i -= fill();
    }
    if (from == limit && !overlong) {
      next = from;
      return false;
    }
    overlong |= i - from > MAX_BYTES;
    endAt(i);
    number++;
    // Concatenated files can have a byte-order mark on any line.
    if (to - from >= 3 && buffer[from] == (byte) 0xEF) {
      from += Encodings.startsWith(buffer, from, 0xEF, 0xBB, 0xBF) ? 3 : 0;
    }
    return true;
  }

  static int lineEnd(byte[] bytes, int from, int to) {
    int i = from;
    while (i < to && bytes[i] != '\n' && bytes[i] != '\r') {
      i++;
    }
    return i;
  }

  private void endAt(int end) {
    to = end;
    boolean crlf = end + 1 < limit && buffer[end] == '\r' && buffer[end + 1] == '\n';
    next = Math.min(limit, end + (crlf ? 2 : 1));
  }

  /** Reads more, making room first if need be. Returns how far the contents moved down. */
  private int fill() throws IOException {
    int moved = 0;
    if (limit == buffer.length) {
      moved = from;
      int kept = limit - from;
      if (kept > buffer.length / 2 || buffer.length < 1 << 17) {
        buffer = Arrays.copyOfRange(buffer, from, from + buffer.length * 2);
      } else {
        System.arraycopy(buffer, from, buffer, 0, kept);
      }
      bufferOffset += moved;
      from = 0;
      to -= moved;
      next -= moved;
      limit = kept;
    }
    int read = in.read(buffer, limit, buffer.length - limit);
    exhausted = read < 0;
    limit += Math.max(read, 0);
    return moved;
  }

  /**
   * Buffers {@link #MAX_BYTES} from the start of this line, so that a quoted cell can be followed
   * over line breaks. Returns the index at which those bytes end. The buffer and the line's bounds
   * may change.
   */
  int lookAhead() throws IOException {
    while (!exhausted && limit - from < MAX_BYTES + 2) {
      fill();
    }
    return Math.min(limit, from + MAX_BYTES);
  }

  /** Extends the current line to the line end at this index, which {@link #lookAhead} buffered. */
  void extendTo(int end) {
    for (int i = to; i < end; i++) {
      number += buffer[i] == '\n' || (buffer[i] == '\r' && buffer[i + 1] != '\n') ? 1 : 0;
    }
    endAt(end);
  }

  public byte[] bytes() {
    return buffer;
  }

  public int from() {
    return from;
  }

  int to() {
    return to;
  }

  /** The line as text; empty if it is overlong. */
  public String text() {
    return overlong ? "" : Encodings.utf8(buffer, from, to);
  }

  public boolean isOverlong() {
    return overlong;
  }

  public boolean endedMidLine() {
    return to == next;
  }

  /** The offset of the next line. */
  public long offset() {
    return bufferOffset + next;
  }

  /** The number of the current line, from 1. */
  public long number() {
    return number;
  }

  public String location() {
    return counted ? "line " + number : "byte " + lineOffset;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
