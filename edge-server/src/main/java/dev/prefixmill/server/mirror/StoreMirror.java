package dev.prefixmill.server.mirror;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.error.Failure;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.ShardRange;
import dev.prefixmill.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A local store that follows a hosted one. Each layer has its own thread, so that a block does not
 * wait for a large base to download.
 */
public final class StoreMirror implements AutoCloseable {
  private static final int POLL_MILLIS = 1_000;
  private static final int JITTER_MILLIS = 250;

  private final HostedStoreClient host;
  private final Store cache;
  private final LayerMirror base;
  private final LayerMirror overlay;
  private final LayerMirror rules;
  private final List<Thread> threads = new ArrayList<>();
  private volatile boolean rulesKnown;
  private volatile boolean closed;

  private StoreMirror(HostedStoreClient host, Path root, Store cache, Consumer<String> log) {
    this.host = host;
    this.cache = cache;
    this.base = new LayerMirror(host, root, cache, Layer.BASE, log);
    this.overlay = new LayerMirror(host, root, cache, Layer.OVERLAY, log);
    this.rules = new LayerMirror(host, root, cache, Layer.RULES, log);
  }

  /** Whether a {@code --store} value is a web address. */
  public static boolean isHosted(String store) {
    String lower = store.toLowerCase(Locale.ROOT);
    return lower.startsWith("https://") || lower.startsWith("http://");
  }

  /** Creates a mirror of every shard. */
  public static StoreMirror create(String url, Path cacheDir, Consumer<String> log) {
    return create(url, cacheDir, null, log);
  }

  /**
   * Creates a folder for this address under {@code cacheDir}. Nothing is fetched until {@link
   * #start}.
   *
   * @param shards the shards of a base to download, or null for all
   */
  public static StoreMirror create(
      String url, Path cacheDir, @Nullable ShardRange shards, Consumer<String> log) {
    HostedStoreClient host = HostedStoreClient.at(url);
    // Each shard range has its own folder, or servers would take each other's files for damaged.
    String name = host + (shards == null ? "" : "#" + shards);
    Path root = cacheDir.resolve(UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).toString());
    Store cache = Store.local(root).holding(shards);
    try {
      Files.createDirectories(root);
    } catch (IOException e) {
      throw new Failure("cannot create " + root + "; give --cache-dir a writable folder", e);
    }
    return new StoreMirror(host, root, cache, log);
  }

  /** The cache, to serve from. */
  public Store store() {
    return cache;
  }

  /**
   * Polls the rules once before it returns, then follows all layers until closed.
   *
   * @param loadRules loads the cached rules into the index. No base is downloaded into an empty
   *     cache before it has run, so blocked queries are never served
   */
  public void start(Runnable loadRules) {
    pollRules(loadRules);
    follow(Layer.RULES, () -> pollRules(loadRules));
    follow(Layer.OVERLAY, overlay::poll);
    follow(
        Layer.BASE,
        () -> {
          // A base in the cache is enough to serve from, so the rules have to get there first.
          if (rulesKnown || base.isCached()) {
            base.poll();
          }
        });
  }

  /** Why the cache may be behind the host: at most one sentence a layer. */
  public List<String> problems() {
    return Stream.of(rules, base, overlay)
        .map(layer -> layer.problem() != null ? layer.problem() : layer.staleness())
        .filter(Objects::nonNull)
        .toList();
  }

  /** Whether the last poll of every layer succeeded. */
  public boolean isReachable() {
    return Stream.of(rules, base, overlay).allMatch(layer -> layer.problem() == null);
  }

  /** For each layer, how many seconds ago the host itself, and not a cache, gave its pointer. */
  public Map<String, Long> pointerAges() {
    return new TreeMap<>(
        Map.of(
            "base",
            base.pointerAgeSeconds(),
            "overlay",
            overlay.pointerAgeSeconds(),
            "rules",
            rules.pointerAgeSeconds()));
  }

  /** Whether the last attempt to fetch a layer failed, or met a stale pointer. */
  public boolean isBehind(Layer layer) {
    LayerMirror mirror =
        switch (layer) {
          case BASE -> base;
          case OVERLAY -> overlay;
          case RULES -> rules;
        };
    return mirror.problem() != null || mirror.staleness() != null;
  }

  /** How many versions failed to download or to verify. */
  public long refusals() {
    return base.refusals() + overlay.refusals() + rules.refusals();
  }

  public String url() {
    return host.toString();
  }

  /** A download that is cut short here is picked up by the next start. */
  @Override
  public void close() {
    closed = true;
    try {
      for (Thread thread : threads) {
        thread.interrupt();
        thread.join(POLL_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void pollRules(Runnable loadRules) {
    rules.poll();
    if (!rulesKnown && rules.problem() == null) {
      loadRules.run();
      rulesKnown = true;
    }
  }

  private void follow(Layer layer, Runnable poll) {
    Thread thread = new Thread(() -> repeat(poll), "mirror-" + layer);
    thread.setDaemon(true);
    thread.start();
    threads.add(thread);
  }

  private void repeat(Runnable poll) {
    try {
      while (!closed) {
        poll.run();
        // The jitter keeps servers that started together from polling together.
        Thread.sleep(
            POLL_MILLIS + ThreadLocalRandom.current().nextLong(-JITTER_MILLIS, JITTER_MILLIS));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
