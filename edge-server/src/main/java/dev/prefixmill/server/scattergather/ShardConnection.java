package dev.prefixmill.server.scattergather;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.Proxy;
import java.net.Socket;
import java.net.URI;
import java.util.function.Supplier;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.apache.hc.core5.http.ClassicHttpRequest;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.HttpEntity;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.HttpHeaders;
import org.apache.hc.core5.http.HttpStatus;
import org.apache.hc.core5.http.MalformedChunkCodingException;
import org.apache.hc.core5.http.MessageConstraintException;
import org.apache.hc.core5.http.config.Http1Config;
import org.apache.hc.core5.http.impl.DefaultConnectionReuseStrategy;
import org.apache.hc.core5.http.impl.io.DefaultBHttpClientConnection;
import org.apache.hc.core5.http.impl.io.SocketHolder;
import org.apache.hc.core5.http.message.BasicClassicHttpRequest;
import org.apache.hc.core5.http.message.MessageSupport;
import org.apache.hc.core5.http.protocol.HttpCoreContext;
import org.apache.hc.core5.util.Timeout;
import org.xnio.IoUtils;

/**
 * An HTTP/1.1 connection to a shard server, on Apache HttpCore's blocking connection. Sending and
 * receiving are separate steps, so one thread can have a request in flight to several servers.
 * Deadlines are on the clock of System.nanoTime.
 */
final class ShardConnection implements AutoCloseable {
  /** More than the largest valid reply, which has the most candidates with the longest texts. */
  static final int MAX_REPLY_BYTES = 16 << 20;

  private static final Http1Config HTTP =
      Http1Config.custom()
          .setBufferSize(16 * 1024)
          .setMaxLineLength(16 * 1024)
          .setMaxHeaderCount(1000)
          .build();

  /** A reply, without its headers. */
  static final class RawReply {
    final int status;
    final byte[] body;

    private RawReply(int status, byte[] body) {
      this.status = status;
      this.body = body;
    }
  }

  /** HttpCore's connection, extended only to read from our stream and not from the socket's. */
  private static final class HttpCoreConnection extends DefaultBHttpClientConnection {
    HttpCoreConnection() {
      super(HTTP);
    }

    void bind(Socket socket, InputStream in) throws IOException {
      bind(
          new SocketHolder(socket) {
            @Override
            protected InputStream getInputStream(Socket unused) {
              return in;
            }
          });
    }
  }

  private final Socket socket;
  private final URI address;
  private final DeadlineInputStream in;
  private final HttpCoreConnection http;
  private boolean reusable;

  private ShardConnection(
      Socket socket, URI address, DeadlineInputStream in, HttpCoreConnection http) {
    this.socket = socket;
    this.address = address;
    this.in = in;
    this.http = http;
  }

  /** Connects. The DNS lookup may outlast the deadline. {@code tls} is used only for https. */
  static ShardConnection open(URI address, Supplier<SSLSocketFactory> tls, long deadline)
      throws IOException {
    boolean secure = address.getScheme().equalsIgnoreCase("https");
    int port = address.getPort() >= 0 ? address.getPort() : secure ? 443 : 80;
    Socket socket = new Socket(Proxy.NO_PROXY);
    try {
      socket.setTcpNoDelay(true);
      socket.connect(
          new InetSocketAddress(address.getHost(), port),
          DeadlineInputStream.millisUntil(deadline));
      if (!secure) {
        return over(socket, address);
      }
      SSLSocket layered = (SSLSocket) tls.get().createSocket(socket, address.getHost(), port, true);
      SSLParameters parameters = layered.getSSLParameters();
      parameters.setEndpointIdentificationAlgorithm("HTTPS");
      layered.setSSLParameters(parameters);
      layered.setSoTimeout(DeadlineInputStream.millisUntil(deadline));
      layered.startHandshake();
      return over(layered, address);
    } catch (IOException | RuntimeException e) {
      socket.close();
      throw e;
    }
  }

  private static ShardConnection over(Socket socket, URI address) throws IOException {
    DeadlineInputStream in = new DeadlineInputStream(socket, MAX_REPLY_BYTES);
    HttpCoreConnection http = new HttpCoreConnection();
    http.bind(socket, in);
    return new ShardConnection(socket, address, in, http);
  }

  /** Sends a GET for a path and query, in ASCII, below the address's own path. */
  void send(String target) throws IOException {
    ClassicHttpRequest request =
        new BasicClassicHttpRequest("GET", null, null, address.getRawPath() + target);
    request.addHeader(HttpHeaders.HOST, address.getRawAuthority());
    request.addHeader(HttpHeaders.USER_AGENT, "Prefixmill");
    request.addHeader(HttpHeaders.ACCEPT_ENCODING, "identity");
    try {
      http.sendRequestHeader(request);
    } catch (HttpException e) {
      throw new IOException(e);
    }
    http.flush();
  }

  /** Reads the next reply. One that has already arrived is read even past the deadline. */
  RawReply receive(long deadline) throws IOException {
    in.beginReply(deadline);
    try {
      ClassicHttpResponse response = receiveHead();
      byte[] body = receiveBody(response);
      in.endReply();
      // Bytes beyond the reply would be taken for the next reply.
      reusable =
          !in.reachedEnd()
              && DefaultConnectionReuseStrategy.INSTANCE.keepAlive(
                  null, response, HttpCoreContext.create())
              && !http.isDataAvailable(Timeout.ONE_MILLISECOND);
      return new RawReply(response.getCode(), body);
    } catch (HttpException | MalformedChunkCodingException | MessageConstraintException e) {
      // HttpCore's message may quote the reply, and so the typed text. It must not reach the log.
      throw in.reachedEnd() ? closedEarly() : new ProtocolException("its reply is not HTTP");
    } catch (IOException e) {
      throw in.reachedEnd() ? closedEarly() : e;
    }
  }

  /** Whether the last reply left the connection fit for another request. */
  boolean isReusable() {
    return reusable;
  }

  @Override
  public void close() {
    IoUtils.safeClose(socket);
  }

  /** Skips informational (1xx) replies. */
  private ClassicHttpResponse receiveHead() throws IOException, HttpException {
    while (true) {
      ClassicHttpResponse response = http.receiveResponseHeader();
      if (in.reachedEnd()) {
        throw closedEarly();
      }
      if (response.getCode() >= HttpStatus.SC_SUCCESS) {
        return response;
      }
    }
  }

  private byte[] receiveBody(ClassicHttpResponse response) throws IOException, HttpException {
    if (!MessageSupport.canResponseHaveBody(response)) {
      return new byte[0];
    }
    http.receiveResponseEntity(response);
    HttpEntity entity = response.getEntity();
    long length = entity.getContentLength();
    // A known length saves allocating a buffer larger than the body.
    return length >= 0 && length <= MAX_REPLY_BYTES
        ? entity.getContent().readNBytes((int) length)
        : entity.getContent().readAllBytes();
  }

  private static EOFException closedEarly() {
    return new EOFException("the connection closed early");
  }
}
