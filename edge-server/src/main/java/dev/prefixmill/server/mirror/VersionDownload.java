package dev.prefixmill.server.mirror;

import dev.prefixmill.error.Failure;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.storage.Storage;
import dev.prefixmill.text.Utf8;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Downloads one version into the cache. The host chooses only the version's name and the file names
 * in its manifest. The store's reader rejects any of those that would lead outside the version's
 * folder.
 */
final class VersionDownload {
  private static final String MANIFEST = "manifest.json";
  private static final String UNPUBLISHED = "UNPUBLISHED";

  /** The file being downloaded. No manifest can list this name, so it cannot clash. */
  private static final String PARTIAL = ".partial";

  private static final long MAX_MANIFEST_BYTES = 64 << 20;

  private final HostedStoreClient host;
  private final Path root;
  private final Store cache;
  private final Storage files;
  private final Layer layer;
  private final String version;

  VersionDownload(HostedStoreClient host, Path root, Store cache, Layer layer, String version) {
    this.host = host;
    this.root = root;
    this.cache = cache;
    this.files = cache.storage();
    this.layer = layer;
    this.version = version;
  }

  /** Fetches what the cache lacks, checks all of it, and moves the cache's pointer. */
  void install() {
    if (!isIntact()) {
      removeOtherVersions();
      if (files.stamp(path(UNPUBLISHED)) == null) {
        // Without the marker this is damage and not an unfinished download, so start afresh.
        files.delete(path(""));
      }
      files.createFolder(path(""));
      files.replace(path(UNPUBLISHED), new byte[0]);
      fetch(MANIFEST, MAX_MANIFEST_BYTES);
      if (layer != Layer.RULES) {
        fetchListedFiles(cache.manifest(layer, version));
      }
      try {
        check();
      } catch (Failure damaged) {
        // A failed transfer keeps its finished files for the next try, but a failed check does not.
        files.delete(path(""));
        throw damaged;
      }
    }
    if (!version.equals(cachedVersion())) {
      removeOtherVersions();
      movePointer();
    }
    files.delete(path(UNPUBLISHED));
  }

  void movePointer() {
    files.replace(layer + "/CURRENT", Utf8.bytes(version + "\n"));
  }

  private void fetchListedFiles(Manifest manifest) {
    Map<String, Long> missing = new LinkedHashMap<>();
    cache
        .shardsOpened(layer)
        .of(manifest)
        .forEach(shard -> missing.put(shard.file(), shard.bytes()));
    manifest.supplement().files().forEach(file -> missing.put(file.file(), file.bytes()));
    manifest.attachments().forEach(file -> missing.put(file.file(), file.bytes()));
    missing.keySet().removeIf(file -> files.stamp(path(file)) != null);
    double needed = missing.values().stream().mapToDouble(bytes -> Math.max(0, bytes)).sum();
    if (needed > (double) root.toFile().getUsableSpace()) {
      throw new Failure(
          "it needs %.0f MB, more than is free in %s; make room, or move it with --cache-dir"
              .formatted(Math.ceil(needed / 1e6), root));
    }
    missing.forEach((file, bytes) -> fetch(file, Math.max(0, bytes)));
  }

  /** A file is never written in place: a server may have its predecessor mapped. */
  private void fetch(String file, long maxBytes) {
    host.download(path(file), maxBytes, root.resolve(path(PARTIAL)));
    files.sync(path(PARTIAL));
    files.rename(path(PARTIAL), path(file));
  }

  private boolean isIntact() {
    try {
      check();
      return true;
    } catch (Failure absentOrDamaged) {
      return false;
    }
  }

  private void check() {
    if (layer == Layer.RULES) {
      cache.rules(version);
    } else {
      cache.open(layer, version).close();
    }
  }

  /** Removes all but this version and the cache's live one, which a rollback may want back. */
  private void removeOtherVersions() {
    String live = cachedVersion();
    for (String other : cache.versions(layer)) {
      if (!other.equals(version) && !other.equals(live)) {
        files.delete(layer + "/" + other);
      }
    }
  }

  private String cachedVersion() {
    byte[] pointer = files.read(layer + "/CURRENT");
    return pointer == null ? "" : Utf8.string(pointer, 0, pointer.length).strip();
  }

  private String path(String file) {
    return layer + "/" + version + "/" + file;
  }
}
