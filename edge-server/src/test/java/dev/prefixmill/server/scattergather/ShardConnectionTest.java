package dev.prefixmill.server.scattergather;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import javax.net.ssl.HttpsURLConnection;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ShardConnectionTest {
  static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  static final String OK = "HTTP/1.1 200 OK\r\n";
  static final String HELLO = "Content-Length: 5\r\n\r\nhello";
  private static final String CHUNKED = OK + "Transfer-Encoding: Chunked\r\n\r\n";
  private static final String LARGE = "0123456789".repeat(10_000);

  static Stream<Arguments> framings() {
    return Stream.of(
        Arguments.of(OK + HELLO, "hello", true),
        Arguments.of(OK + "content-length:100000\r\n\r\n" + LARGE, LARGE, true),
        Arguments.of("HTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\n" + OK + HELLO, "hello", true),
        Arguments.of(
            CHUNKED + "2;a=b\r\nhe\r\nA\r\nllo, world\r\n0\r\nA: b\r\n\r\n", "hello, world", true),
        Arguments.of(OK + "Connection: Close\r\n" + HELLO, "hello", false),
        Arguments.of("HTTP/1.0 200 OK\r\n" + HELLO, "hello", false),
        Arguments.of(OK + "\r\n" + LARGE, LARGE, false),
        Arguments.of(OK + HELLO + " and more", "hello", false));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("framings")
  void readsEveryFramingThatALoadBalancerMayUse(String reply, String body, boolean reusable)
      throws IOException {
    try (ServerSocket server = new ServerSocket(0, 1, LOOPBACK);
        ShardConnection connection = open(server)) {
      CompletableFuture<List<String>> request = answer(server, reply);
      connection.send("/a?b");
      ShardConnection.RawReply response = connection.receive(distantDeadline());
      assertThat(response.status).isEqualTo(200);
      assertThat(response.body).asString(ISO_8859_1).isEqualTo(body);
      assertThat(connection.isReusable()).isEqualTo(reusable);
      assertThat(request.join())
          .startsWith("GET /low/a?b HTTP/1.1", "Host: 127.0.0.1:" + server.getLocalPort());
    }
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of("", "closed early"),
        Arguments.of(OK + "Content-Length: 6\r\n\r\nhello", "closed early"),
        Arguments.of(CHUNKED + "5\r\nhello\r\n", "closed early"),
        Arguments.of(CHUNKED + "2\r\nhello\r\n0\r\n\r\n", "not HTTP"),
        Arguments.of("SSH-2.0-OpenSSH_9.2\r\n", "not HTTP"),
        Arguments.of(OK + "Content-Length: -1\r\n\r\n", "not HTTP"),
        Arguments.of(OK + "A: " + LARGE, "not HTTP"),
        Arguments.of(OK + "\r\n" + "x".repeat(ShardConnection.MAX_REPLY_BYTES), "too long"));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("faults")
  void refusesAReplyThatIsCutShortMalformedOrEndless(String reply, String cause)
      throws IOException {
    try (ServerSocket server = new ServerSocket(0, 1, LOOPBACK);
        ShardConnection connection = open(server)) {
      var unused = answer(server, reply);
      connection.send("/");
      assertThatThrownBy(() -> connection.receive(distantDeadline()))
          .isInstanceOf(IOException.class)
          .hasMessageContaining(cause);
    }
  }

  @Test
  void pastTheDeadlineItTakesAReplyThatHasArrivedAndWaitsForNoOther() throws IOException {
    try (ServerSocket server = new ServerSocket(0, 1, LOOPBACK);
        ShardConnection connection = open(server);
        Socket peer = server.accept()) {
      long past = System.nanoTime();
      peer.getOutputStream().write((OK + HELLO).getBytes(ISO_8859_1));
      assertThat(connection.receive(past).body).asString(ISO_8859_1).isEqualTo("hello");
      peer.getOutputStream().write(OK.getBytes(ISO_8859_1));
      assertThatThrownBy(() -> connection.receive(past)).isInstanceOf(SocketTimeoutException.class);
    }
  }

  private static ShardConnection open(ServerSocket server) throws IOException {
    URI address = URI.create("http://127.0.0.1:" + server.getLocalPort() + "/low");
    return ShardConnection.open(
        address, HttpsURLConnection::getDefaultSSLSocketFactory, distantDeadline());
  }

  static long distantDeadline() {
    return System.nanoTime() + LoopbackCluster.GENEROUS_TIMEOUT.toNanos();
  }

  /** Answers one request and closes. Gives the request's lines. */
  static CompletableFuture<List<String>> answer(ServerSocket server, String reply) {
    CompletableFuture<List<String>> request = new CompletableFuture<>();
    new Thread(
            () -> {
              try (Socket peer = server.accept()) {
                var in =
                    new BufferedReader(new InputStreamReader(peer.getInputStream(), ISO_8859_1));
                request.complete(in.lines().takeWhile(line -> !line.isEmpty()).toList());
                peer.getOutputStream().write(reply.getBytes(ISO_8859_1));
              } catch (IOException | RuntimeException e) {
                request.completeExceptionally(e);
              }
            })
        .start();
    return request;
  }
}
