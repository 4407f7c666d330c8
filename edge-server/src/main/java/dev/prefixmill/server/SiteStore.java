package dev.prefixmill.server;

import dev.prefixmill.error.Failure;
import dev.prefixmill.server.mirror.StoreMirror;
import dev.prefixmill.store.Store;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A store, and the name of the path that it is served under.
 *
 * @param name "" for the only store of a server
 * @param mirror what fills the store, if it is the cache of a hosted one
 */
public record SiteStore(String name, Store store, @Nullable StoreMirror mirror) {
  private static final Set<String> TAKEN = Set.of("v1", "healthz", "readyz", "metrics", "internal");

  /** Throws unless a name is safe in a path and a metric's label, and is no route's. */
  public static String checkedName(String name) {
    if (!name.matches("[A-Za-z0-9][A-Za-z0-9_-]{0,62}") || TAKEN.contains(name)) {
      throw Failure.usage(
          "--site needs a name of up to 63 letters, digits, - and _ that no route has, such as de, not '"
              + name
              + "'");
    }
    return name;
  }

  /** A log whose lines name a site. */
  public static Consumer<String> logOf(String name, Consumer<String> log) {
    return name.isEmpty() ? log : line -> log.accept(name + ": " + line);
  }
}
