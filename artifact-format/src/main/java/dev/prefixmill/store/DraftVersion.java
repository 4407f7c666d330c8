package dev.prefixmill.store;

import dev.prefixmill.error.Failure;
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

/**
 * A base or an overlay being written: put the shards under {@link #location}, then {@link #seal}
 * and {@link #publish}. Closed before it is sealed, it is removed; sealed but not published, it is
 * kept as held back. For use by one thread.
 */
public final class DraftVersion implements AutoCloseable {
  private final Store store;
  private final LayerFolder folder;
  private final Storage storage;
  private final String version;
  private final Storage.Lock building;
  private final Map<String, Attachment> attachments = new TreeMap<>();
  private boolean sealed;

  DraftVersion(Store store, LayerFolder folder) {
    this.store = store;
    this.folder = folder;
    this.storage = folder.storage();
    try (Storage.Lock lock = folder.lock()) {
      version = folder.create();
      building = storage.lock(folder.path(version, LayerFolder.UNPUBLISHED));
    }
  }

  public String version() {
    return version;
  }

  Layer layer() {
    return folder.layer();
  }

  /** The URI of the version's folder, without a slash at its end. */
  public String location() {
    return storage.location(folder.path(version));
  }

  /** Writes a shard that was built in memory. */
  public void write(String file, byte[] content) {
    storage.replace(path(file), content);
  }

  /** Gives the file of a task's winning attempt its final name. */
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

  /** A manifest for this draft, created now, that does not expire. */
  public Manifest describe(
      Folding folding,
      Set<MatchKind> kinds,
      NearDuplicatePolicy nearDuplicates,
      List<Context> contexts,
      List<ShardFile> shards,
      Map<String, Object> build) {
    return new Manifest(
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
        List.of(),
        build);
  }

  /**
   * Deletes the files that the manifest does not list, such as those of lost task attempts, writes
   * it with the attachments added, and reads the whole version back as a server would.
   */
  public Manifest seal(Manifest described) {
    Manifest manifest =
        described.with(described.expiresAt(), new ArrayList<>(attachments.values()));
    Set<String> listed = new HashSet<>(attachments.keySet());
    for (ShardFile shard : manifest.shards()) {
      listed.add(shard.file());
    }
    for (String file : storage.list(folder.path(version))) {
      if (listed.contains(file)) {
        storage.sync(folder.path(version, file));
      } else if (!file.equals(LayerFolder.UNPUBLISHED)) {
        storage.delete(folder.path(version, file));
      }
    }
    storage.replace(path(ManifestEnvelope.FILE), ManifestFile.write(manifest));
    store.verify(folder.layer(), version);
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
      building.close();
    }
  }

  @Override
  public void close() {
    try (building) {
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
