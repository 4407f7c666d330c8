package dev.prefixmill.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.error.Failure;
import dev.prefixmill.store.storage.DamageMessages;
import dev.prefixmill.store.storage.Storage;
import dev.prefixmill.text.Utf8;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The folder of one layer, which holds its versions, the CURRENT pointer and the HISTORY file.
 * Writers hold {@link #lock}, and readers need no lock. The steps of each change are ordered so
 * that a crash at any point leaves a readable folder, which the next writer cleans up.
 */
record LayerFolder(Storage storage, Layer layer) {
  /**
   * The file that marks a version which has never been live. The process that builds the version
   * locks it.
   */
  static final String UNPUBLISHED = "UNPUBLISHED";

  /** The file that marks an unpublished version as one that is meant to wait. */
  static final String STAGED = "STAGED";

  private static final String CURRENT = "CURRENT";
  private static final String HISTORY = "HISTORY";

  String path(String name) {
    return layer + "/" + name;
  }

  String path(String version, String file) {
    return layer + "/" + version + "/" + file;
  }

  Storage.Lock lock() {
    storage.createFolder(layer.toString());
    return storage.lock(path("LOCK"));
  }

  @Nullable String current() {
    byte[] pointer = storage.read(path(CURRENT));
    if (pointer == null) {
      return null;
    }
    String version = new String(pointer, UTF_8).strip();
    if (!VersionName.isValid(version)) {
      throw DamageMessages.in(
          storage.describe(path(CURRENT)), "it does not hold the name of a version");
    }
    return version;
  }

  /**
   * Like {@link #current}, but returns null for a damaged pointer, so that a writer can repair it.
   */
  @Nullable String currentIfValid() {
    byte[] pointer = storage.read(path(CURRENT));
    String version = pointer == null ? "" : new String(pointer, UTF_8).strip();
    return VersionName.isValid(version) ? version : null;
  }

  /** Throws if there is no pointer although a version has been live. */
  void checkPointerNotLost() {
    for (String version : versions()) {
      if (state(version) == VersionState.RETIRED && current() == null) {
        throw DamageMessages.missing(storage.describe(path(CURRENT)));
      }
    }
  }

  /** The names of all versions, oldest first. */
  List<String> versions() {
    List<String> names = new ArrayList<>(storage.list(layer.toString()));
    names.removeIf(name -> !VersionName.isValid(name));
    return names;
  }

  VersionState state(String version) {
    if (version.equals(currentIfValid())) {
      return VersionState.LIVE;
    }
    if (storage.isLocked(path(version, UNPUBLISHED))) {
      return VersionState.BUILDING;
    }
    if (storage.stamp(path(version, ManifestEnvelope.FILE)) == null) {
      return VersionState.INCOMPLETE;
    }
    if (storage.stamp(path(version, UNPUBLISHED)) == null) {
      return VersionState.RETIRED;
    }
    return storage.stamp(path(version, STAGED)) == null
        ? VersionState.HELD_BACK
        : VersionState.STAGED;
  }

  /**
   * The versions that were live before the current one, latest first. Versions that were rolled
   * back are excluded.
   */
  List<String> earlier() {
    String live = currentIfValid();
    List<String> history = history();
    if (live != null && history.contains(live)) {
      history = history.subList(0, history.indexOf(live));
    } else {
      history = versions();
      history.removeIf(version -> live != null && version.compareTo(live) >= 0);
    }
    List<String> earlier = new ArrayList<>(history);
    earlier.removeIf(version -> state(version) != VersionState.RETIRED);
    Collections.reverse(earlier);
    return earlier;
  }

  /** Deletes what crashed writers left behind, and creates the folder of a new version. */
  String create() {
    List<String> taken = versions();
    for (String name : storage.list(layer.toString())) {
      if (name.endsWith(Storage.TEMPORARY)
          || (VersionName.isValid(name) && state(name) == VersionState.INCOMPLETE)) {
        storage.delete(path(name));
      }
    }
    String version = VersionName.after(taken, Instant.now());
    storage.createFolder(path(version));
    return version;
  }

  void makeLive(String version) {
    String live = currentIfValid();
    if (live != null) {
      // Its publisher may have crashed between moving the pointer and deleting the marker.
      storage.delete(path(live, UNPUBLISHED));
    }
    List<String> history = earlier();
    Collections.reverse(history);
    if (!history.contains(version) && !version.equals(live)) {
      if (live != null) {
        history.add(live);
      }
      history.add(version);
      // Readers ignore lines after the live version, so the history can be written first.
      storage.replace(path(HISTORY), Utf8.bytes(String.join("\n", history) + "\n"));
    }
    storage.replace(path(CURRENT), Utf8.bytes(version + "\n"));
    storage.delete(path(version, UNPUBLISHED));
    storage.delete(path(version, STAGED));
  }

  /** See {@link Store#prune}. */
  List<String> prune(int keep) {
    if (keep < 1) {
      throw Failure.usage("at least one version must be kept; give --keep 1 or more");
    }
    String live = current();
    List<String> earlier = earlier();
    Set<String> kept =
        new HashSet<>(earlier.subList(0, Math.min(earlier.size(), Math.max(1, keep - 1))));
    List<String> removed = new ArrayList<>();
    List<String> versions = versions();
    List<String> staged =
        versions.stream().filter(each -> state(each) == VersionState.STAGED).toList();
    versions.removeAll(staged);
    for (int i = 0; i < versions.size(); i++) {
      String version = versions.get(i);
      VersionState state = state(version);
      boolean recent = i >= versions.size() - keep && state != VersionState.INCOMPLETE;
      if (!recent
          && !kept.contains(version)
          && !version.equals(live)
          && state != VersionState.BUILDING) {
        remove(version);
        removed.add(version);
      }
    }
    String oldest =
        versions.stream().filter(each -> !removed.contains(each)).findFirst().orElse("");
    for (int i = 0; i < staged.size(); i++) {
      boolean isOvertaken = versions.size() > keep && staged.get(i).compareTo(oldest) < 0;
      if (i < staged.size() - keep || isOvertaken) {
        remove(staged.get(i));
        removed.add(staged.get(i));
      }
    }
    return removed;
  }

  /** Deletes the manifest first, so that a half-deleted version never looks complete. */
  void remove(String version) {
    storage.delete(path(version, ManifestEnvelope.FILE));
    storage.delete(path(version));
  }

  private List<String> history() {
    byte[] bytes = storage.read(path(HISTORY));
    return bytes == null
        ? List.of()
        : new String(bytes, UTF_8).lines().filter(VersionName::isValid).toList();
  }
}
