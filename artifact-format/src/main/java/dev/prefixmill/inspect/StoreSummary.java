package dev.prefixmill.inspect;

import dev.prefixmill.error.Failure;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.store.Attachment;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import dev.prefixmill.store.VersionState;
import dev.prefixmill.text.Blocklist;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a store holds. Damage does not stop it, since that is when an operator needs it most. */
public final class StoreSummary {
  private final Store store;
  private final boolean verify;
  private final List<Listed> versions = new ArrayList<>();
  private final Set<String> problems = new LinkedHashSet<>();
  private List<Trend> trends = List.of();
  private @Nullable Manifest base;
  private @Nullable Manifest overlay;
  private @Nullable Rules rules;
  private @Nullable Blocklist blocks;

  /**
   * One version in the store.
   *
   * @param manifest null for rules, and where there is none to read
   */
  public record Listed(
      Layer layer,
      String version,
      VersionState standing,
      @Nullable Manifest manifest,
      @Nullable String damage) {}

  /**
   * The figures behind a trend.
   *
   * @param context "" for the global list
   * @param count searches in the window
   * @param expected searches in the window at the query's share of the base
   */
  public record Trend(String text, String context, double count, double expected, double lift) {}

  /**
   * @param verify whether to read every byte of every version, and not only the manifests
   */
  public StoreSummary(Store store, boolean verify) {
    this.store = store;
    this.verify = verify;
    for (Layer layer : Layer.values()) {
      try {
        list(layer);
        readLive(layer);
      } catch (Failure e) {
        problems.add(e.getMessage());
      }
    }
  }

  public @Nullable Manifest base() {
    return base;
  }

  /** It may have expired. */
  public @Nullable Manifest overlay() {
    return overlay;
  }

  /** Null if they cannot be read. */
  public @Nullable Rules rules() {
    return rules;
  }

  /** Strongest first. */
  public List<Trend> trends() {
    return trends;
  }

  /** Whether the rules keep a trend out of the answers. */
  public boolean isBlocked(Trend trend) {
    if (overlay == null || rules == null) {
      return false;
    }
    if (blocks == null) {
      blocks = Blocklist.of(rules.blocks(), overlay.folding());
    }
    return blocks.blocks(overlay.folding().key(trend.text));
  }

  /** By layer, newest first. */
  public List<Listed> versions() {
    return List.copyOf(versions);
  }

  /** What is wrong with the pointers and the live versions. */
  public List<String> problems() {
    return List.copyOf(problems);
  }

  private void list(Layer layer) {
    List<String> names = store.versions(layer);
    for (int i = names.size() - 1; i >= 0; i--) {
      Listed listed = examine(layer, names.get(i));
      // A job may prune a version while it is being read.
      if (listed.damage == null
          || store.standing(layer, listed.version) != VersionState.INCOMPLETE) {
        versions.add(listed);
      }
      if (listed.damage != null && listed.standing == VersionState.LIVE) {
        problems.add(listed.damage);
      }
    }
  }

  private Listed examine(Layer layer, String version) {
    VersionState standing = store.standing(layer, version);
    Manifest manifest = null;
    if (standing != VersionState.BUILDING && standing != VersionState.INCOMPLETE) {
      try {
        manifest = layer == Layer.RULES ? null : store.manifest(layer, version);
        if (verify) {
          store.verify(layer, version);
        }
      } catch (Failure e) {
        return new Listed(layer, version, standing, manifest, e.getMessage());
      }
    }
    return new Listed(layer, version, standing, manifest, null);
  }

  private void readLive(Layer layer) {
    switch (layer) {
      case BASE -> {
        String version = store.current(layer);
        if (version == null) {
          store.checkPointerNotLost(layer);
        } else {
          base = store.manifest(layer, version);
        }
      }
      case OVERLAY -> {
        try (Version version = store.openCurrent(layer)) {
          if (version != null) {
            overlay = version.manifest();
            trends = trendsOf(version);
          }
        }
      }
      case RULES -> rules = store.rules();
    }
  }

  private static List<Trend> trendsOf(Version overlay) {
    byte[] file = overlay.attachment(Attachment.TRENDS);
    if (file == null) {
      return List.of();
    }
    return JsonObject.parse(file).objects("trends").stream()
        .map(
            trend ->
                new Trend(
                    trend.string("text"),
                    trend.has("context") ? trend.string("context") : "",
                    trend.number("count"),
                    trend.number("expected"),
                    trend.number("lift")))
        .toList();
  }
}
