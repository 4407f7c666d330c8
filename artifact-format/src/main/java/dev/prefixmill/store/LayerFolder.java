package dev.prefixmill.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.error.Failure;
import dev.prefixmill.text.Utf8;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The folder of one layer: its versions, its pointer and its history. Whoever changes it holds
 * {@link #lock}; readers need no lock. Each change is ordered so that a crash at any step leaves a
 * folder that reads correctly and that the next run tidies.
 */
record LayerFolder(Storage storage, Layer layer) {
  /** Marks a version that has never been live. Its builder holds this file's lock. */
  static final String UNPUBLISHED = "UNPUBLISHED";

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

  /** For the changes that mend a damaged pointer, and so must not stop at one. */
  @Nullable String currentIfSound() {
    byte[] pointer = storage.read(path(CURRENT));
    String version = pointer == null ? "" : new String(pointer, UTF_8).strip();
    return VersionName.isValid(version) ? version : null;
  }

  /** Throws if there is no pointer although a version has been live. */
  void checkPointerNotLost() {
    for (String version : versions()) {
      if (standing(version) == VersionState.RETIRED && current() == null) {
        throw DamageMessages.missing(storage.describe(path(CURRENT)));
      }
    }
  }

  /** Oldest first. */
  List<String> versions() {
    List<String> names = new ArrayList<>(storage.list(layer.toString()));
    names.removeIf(name -> !VersionName.isValid(name));
    return names;
  }

  VersionState standing(String version) {
    if (version.equals(currentIfSound())) {
      return VersionState.LIVE;
    }
    if (storage.isLocked(path(version, UNPUBLISHED))) {
      return VersionState.BUILDING;
    }
    if (storage.stamp(path(version, ManifestEnvelope.FILE)) == null) {
      return VersionState.INCOMPLETE;
    }
    boolean published = storage.stamp(path(version, UNPUBLISHED)) == null;
    return published ? VersionState.RETIRED : VersionState.HELD_BACK;
  }

  /** The versions that led up to the live one, latest first. One rolled back from is not one. */
  List<String> earlier() {
    String live = currentIfSound();
    List<String> history = history();
    if (live != null && history.contains(live)) {
      history = history.subList(0, history.indexOf(live));
    } else {
      history = versions();
      history.removeIf(version -> live != null && version.compareTo(live) >= 0);
    }
    List<String> earlier = new ArrayList<>(history);
    earlier.removeIf(version -> standing(version) != VersionState.RETIRED);
    Collections.reverse(earlier);
    return earlier;
  }

  /** Makes the folder of a new version, after clearing away what dead processes left. */
  String create() {
    List<String> taken = versions();
    for (String name : storage.list(layer.toString())) {
      if (name.endsWith(Storage.TEMPORARY)
          || (VersionName.isValid(name) && standing(name) == VersionState.INCOMPLETE)) {
        storage.delete(path(name));
      }
    }
    String version = VersionName.after(taken, Instant.now());
    storage.createFolder(path(version));
    return version;
  }

  void makeLive(String version) {
    String live = currentIfSound();
    if (live != null) {
      // Its publisher may have died between moving the pointer and removing the mark.
      storage.delete(path(live, UNPUBLISHED));
    }
    List<String> history = earlier();
    Collections.reverse(history);
    if (!history.contains(version) && !version.equals(live)) {
      if (live != null) {
        history.add(live);
      }
      history.add(version);
      // Lines after the live version count for nothing, so this is safe to write first.
      storage.replace(path(HISTORY), Utf8.bytes(String.join("\n", history) + "\n"));
    }
    storage.replace(path(CURRENT), Utf8.bytes(version + "\n"));
    storage.delete(path(version, UNPUBLISHED));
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
    for (int i = 0; i < versions.size(); i++) {
      String version = versions.get(i);
      VersionState standing = standing(version);
      boolean recent = i >= versions.size() - keep && standing != VersionState.INCOMPLETE;
      if (!recent
          && !kept.contains(version)
          && !version.equals(live)
          && standing != VersionState.BUILDING) {
        remove(version);
        removed.add(version);
      }
    }
    return removed;
  }

  /** The manifest goes first, so that a half-deleted version is never taken for a whole one. */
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
