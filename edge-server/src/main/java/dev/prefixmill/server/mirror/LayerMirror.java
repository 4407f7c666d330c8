package dev.prefixmill.server.mirror;

import dev.prefixmill.error.Failure;
import dev.prefixmill.server.mirror.HostedStoreClient.HostedPointer;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionName;
import dev.prefixmill.store.storage.Storage;
import dev.prefixmill.text.SurfaceForm;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Follows one layer's pointer. Only one thread may poll, but any thread may read the outcome. */
final class LayerMirror {
  private static final int POLLS_BETWEEN_FULL_READS = 60;
  private static final long MAX_PAUSE_SECONDS = 60;
  private static final long STALE_SECONDS = 30;

  private final HostedStoreClient host;
  private final Path root;
  private final Store cache;
  private final Storage files;
  private final Layer layer;
  private final Consumer<String> log;
  private final AtomicLong refusals = new AtomicLong();

  private @Nullable HostedPointer known;
  private long polls;
  private String installed = "";
  private String refused = "";
  private long pauseSeconds;
  private long retryNanos;
  private volatile @Nullable String problem;
  private boolean answered;
  private volatile boolean cached;

  /** When the host itself gave the last answer, which a cache may have held since. */
  private volatile long givenAt = System.nanoTime();

  /** The same for {@link #known}. */
  private long freshAt;

  LayerMirror(HostedStoreClient host, Path root, Store cache, Layer layer, Consumer<String> log) {
    this.host = host;
    this.root = root;
    this.cache = cache;
    this.files = cache.storage();
    this.layer = layer;
    this.log = log;
  }

  /** Why the cache may be behind the host, or null. */
  @Nullable String problem() {
    return problem;
  }

  long pointerAgeSeconds() {
    return TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - givenAt);
  }

  /** Says so if a cache in front of the host answers with an old pointer, and is otherwise null. */
  @Nullable String staleness() {
    long age = pointerAgeSeconds();
    return cached && age > STALE_SECONDS
        ? "%s is stale, because a cache has held it for %d seconds; serve the CURRENT files with Cache-Control: no-cache"
            .formatted(host.url(layer + "/CURRENT"), age)
        : null;
  }

  long refusals() {
    return refusals.get();
  }

  boolean isCached() {
    return Files.exists(root.resolve(layer + "/CURRENT"));
  }

  void poll() {
    try {
      files.createFolder(layer.toString());
      // Servers that share a cache take turns, so a slow one cannot move its pointer back.
      try (Storage.Lock lock = files.lock(layer + "/LOCK")) {
        follow();
      }
    } catch (RuntimeException e) {
      // A host's odd reply can surface from the JDK as almost any exception.
      report(e instanceof Failure ? e.getMessage() : "cannot follow " + host + ": " + e);
    }
  }

  private void follow() {
    String path = layer + "/CURRENT";
    // Some polls are unconditional, because a file uploaded with an old date looks unchanged.
    HostedStoreClient.PointerReply reply =
        host.pointer(path, ++polls % POLLS_BETWEEN_FULL_READS == 0 ? null : known);
    givenAt = System.nanoTime() - TimeUnit.SECONDS.toNanos(reply.ageSeconds());
    cached = reply.ageSeconds() > STALE_SECONDS;
    // One cache's old copy must not undo what another has already shown, such as a block.
    if (!answered || givenAt - freshAt > -TimeUnit.SECONDS.toNanos(2)) {
      known = reply.pointer();
      freshAt = givenAt;
      answered = true;
    }
    if (known == null) {
      // The cached version stays live, so a file lost at the host neither lifts blocks nor stops
      // answers.
      if (isCached() || layer == Layer.BASE) {
        throw new Failure(host.url(path) + " is missing; check the address, or upload the store");
      }
    } else if (!VersionName.isValid(known.text())) {
      throw new Failure(host.url(path) + " does not name a version; check the address");
    } else if (!known.text().equals(installed) || !isCached()) {
      if (known.text().equals(refused) && System.nanoTime() - retryNanos < 0) {
        return;
      }
      install(known.text());
    }
    if (problem != null) {
      problem = null;
      log.accept("the " + layer + " is in step with " + host + " again");
    }
  }

  private void install(String version) {
    VersionDownload download = new VersionDownload(host, root, cache, layer, version);
    try {
      download.install();
      installed = version;
      refused = "";
    } catch (Failure cause) {
      String message =
          "refused " + layer + " " + version + " of " + host + ": " + cause.getMessage();
      boolean again = version.equals(refused);
      // Exponential backoff. The first retry is soon, since the upload may simply be unfinished.
      pauseSeconds = again ? Math.min(2 * pauseSeconds, MAX_PAUSE_SECONDS) : 1;
      retryNanos = System.nanoTime() + TimeUnit.SECONDS.toNanos(pauseSeconds);
      refused = version;
      if (layer == Layer.RULES && !isCached()) {
        // The cache must show that there are rules, or a restart would serve without them.
        download.movePointer();
      }
      if (!again) {
        refusals.incrementAndGet();
      }
      throw new Failure(message, cause);
    }
  }

  private void report(@Nullable String message) {
    String cleaned = SurfaceForm.clean(String.valueOf(message));
    if (!cleaned.equals(problem)) {
      problem = cleaned;
      if (!Thread.currentThread().isInterrupted()) {
        log.accept(cleaned);
      }
    }
  }
}
