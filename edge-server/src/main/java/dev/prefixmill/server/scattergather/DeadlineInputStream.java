package dev.prefixmill.server.scattergather;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.io.IOException;
import java.io.InputStream;
import java.net.ProtocolException;
import java.net.Socket;
import java.net.SocketTimeoutException;

/**
 * Reads a socket with a deadline and a size limit for each whole reply. A socket's own timeout
 * applies to one read, so it would never stop a server that sends a byte at a time.
 */
final class DeadlineInputStream extends InputStream {
  private final Socket socket;
  private final int maxReplyBytes;
  private boolean inReply;
  private long deadline;
  private long received;
  private boolean reachedEnd;

  DeadlineInputStream(Socket socket, int maxReplyBytes) {
    this.socket = socket;
    this.maxReplyBytes = maxReplyBytes;
  }

  /** Returns at least 1, since a socket takes 0 to mean no limit. */
  static int millisUntil(long deadline) {
    return (int) Math.max(1, NANOSECONDS.toMillis(deadline - System.nanoTime()) + 1);
  }

  /** Starts the limits of one reply. The deadline is on the clock of System.nanoTime. */
  void beginReply(long deadline) {
    this.deadline = deadline;
    received = 0;
    inReply = true;
  }

  /**
   * Makes the stream look ended until the next reply begins, so that asking HttpCore whether it has
   * buffered more bytes never blocks.
   */
  void endReply() {
    inReply = false;
  }

  /** Whether the server has closed the connection. */
  boolean reachedEnd() {
    return reachedEnd;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    if (!inReply) {
      return -1;
    }
    InputStream in = socket.getInputStream();
    if (received > 0 && System.nanoTime() - deadline > 0 && in.available() == 0) {
      throw new SocketTimeoutException();
    }
    socket.setSoTimeout(millisUntil(deadline));
    int read = in.read(buffer, offset, length);
    if (read < 0) {
      reachedEnd = true;
      return read;
    }
    received += read;
    if (received > maxReplyBytes) {
      throw new ProtocolException("its reply is too long");
    }
    return read;
  }
}
