package dev.prefixmill.server.net;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.xnio.IoUtils;
import org.xnio.StreamConnection;
import org.xnio.conduits.AbstractStreamSinkConduit;
import org.xnio.conduits.AbstractStreamSourceConduit;
import org.xnio.conduits.StreamSinkConduit;
import org.xnio.conduits.StreamSourceConduit;

/**
 * One client's connection, observed at the socket level below Undertow. Only bytes sent to the
 * client count as progress. One idle timeout therefore catches clients that send nothing, that send
 * a body slowly, and that never read their replies.
 */
final class ClientConnection {
  /**
   * Undertow's whole reply to a request that it cannot parse. Undertow has no hook to change it, so
   * it is recognized and replaced as it is written.
   */
  private static final ByteBuffer UNDERTOW_BAD_REQUEST =
      ByteBuffer.wrap(
          "HTTP/1.1 400 Bad Request\r\nContent-Length: 0\r\nConnection: close\r\n\r\n"
              .getBytes(US_ASCII));

  private final StreamConnection connection;
  private final Runnable onMalformed;
  private volatile long progressNanos = System.nanoTime();
  private volatile boolean midRequest;

  private ClientConnection(StreamConnection connection, Runnable onMalformed) {
    this.connection = connection;
    this.onMalformed = onMalformed;
  }

  /** Starts to observe the reads and writes of a connection that Undertow has not yet seen. */
  static ClientConnection observe(StreamConnection connection, Runnable onMalformed) {
    ClientConnection client = new ClientConnection(connection, onMalformed);
    client.installObservers();
    return client;
  }

  private void installObservers() {
    connection
        .getSourceChannel()
        .setConduit(new ReadObserver(connection.getSourceChannel().getConduit()));
    connection
        .getSinkChannel()
        .setConduit(new WriteObserver(connection.getSinkChannel().getConduit()));
  }

  /** When it connected, or last took bytes of a reply, on the clock of System.nanoTime. */
  long progressNanos() {
    return progressNanos;
  }

  /** Whether a request has begun to arrive and its reply has not been wholly sent. */
  boolean isMidRequest() {
    return midRequest;
  }

  void close() {
    connection.getIoThread().execute(() -> IoUtils.safeClose(connection));
  }

  private static byte[] badRequestReply() {
    String body =
        "{\"error\":\"the request is malformed or too large; write each % of the URL as %25, and"
            + " keep the URL and headers under "
            + ConnectionLimits.HEADER_BYTES / 1024
            + " KB\"}";
    return String.join(
            "\r\n",
            "HTTP/1.1 400 Bad Request",
            "Date: " + HttpDate.now(),
            "Content-Type: application/json; charset=utf-8",
            "Content-Length: " + body.length(),
            "Cache-Control: no-store",
            "Access-Control-Allow-Origin: *",
            "X-Content-Type-Options: nosniff",
            "Connection: close",
            "",
            body)
        .getBytes(US_ASCII);
  }

  private final class ReadObserver extends AbstractStreamSourceConduit<StreamSourceConduit> {
    ReadObserver(StreamSourceConduit next) {
      super(next);
    }

    @Override
    public int read(ByteBuffer into) throws IOException {
      int read = next.read(into);
      if (read > 0) {
        midRequest = true;
      }
      return read;
    }
  }

  private final class WriteObserver extends AbstractStreamSinkConduit<StreamSinkConduit> {
    WriteObserver(StreamSinkConduit next) {
      super(next);
    }

    @Override
    public int write(ByteBuffer bytes) throws IOException {
      if (bytes.equals(UNDERTOW_BAD_REQUEST)) {
        onMalformed.run();
        // One try is enough: the connection is closed next.
        next.write(ByteBuffer.wrap(badRequestReply()));
        bytes.position(bytes.limit());
        return UNDERTOW_BAD_REQUEST.remaining();
      }
      int written = next.write(bytes);
      recordWrite(written, bytes);
      return written;
    }

    @Override
    public long write(ByteBuffer[] buffers, int offset, int length) throws IOException {
      long written = next.write(buffers, offset, length);
      if (length > 0) {
        recordWrite(written, buffers[offset + length - 1]);
      }
      return written;
    }

    private void recordWrite(long written, ByteBuffer last) {
      if (written > 0) {
        progressNanos = System.nanoTime();
      }
      midRequest = last.hasRemaining();
    }
  }
}
