package dev.prefixmill.server.net;

import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Keeps Undertow's and XNIO's banners, and their reports of bad requests, out of the output. */
public final class LibraryLogs {
  // java.util.logging forgets the level of a logger that nothing refers to.
  private static final List<Logger> LIBRARIES =
      List.of(
          Logger.getLogger("io.undertow"),
          Logger.getLogger("org.xnio"),
          Logger.getLogger("org.jboss"));

  // Any client can trigger this logger, and its messages may quote the request.
  private static final Logger REQUESTS = Logger.getLogger("io.undertow.request");

  private LibraryLogs() {}

  /** Must run before the first use of either library. */
  public static void silence() {
    // Left alone, they pick Log4j or SLF4J when Spark's jars are on the class path.
    System.setProperty("org.jboss.logging.provider", "jdk");
    LIBRARIES.forEach(logger -> logger.setLevel(Level.SEVERE));
    REQUESTS.setLevel(Level.OFF);
  }
}
