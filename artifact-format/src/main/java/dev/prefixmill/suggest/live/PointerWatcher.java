package dev.prefixmill.suggest.live;

import dev.prefixmill.error.Failure;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.text.SurfaceForm;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Polls one layer's pointer and loads the version that it names. A version that fails to load is
 * retried when its files change, or after ten seconds.
 */
final class PointerWatcher {
  /** Verifying a large version is costly, but an error can go away without any file changing. */
  private static final long RETRY_NANOS = Duration.ofSeconds(10).toNanos();

  private final Store store;
  private final Layer layer;
  private final Consumer<@Nullable String> load;
  private final BooleanSupplier dropIfDamaged;
  private final Consumer<String> swaps;
  private final Consumer<String> refusals;
  private final AtomicLong failures = new AtomicLong();

  private boolean started;
  private @Nullable String loaded;
  private @Nullable String refusedStamp;
  private long refusedAt;
  private volatile @Nullable String refusal;

  /**
   * Creates a watcher that has not polled yet.
   *
   * @param load starts serving the named version, or none if given null; if it throws, it must
   *     change nothing
   * @param dropIfDamaged stops serving the loaded version if it can no longer be read, and says
   *     whether it did
   */
  PointerWatcher(
      Store store,
      Layer layer,
      Consumer<@Nullable String> load,
      BooleanSupplier dropIfDamaged,
      Consumer<String> swaps,
      Consumer<String> refusals) {
    this.store = store;
    this.layer = layer;
    this.load = load;
    this.dropIfDamaged = dropIfDamaged;
    this.swaps = swaps;
    this.refusals = refusals;
  }

  synchronized void poll() {
    String stamp = null;
    try {
      if (dropIfDamaged.getAsBoolean()) {
        refusals.accept("dropped " + layer + " " + loaded + ", because a file of it was cut short");
        loaded = null;
      }
      String version = store.current(layer);
      if (!started || !Objects.equals(version, loaded)) {
        stamp = version == null ? null : store.stamp(layer, version);
        if (stamp != null
            && stamp.equals(refusedStamp)
            && System.nanoTime() - refusedAt < RETRY_NANOS) {
          return;
        }
        if (!loadUnlessReplaced(version)) {
          return;
        }
      }
      refusal = null;
      refusedStamp = null;
    } catch (OutOfMemoryError e) {
      refuse(
          stamp,
          "out of memory while loading the %s (%s); give Java more than its %d MB, as in PREFIXMILL_JAVA_OPTS=-Xmx1g"
              .formatted(layer, e.getMessage(), Runtime.getRuntime().maxMemory() >> 20));
    } catch (RuntimeException | InternalError e) {
      // The JVM reports a mapped file that shrinks while it is read as an InternalError.
      refuse(stamp, e instanceof Failure failure ? failure.getMessage() : e.toString());
    }
  }

  Layer layer() {
    return layer;
  }

  @Nullable String refusal() {
    return refusal;
  }

  long failures() {
    return failures.get();
  }

  /**
   * Polls again, without reporting an error, if the version was replaced and pruned while it was
   * being opened.
   */
  private boolean loadUnlessReplaced(@Nullable String version) {
    try {
      load.accept(version);
    } catch (Failure e) {
      if (Objects.equals(version, store.current(layer))) {
        throw e;
      }
      poll();
      return false;
    }
    if (version != null || loaded != null) {
      swaps.accept(
          version == null ? "the " + layer + " is gone" : "loaded " + layer + " " + version);
    }
    started = true;
    loaded = version;
    return true;
  }

  private void refuse(@Nullable String stamp, String message) {
    String cause = SurfaceForm.clean(message);
    if (!cause.equals(refusal)) {
      failures.incrementAndGet();
      String kept = loaded == null ? "" : ", keeping " + loaded;
      refusals.accept("refused the new " + layer + kept + ": " + cause);
    }
    refusal = cause;
    refusedStamp = stamp;
    refusedAt = System.nanoTime();
  }
}
