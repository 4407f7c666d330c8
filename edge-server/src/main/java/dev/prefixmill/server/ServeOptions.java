package dev.prefixmill.server;

import dev.prefixmill.error.Failure;
import dev.prefixmill.server.http.CachePolicy;
import dev.prefixmill.server.http.OpenSearchDescription;
import dev.prefixmill.server.http.ReplyCache;
import dev.prefixmill.server.net.ConnectionLimits;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Where a server listens and what it tells caches and browsers.
 *
 * @param port 0 for any free one
 * @param adminPort where status and metrics are; null to leave them on {@code port}
 * @param replyCache how many replies to keep, or 0
 */
public record ServeOptions(
    String host,
    int port,
    @Nullable Integer adminPort,
    CachePolicy caching,
    OpenSearchDescription description,
    Duration idleTimeout,
    int replyCache) {
  public ServeOptions {
    if (idleTimeout.toSeconds() < 1 || idleTimeout.compareTo(Duration.ofDays(1)) > 0) {
      throw Failure.usage("--idle-timeout is out of range; give one from 1s to 1d");
    }
    if (replyCache < 0 || replyCache > ReplyCache.MAX_SIZE) {
      throw Failure.usage(
          "--reply-cache is out of range; give a number of replies from 0 to 1000000");
    }
    if (adminPort != null && adminPort == port && port != 0) {
      throw Failure.usage("--admin-port is the same as --port; give another, or leave it out");
    }
  }

  /** With the default idle timeout and reply cache. */
  public ServeOptions(
      String host,
      int port,
      @Nullable Integer adminPort,
      CachePolicy caching,
      OpenSearchDescription description) {
    this(
        host,
        port,
        adminPort,
        caching,
        description,
        ConnectionLimits.DEFAULT_IDLE,
        ReplyCache.DEFAULT_SIZE);
  }

  public ServeOptions withReplyCache(int replies) {
    return new ServeOptions(host, port, adminPort, caching, description, idleTimeout, replies);
  }

  /** The defaults for everything but the address. */
  public static ServeOptions on(String host, int port) {
    return new ServeOptions(
        host, port, null, CachePolicy.DEFAULT, OpenSearchDescription.of(null, null));
  }
}
