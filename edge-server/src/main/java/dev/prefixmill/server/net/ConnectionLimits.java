package dev.prefixmill.server.net;

import com.sun.management.UnixOperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;

/**
 * What one client may cost the server.
 *
 * @param connections the most that may be open on one port
 * @param request how long a request's line and headers may take to arrive
 * @param idle how long a connection may stay open with nothing sent to it
 * @param drain how long a stopping server waits for unfinished requests
 */
public record ConnectionLimits(int connections, Duration request, Duration idle, Duration drain) {
  /** The request line and the headers together. It leaves room for a site's cookies. */
  static final int HEADER_BYTES = 16 * 1024;

  /** A load balancer should be the one to close an idle connection, and Google's waits 600 s. */
  public static final Duration DEFAULT_IDLE = Duration.ofSeconds(620);

  public static final int MAX_CONNECTIONS = 10_000;
  private static final int WORST_BYTES_PER_CONNECTION = 64 * 1024;

  /** Limits that this process's heap and its limit on open files allow. */
  public static ConnectionLimits defaults() {
    long connections =
        Math.min(MAX_CONNECTIONS, Runtime.getRuntime().maxMemory() / WORST_BYTES_PER_CONNECTION);
    if (ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
        && unix.getMaxFileDescriptorCount() > 0) {
      connections = Math.min(connections, unix.getMaxFileDescriptorCount() * 3 / 4);
    }
    return new ConnectionLimits(
        (int) connections, Duration.ofSeconds(10), DEFAULT_IDLE, Duration.ofSeconds(10));
  }

  /** The same, for a port that only monitoring uses. */
  public ConnectionLimits forFewClients() {
    return new ConnectionLimits(Math.min(connections, 100), request, idle, drain);
  }

  public ConnectionLimits withIdle(Duration timeout) {
    return new ConnectionLimits(connections, request, timeout, drain);
  }
}
