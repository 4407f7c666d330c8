package dev.prefixmill.server.net;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.error.Failure;
import dev.prefixmill.server.Eventually;
import dev.prefixmill.server.RawHttpClient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class HttpListenerIT {
  private static final Duration NEVER = ofMinutes(5);
  private static final Duration SOON = ofMillis(500);
  private static final String LARGE = "x".repeat(1 << 20);

  private final List<RawHttpClient> wires = new ArrayList<>();
  private HttpListener port;

  @AfterEach
  void close() throws IOException {
    for (RawHttpClient client : wires) {
      client.close();
    }
    port.close();
  }

  @Test
  void hugeHeadersAreRefusedWhileOthersAreServed() throws IOException {
    open(new ConnectionLimits(100, NEVER, NEVER, NEVER));
    assertThat(RawHttpClient.get(port.url(), "/", "Cookie: " + "x".repeat(15_000)).status())
        .isEqualTo(200);
    for (String request :
        List.of(
            "GET /?q=" + "x".repeat(17_000),
            "GET / HTTP/1.1\r\nCookie: " + "x".repeat(17_000),
            "GET / HTTP/1.1\r\n" + "A: b\r\n".repeat(200),
            "GET /?q=%zz HTTP/1.1\r\n",
            "\u0016\u0003\u0001")) {
      RawHttpClient client = connect();
      client.send(request);
      RawHttpClient.Response refusal = client.read(true);
      assertThat(refusal.status()).isEqualTo(400);
      assertThat(refusal.header("Cache-Control")).isEqualTo("no-store");
      assertThat(refusal.header("Date")).matches("\\w{3}, \\d\\d \\w{3} \\d{4} [\\d:]{8} GMT");
      assertThat((String) refusal.json().get("error")).contains("%25", "16 KB");
      assertThat(client.isClosedByServer()).isTrue();
      assertServes();
    }
    assertThat(port.malformedRequests()).isEqualTo(5);
  }

  @Test
  void aRequestThatTricklesInIsCutOff() throws IOException {
    open(new ConnectionLimits(100, SOON, NEVER, NEVER));
    RawHttpClient slow = connect();
    slow.send("GET / HTTP/1.1\r\nA: ");
    Eventually.holds(
        () -> {
          assertServes();
          assertThatThrownBy(() -> slow.send("x")).isInstanceOf(IOException.class);
        });
  }

  @Test
  void silentAndIdleClientsAreClosedButBusyOnesStay() throws IOException {
    open(new ConnectionLimits(100, NEVER, Duration.ofSeconds(3), NEVER));
    RawHttpClient busy = connect();
    RawHttpClient silent = connect();
    RawHttpClient idle = connect();
    assertThat(idle.ask("GET", "/").status()).isEqualTo(200);
    Eventually.holds(
        () -> {
          try {
            busy.ask("GET", "/");
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          assertThat(port.connections()).isEqualTo(1);
        });
    assertThat(silent.isClosedByServer()).isTrue();
    assertThat(idle.isClosedByServer()).isTrue();
  }

  @Test
  void clientsThatNeverReadOrNeverFinishABodyAreClosed() throws IOException {
    open(new ConnectionLimits(100, NEVER, SOON, NEVER));
    connect().send("GET /large HTTP/1.1\r\nHost: a\r\n\r\n".repeat(100));
    connect().send("POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 100\r\n\r\nx");
    assertServes();
    Eventually.holds(() -> assertThat(port.connections()).isZero());
  }

  @Test
  void tooManyConnectionsCloseTheQuietestAndNewcomersAreServed() throws IOException {
    open(new ConnectionLimits(20, NEVER, NEVER, NEVER));
    RawHttpClient busy = connect();
    RawHttpClient oldest = connect();
    for (int i = 0; i < 100; i++) {
      assertThat(busy.ask("GET", "/").status()).isEqualTo(200);
      assertThat(connect().ask("GET", "/").status()).isEqualTo(200);
      assertThat(port.connections()).isLessThanOrEqualTo(20);
    }
    assertThat(oldest.isClosedByServer()).isTrue();
    assertThat(port.evictedConnections()).isGreaterThanOrEqualTo(82);
  }

  @Test
  void drainingFinishesBegunRequestsAndTakesNoNewConnections() throws Exception {
    open(new ConnectionLimits(100, NEVER, NEVER, NEVER));
    RawHttpClient begun = connect();
    begun.ask("GET", "/");
    begun.send("GET / HTTP/1.1\r\nHost: a\r\n");
    RawHttpClient idle = connect();
    idle.ask("GET", "/");

    CompletableFuture<Void> drained = CompletableFuture.runAsync(port::drain);
    assertThat(idle.isClosedByServer()).isTrue();
    assertThatThrownBy(this::connect).isInstanceOf(ConnectException.class);
    assertThat(drained).isNotDone();
    begun.send("\r\n");
    assertThat(begun.read(true).body()).isEqualTo("hello");
    drained.get(60, TimeUnit.SECONDS);
  }

  @Test
  void drainingGivesUpOnARequestThatNeverEnds() throws IOException {
    open(new ConnectionLimits(100, NEVER, NEVER, Duration.ofSeconds(1)));
    RawHttpClient stuck = connect();
    stuck.send("GET / HT");
    assertServes();
    port.drain();
    port.close();
    assertThat(stuck.isClosedByServer()).isTrue();
  }

  @Test
  void aPortThatCannotBeTakenNamesTheRemedy() {
    ConnectionLimits limits = ConnectionLimits.defaults();
    open(limits);
    int taken = port.url().getPort();
    assertThatThrownBy(() -> HttpListener.bind("127.0.0.1", taken, "--admin-port", 1, limits))
        .isInstanceOf(Failure.class)
        .hasMessageContainingAll(taken + "", "already in use", "--admin-port");
    assertThatThrownBy(() -> HttpListener.checkFree("127.0.0.1", taken, "--port"))
        .hasMessageContaining("already in use");
    assertThatThrownBy(() -> HttpListener.bind("127.0.0.1", 70_000, "--port", 1, limits))
        .hasMessageContaining("1 to 65535");
  }

  private void open(ConnectionLimits limits) {
    port = HttpListener.bind("127.0.0.1", 0, "--port", 1, limits);
    port.serve(
        exchange ->
            exchange
                .getResponseSender()
                .send(exchange.getRequestPath().equals("/large") ? LARGE : "hello"));
  }

  private RawHttpClient connect() throws IOException {
    RawHttpClient client = new RawHttpClient(port.url());
    wires.add(client);
    return client;
  }

  private void assertServes() {
    assertThat(RawHttpClient.get(port.url(), "/").body()).isEqualTo("hello");
  }
}
