package dev.prefixmill.server.spread;

import static java.net.HttpURLConnection.HTTP_NOT_FOUND;
import static java.net.HttpURLConnection.HTTP_OK;
import static java.net.HttpURLConnection.HTTP_UNAVAILABLE;

import dev.prefixmill.error.Failure;
import dev.prefixmill.json.JsonObject;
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
 * One address of {@code --to}, and what was last heard from it. After a failure it is down, and
 * costs no request any time, until a {@link #probe} succeeds.
 */
final class Part implements AutoCloseable {
  private static final String UNUSABLE =
      "gives replies that this router cannot use; run the same release of Prefixmill there, with 'serve --shards'";

  final String url;

  private final URI address;
  private final IdleConnections idle = new IdleConnections();
  private final Executor opener;
  private final Duration timeout;
  private final Consumer<String> log;
  private volatile @Nullable Holding holding;
  private volatile JsonObject status = JsonObject.of(Map.of());
  private volatile @Nullable String problem;

  Part(String address, Duration timeout, Executor opener, Consumer<String> log) {
    this.url = checked(address);
    this.address = URI.create(url);
    this.opener = opener;
    this.timeout = timeout;
    this.log = log;
  }

  /** Null while it is down. */
  @Nullable Holding holding() {
    return holding;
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
    PartReply reply = finish(begin(PartReply.STATUS_PATH), PartReply.STATUS_PATH);
    if (reply != null) {
      try {
        status = JsonObject.parse(Utf8.bytes(reply.json));
        markUp(reply.holding);
      } catch (Failure e) {
        markDown(UNUSABLE);
      }
    }
  }

  /** Sends a request without waiting. {@link #finish} must follow. */
  Call begin(String target) {
    return new Call(address, target, idle.take(), timeout, opener);
  }

  /** Waits for the reply. Returns null, and is down, if there is no usable one. */
  @Nullable PartReply finish(Call first, String target) {
    // Behind a load balancer, a new connection is likely to reach another replica.
    int failures = 0;
    for (Call call = first; ; call = new Call(address, target, null, timeout, opener)) {
      String cause;
      try {
        PartReply reply = read(call.await(idle));
        noteHolding(reply.holding);
        return reply;
      } catch (SocketTimeoutException e) {
        markDown(late());
        return null;
      } catch (IOException e) {
        cause = unreachable(e);
        failures += call.isReused() ? 0 : 1;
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
    idle.close();
  }

  private void noteHolding(Holding now) {
    if (!now.equals(holding)) {
      synchronized (this) {
        if (holding != null) {
          holding = now;
        }
      }
    }
  }

  private synchronized void markUp(Holding now) {
    if (holding == null) {
      Object keys = now.keys().equals(KeyRange.NONE) ? "no shard" : now.keys();
      log.accept(SurfaceForm.clean(url + " holds " + keys));
    }
    holding = now;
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
    holding = null;
  }

  private static PartReply read(Connection.Response response) {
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
      return new PartReply(response.body);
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

  private String late() {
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
