package dev.prefixmill.store;

import dev.prefixmill.error.Failure;
import dev.prefixmill.store.storage.Parallel;
import dev.prefixmill.store.storage.Storage;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * A base or an overlay that is being written. Write the shards under {@link #location}, then call
 * {@link #seal} and {@link #publish}.
 *
 * <p>Closing an unsealed draft deletes it. A draft that is sealed but never published stays in the
 * store as {@link VersionState#HELD_BACK}. Only {@link #rename} may be called by several threads at
 * once.
 */
public final class DraftVersion implements AutoCloseable {
  private final Store store;
  private final LayerFolder folder;
  private final Storage storage;
  private final String version;
  private final Storage.Lock buildLock;
  private final Map<String, Attachment> attachments = new TreeMap<>();
  private boolean sealed;

  private DraftVersion(Store store, LayerFolder folder, String version, Storage.Lock buildLock) {
    this.store = store;
    this.folder = folder;
    this.storage = folder.storage();
    this.version = version;
    this.buildLock = buildLock;
  }

  /** Creates the version's folder, and takes the lock that tells other processes it is in use. */
  static DraftVersion begin(Store store, LayerFolder folder) {
    try (Storage.Lock lock = folder.lock()) {
      String version = folder.create();
      Storage.Lock buildLock = folder.storage().lock(folder.path(version, LayerFolder.UNPUBLISHED));
      return new DraftVersion(store, folder, version, buildLock);
    }
  }

  public String version() {
    return version;
  }

  Layer layer() {
    return folder.layer();
  }

  /** The URI of the version's folder, without a trailing slash. */
  public String location() {
    return storage.location(folder.path(version));
  }

  /** Writes a shard that was built in memory. */
  public void write(String file, byte[] content) {
    storage.replace(path(file), content);
  }

  /**
   * Renames a file of the draft. The job uses it to commit the output of a successful task attempt.
   */
  public void rename(String from, String to) {
    storage.rename(path(from), path(to));
  }

  /** Writes a small file, which the manifest will list. */
  public void attach(String file, byte[] content) {
    if (content.length > Storage.MAX_READ_BYTES) {
      throw new Failure(file + " would be over 64 MB, the limit; use shorter lists");
    }
    write(file, content);
    attachments.put(
        file, new Attachment(file, content.length, CheckedJson.crc32c(content, content.length)));
  }

  /** Returns a manifest for this draft with the current time and no expiry. */
  public Manifest describe(
      Folding folding,
      Set<MatchKind> kinds,
      NearDuplicatePolicy nearDuplicates,
      List<Context> contexts,
      List<ShardFile> shards,
      Map<String, Object> build) {
    return new Manifest(
        Manifest.FORMAT,
        folder.layer(),
        version,
        Instant.now().truncatedTo(ChronoUnit.MILLIS),
        null,
        folding,
        folding.fingerprint(),
        kinds,
        nearDuplicates,
        contexts,
        shards,
        Supplement.NONE,
        List.of(),
        build);
  }

  /**
   * Completes the version. It deletes unlisted files, such as those of failed task attempts, writes
   * the manifest with the attachments added, and then verifies every shard by decoding it.
   */
  public Manifest seal(Manifest draftManifest) {
    return seal(draftManifest, Version::verify);
  }

  /** Likewise for shards that their writers have decoded. It compares their checksums instead. */
  public Manifest sealVerified(Manifest draftManifest) {
    return seal(draftManifest, Version::verifyBeyondShards);
  }

  private Manifest seal(Manifest draftManifest, Consumer<Version> check) {
    Manifest manifest =
        draftManifest.with(
            draftManifest.expiresAt(),
            draftManifest.supplement(),
            new ArrayList<>(attachments.values()));
    Set<String> listed = new HashSet<>(attachments.keySet());
    for (ShardFile shard : manifest.shards()) {
      listed.add(shard.file());
    }
    manifest.supplement().files().forEach(file -> listed.add(file.file()));
    Parallel.forEach(
        storage.list(folder.path(version)),
        Parallel.CALLS,
        file -> {
          if (listed.contains(file)) {
            storage.sync(folder.path(version, file));
          } else if (!file.equals(LayerFolder.UNPUBLISHED)) {
            storage.delete(folder.path(version, file));
          }
        });
    storage.replace(path(ManifestEnvelope.FILE), ManifestFile.write(manifest));
    try (Version written = store.open(folder.layer(), version)) {
      check.accept(written);
    }
    sealed = true;
    return manifest;
  }

  /** Moves the layer's pointer to this version. */
  public void publish() {
    if (!sealed) {
      throw new IllegalStateException("a draft must be sealed before it is published");
    }
    try (Storage.Lock lock = folder.lock()) {
      folder.makeLive(version);
      buildLock.close();
    }
  }

  /** Marks this version as one that waits to be published. */
  public void stage() {
    storage.replace(folder.path(version, LayerFolder.STAGED), new byte[0]);
  }

  @Override
  public void close() {
    try (buildLock) {
      if (!sealed) {
        try (Storage.Lock lock = folder.lock()) {
          folder.remove(version);
        }
      }
    }
  }

  private String path(String file) {
    return folder.path(version, ManifestFile.checkedName(file));
  }
}
