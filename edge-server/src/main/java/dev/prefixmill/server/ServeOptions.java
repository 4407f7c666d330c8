package dev.prefixmill.server;

import dev.prefixmill.error.Failure;
import dev.prefixmill.server.http.CachePolicy;
import dev.prefixmill.server.http.OpenSearchDescription;
import dev.prefixmill.server.net.ConnectionLimits;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Where a server listens and what it tells caches and browsers.
 *
 * @param port 0 for any free one
 * @param adminPort where status and metrics are; null to leave them on {@code port}
 */
public record ServeOptions(
    String host,
    int port,
    @Nullable Integer adminPort,
    CachePolicy caching,
    OpenSearchDescription description,
    Duration idleTimeout) {
  public ServeOptions {
    if (idleTimeout.toSeconds() < 1 || idleTimeout.compareTo(Duration.ofDays(1)) > 0) {
      throw Failure.usage("--idle-timeout is out of range; give one from 1s to 1d");
    }
    if (adminPort != null && adminPort == port && port != 0) {
      throw Failure.usage("--admin-port is the same as --port; give another, or leave it out");
    }
  }

  /** With the default idle timeout. */
  public ServeOptions(
      String host,
      int port,
      @Nullable Integer adminPort,
      CachePolicy caching,
      OpenSearchDescription description) {
    this(host, port, adminPort, caching, description, ConnectionLimits.DEFAULT_IDLE);
  }

  /** The defaults for everything but the address. */
  public static ServeOptions on(String host, int port) {
    return new ServeOptions(
        host, port, null, CachePolicy.DEFAULT, OpenSearchDescription.of(null, null));
  }
}
