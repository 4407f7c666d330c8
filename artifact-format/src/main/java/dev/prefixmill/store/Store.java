package dev.prefixmill.store;

import dev.prefixmill.error.Failure;
import dev.prefixmill.store.storage.LocalStorage;
import dev.prefixmill.store.storage.Parallel;
import dev.prefixmill.store.storage.Storage;
import dev.prefixmill.text.SurfaceForm;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads and publishes the versions of a store. A store has three {@link Layer}s, each with
 * immutable versions and a pointer to the live one. Publishing or rolling back is an atomic
 * replacement of that pointer.
 *
 * <p>This class keeps no state, so any number of threads and processes may use one store at once.
 * Reading writes nothing, not even a lock file.
 */
public final class Store {
  private static final int RULES_KEPT = 20;

  private final Storage storage;
  private final @Nullable ShardRange heldShards;
  private final @Nullable String previewed;

  public Store(Storage storage) {
    this(storage, null, null);
  }

  private Store(Storage storage, @Nullable ShardRange heldShards, @Nullable String previewed) {
    this.storage = storage;
    this.previewed = previewed;
    this.heldShards = heldShards;
  }

  /** The folder need not exist until something is published. */
  public static Store local(Path folder) {
    return new Store(new LocalStorage(folder));
  }

  /** Returns a view that maps only these shards of a base, or all of them if given null. */
  public Store holding(@Nullable ShardRange shards) {
    return new Store(storage, shards, previewed);
  }

  /** Returns a view for reading, in which a base stands in the place of the live one. */
  public Store previewing(String base) {
    VersionState state = state(Layer.BASE, base);
    if (state == VersionState.INCOMPLETE || state == VersionState.BUILDING) {
      throw new Failure(
          this + " has no complete base " + base + "; 'prefixmill inspect' lists them");
    }
    return state == VersionState.LIVE ? this : new Store(storage, heldShards, base);
  }

  public boolean isPreview() {
    return previewed != null;
  }

  /** The name of the newest staged base. It throws if there is none. */
  public String newestStaged() {
    return versions(Layer.BASE).stream()
        .filter(version -> state(Layer.BASE, version) == VersionState.STAGED)
        .max(Comparator.naturalOrder())
        .orElseThrow(
            () ->
                new Failure(
                    this
                        + " has no staged base; build one with 'prefixmill compile --no-publish', or name a version"));
  }

  public @Nullable ShardRange heldShards() {
    return heldShards;
  }

  /** The shards that {@link #open} maps. An overlay is always mapped in full. */
  public ShardRange shardsOpened(Layer layer) {
    return layer == Layer.BASE && heldShards != null ? heldShards : ShardRange.ALL;
  }

  public Storage storage() {
    return storage;
  }

  /** The store's URI, without a trailing slash. */
  public String location() {
    return storage.location("");
  }

  /** Whether anything has ever been written here. */
  public boolean exists() {
    for (Layer layer : Layer.values()) {
      if (storage.stamp(layer.toString()) != null) {
        return true;
      }
    }
    return false;
  }

  /** The name of the live version, if there is one. */
  public @Nullable String current(Layer layer) {
    return layer == Layer.BASE && previewed != null ? previewed : folder(layer).current();
  }

  /** Throws if a layer has no pointer although one of its versions has been live. */
  public void checkPointerNotLost(Layer layer) {
    folder(layer).checkPointerNotLost();
  }

  /** The names of all versions, in any state, oldest first. */
  public List<String> versions(Layer layer) {
    return folder(layer).versions();
  }

  /**
   * The versions that were live before the live one, latest first. A previewed base comes after the
   * live one.
   */
  public List<String> earlier(Layer layer) {
    return layer == Layer.BASE && previewed != null
        ? Stream.ofNullable(folder(layer).current()).toList()
        : folder(layer).earlier();
  }

  public VersionState state(Layer layer, String version) {
    return folder(layer).state(validated(version));
  }

  /** Reads the manifest of a base or an overlay. */
  public Manifest manifest(Layer layer, String version) {
    return ManifestFile.read(storage, layer, validated(version));
  }

  /** Maps a base or an overlay, and checks its sizes, its checksums and its folding. */
  public Version open(Layer layer, String version) {
    return Version.open(folder(layer), manifest(layer, version), shardsOpened(layer));
  }

  /** Opens the live version, if there is one. */
  public @Nullable Version openCurrent(Layer layer) {
    return readCurrent(layer, version -> open(layer, version));
  }

  /** Reads all of a version of any layer, and throws if any of it is damaged. */
  public void verify(Layer layer, String version) {
    if (layer == Layer.RULES) {
      rules(version);
      return;
    }
    try (Version opened = open(layer, version)) {
      opened.verify();
    }
  }

  /** A value that changes when any file of the version does. */
  public String stamp(Layer layer, String version) {
    LayerFolder folder = folder(layer);
    List<String> files =
        Parallel.map(
            storage.list(folder.path(validated(version))),
            storage.isRemote() ? Parallel.CALLS : 1,
            file -> file + " " + storage.stamp(folder.path(version, file)));
    return version + "\n" + String.join("\n", files);
  }

  /** Starts a new base or overlay. */
  public DraftVersion begin(Layer layer) {
    if (layer == Layer.RULES) {
      throw new IllegalArgumentException("rules are published by editRules");
    }
    return DraftVersion.begin(this, folder(layer));
  }

  /**
   * Removes old versions and returns their names. It keeps the newest {@code keep} versions and any
   * builds in progress. It also keeps the live version and its predecessors, {@code keep} in all
   * but at least two, so that held-back versions never displace the one that a rollback needs. Up
   * to {@code keep} staged versions stay too, until all the others are newer.
   */
  public List<String> prune(Layer layer, int keep) {
    LayerFolder folder = folder(layer);
    try (Storage.Lock lock = folder.lock()) {
      return folder.prune(keep);
    }
  }

  /** Removes a layer's folder if it has no version in any state, and returns whether it did. */
  public boolean removeIfEmpty(Layer layer) {
    LayerFolder folder = folder(layer);
    try (Storage.Lock lock = folder.lock()) {
      if (!folder.versions().isEmpty()) {
        return false;
      }
      storage.delete(layer.toString());
      return true;
    }
  }

  /** The live rules. Throws if the store has rules and they cannot be read. */
  public Rules rules() {
    Rules rules = readCurrent(Layer.RULES, this::rules);
    if (rules == null) {
      checkPointerNotLost(Layer.RULES);
      return Rules.NONE;
    }
    return rules;
  }

  public Rules rules(String version) {
    return RulesFile.read(storage, validated(version));
  }

  /**
   * Applies an edit to the live rules, publishes the result if it differs, and returns the rules
   * that are then live. The layer's lock is held throughout, so concurrent edits are not lost.
   */
  public Rules editRules(UnaryOperator<Rules> edit) {
    LayerFolder folder = folder(Layer.RULES);
    try (Storage.Lock lock = folder.lock()) {
      Rules before = rules();
      Rules after = edit.apply(before);
      if (after.blocked().equals(before.blocked()) && after.pinned().equals(before.pinned())) {
        return before;
      }
      String version = folder.create();

      storage.replace(folder.path(version, LayerFolder.UNPUBLISHED), new byte[0]);
      storage.replace(folder.path(version, ManifestEnvelope.FILE), RulesFile.write(version, after));
      Rules published = rules(version);
      folder.makeLive(version);
      folder.prune(RULES_KEPT);
      return published;
    }
  }

  /**
   * Makes the latest undamaged base of {@link #earlier} live, and returns its name.
   *
   * @param onDamaged receives the error of each damaged base that is skipped
   */
  public String rollBack(Consumer<Failure> onDamaged) {
    LayerFolder folder = folder(Layer.BASE);
    if (!folder.versions().isEmpty()) {
      try (Storage.Lock lock = folder.lock()) {
        for (String version : folder.earlier()) {
          try {
            verifyChecksums(Layer.BASE, version);
          } catch (Failure damage) {
            onDamaged.accept(damage);
            continue;
          }
          folder.makeLive(version);
          return version;
        }
      }
    }
    throw new Failure(
        this
            + " has no earlier base to go back to; 'prefixmill inspect' lists its versions, and --to names one");
  }

  /** Makes any complete and undamaged version live, even one that was held back. */
  public void makeLive(Layer layer, String version) {
    LayerFolder folder = folder(layer);
    try (Storage.Lock lock = folder.lock()) {
      if (state(layer, version) == VersionState.BUILDING) {
        throw new Failure(layer + " " + version + " is still being built; wait for its job to end");
      }
      verifyChecksums(layer, version);
      folder.makeLive(version);
    }
  }

  /** The store as the user named it. */
  @Override
  public String toString() {
    return storage.describe("");
  }

  /**
   * Checks only checksums, because a rollback is urgent and the version was fully decoded when it
   * was sealed.
   */
  private void verifyChecksums(Layer layer, String version) {
    if (layer == Layer.RULES) {
      rules(version);
    } else {
      open(layer, version).close();
    }
  }

  /**
   * Retries if the version is replaced and pruned between reading the pointer and reading its
   * files.
   */
  private <T> @Nullable T readCurrent(Layer layer, Function<String, T> reader) {
    for (String version = current(layer); version != null; ) {
      try {
        return reader.apply(version);
      } catch (Failure e) {
        String now = current(layer);
        if (version.equals(now)) {
          throw e;
        }
        version = now;
      }
    }
    return null;
  }

  private LayerFolder folder(Layer layer) {
    return new LayerFolder(storage, layer);
  }

  private static String validated(String version) {
    if (!VersionName.isValid(version)) {
      throw Failure.usage(
          "'"
              + SurfaceForm.clean(version)
              + "' is not the name of a version; 'prefixmill inspect' lists them");
    }
    return version;
  }
}
