package dev.prefixmill.server.scattergather;

import static java.net.HttpURLConnection.HTTP_NOT_FOUND;
import static java.net.HttpURLConnection.HTTP_OK;
import static java.net.HttpURLConnection.HTTP_UNAVAILABLE;

import dev.prefixmill.error.Failure;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.server.http.Route;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Utf8;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The router's view of one address of {@code --to}. It works as a circuit breaker: after a timeout
 * or two failed attempts the server is marked down, and lookups skip it until a {@link #probe}
 * succeeds.
 */
final class ShardServer implements AutoCloseable {
  private static final String UNUSABLE =
      "gives replies that this router cannot use; run the same release of Prefixmill there, with 'serve --shards'";

  final String url;

  private final URI address;
  private final ConnectionPool pool = new ConnectionPool();
  private final Executor connector;
  private final Duration timeout;
  private final Consumer<String> log;
  private volatile @Nullable ShardCoverage coverage;
  private volatile JsonObject status = JsonObject.of(Map.of());
  private volatile @Nullable String problem;

  private ShardServer(URI address, Duration timeout, Executor connector, Consumer<String> log) {
    this.url = address.toString();
    this.address = address;
    this.connector = connector;
    this.timeout = timeout;
    this.log = log;
  }

  /** Checks the address. The server counts as down until its first probe succeeds. */
  static ShardServer at(String url, Duration timeout, Executor connector, Consumer<String> log) {
    return new ShardServer(URI.create(checked(url)), timeout, connector, log);
  }

  /** Returns what the server last held, or null while it is down. */
  @Nullable ShardCoverage coverage() {
    return coverage;
  }

  /** Its layers and contexts, as of the last probe that it answered. */
  JsonObject status() {
    return status;
  }

  /** Why it is down, or null. */
  @Nullable String problem() {
    return problem;
  }

  void probe() {
    ShardReply reply = receive(send(Route.PART_PATH), Route.PART_PATH);
    if (reply != null) {
      try {
        status = JsonObject.parse(Utf8.bytes(reply.json));
        markUp(reply.coverage);
      } catch (Failure e) {
        markDown(UNUSABLE);
      }
    }
  }

  /** Sends a request without waiting. {@link #receive} must follow. */
  ShardRequest send(String target) {
    return ShardRequest.start(address, target, pool.take(), timeout, connector);
  }

  /** Waits for the reply. If there is no usable one, marks the server down and returns null. */
  @Nullable ShardReply receive(ShardRequest first, String target) {
    // A retry opens a new connection, which a load balancer is likely to give to another replica.
    int failures = 0;
    for (ShardRequest request = first;
        ;
        request = ShardRequest.start(address, target, null, timeout, connector)) {
      String cause;
      try {
        ShardReply reply = read(request.await(pool));
        updateCoverage(reply.coverage);
        return reply;
      } catch (SocketTimeoutException e) {
        markDown(timedOut());
        return null;
      } catch (IOException e) {
        cause = unreachable(e);
        failures += request.isReused() ? 0 : 1;
      } catch (Failure e) {
        cause = e.getMessage();
        failures++;
      }
      if (failures == 2) {
        markDown(cause);
        return null;
      }
    }
  }

  @Override
  public void close() {
    pool.close();
  }

  private void updateCoverage(ShardCoverage now) {
    if (!now.equals(coverage)) {
      synchronized (this) {
        if (coverage != null) {
          coverage = now;
        }
      }
    }
  }

  private synchronized void markUp(ShardCoverage now) {
    if (coverage == null) {
      Object keys = now.keys().equals(KeyRange.NONE) ? "no shard" : now.keys();
      log.accept(SurfaceForm.clean(url + " holds " + keys));
    }
    coverage = now;
    problem = null;
  }

  private synchronized void markDown(String cause) {
    if (Thread.currentThread().isInterrupted()) {
      // The router is stopping.
      return;
    }
    String sentence = SurfaceForm.clean(url + " " + cause);
    if (!sentence.equals(problem)) {
      log.accept(sentence);
    }
    problem = sentence;
    coverage = null;
  }

  private static ShardReply read(ShardConnection.RawReply response) {
    if (response.status != HTTP_OK) {
      throw new Failure(
          switch (response.status) {
            case HTTP_NOT_FOUND ->
                "is not a part; start it with 'serve --shards', and let its /internal/ routes through";
            case HTTP_UNAVAILABLE -> "is not ready; its /v1/status says why";
            default -> "answers " + response.status + "; see its log, or its load balancer's";
          });
    }
    try {
      return ShardReply.read(response.body);
    } catch (Failure e) {
      // The cause is left out: it may quote the reply, and so the typed text.
      throw new Failure(UNUSABLE, e);
    }
  }

  private static String unreachable(IOException e) {
    if (e.getCause() instanceof CertificateException) {
      return "has a certificate that is not trusted, out of date, or for another name; mend it, or add its authority to Java's trust store";
    }
    String cause =
        e instanceof UnknownHostException
            ? "unknown host"
            : String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT);
    return "cannot be reached (" + cause + "); start it, or mend --to";
  }

  private String timedOut() {
    return "did not answer within " + timeout.toMillis() + " ms; check its load and the network";
  }

  private static String checked(String address) {
    URI uri;
    try {
      uri = new URI(address);
    } catch (URISyntaxException e) {
      throw notAnAddress();
    }
    if (!String.valueOf(uri.getScheme()).matches("(?i)https?")
        || uri.getHost() == null
        || uri.getPort() > 65_535
        || uri.getUserInfo() != null
        || uri.getQuery() != null
        || uri.getFragment() != null) {
      throw notAnAddress();
    }
    return uri.toASCIIString().replaceFirst("/+$", "");
  }

  private static Failure notAnAddress() {
    return Failure.usage(
        "--to is not a plain web address; give one such as http://part1:8080, without a password, ? or #");
  }
}
