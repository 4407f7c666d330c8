package dev.prefixmill.cli.inspect;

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

/**
 * The versions, trends and rules of a store. Damage is recorded and not thrown, because an operator
 * needs the summary most when the store is damaged.
 */
public final class StoreSummary {
  private final Store store;
  private final boolean verify;
  private final List<VersionSummary> versions = new ArrayList<>();
  private final Set<String> problems = new LinkedHashSet<>();
  private List<TrendSummary> trends = List.of();
  private @Nullable Manifest base;
  private @Nullable Manifest overlay;
  private @Nullable Rules rules;
  private @Nullable Blocklist blocks;

  /**
   * One version in the store.
   *
   * @param manifest null for rules, and where there is none to read
   */
  public record VersionSummary(
      Layer layer,
      String version,
      VersionState state,
      @Nullable Manifest manifest,
      @Nullable String damage) {}

  /**
   * The figures behind a trend.
   *
   * @param context "" for the global list
   * @param count searches in the window
   * @param expected searches in the window at the query's share of the base
   */
  public record TrendSummary(
      String text, String context, double count, double expected, double lift) {}

  private StoreSummary(Store store, boolean verify) {
    this.store = store;
    this.verify = verify;
  }

  /**
   * Reads every layer of a store.
   *
   * @param verify whether to read every byte of every version, and not only the manifests
   */
  public static StoreSummary read(Store store, boolean verify) {
    StoreSummary summary = new StoreSummary(store, verify);
    for (Layer layer : Layer.values()) {
      try {
        summary.list(layer);
        summary.readLive(layer);
      } catch (Failure e) {
        summary.problems.add(e.getMessage());
      }
    }
    return summary;
  }

  public @Nullable Manifest base() {
    return base;
  }

  /** Returns the live overlay, even if it has expired. */
  public @Nullable Manifest overlay() {
    return overlay;
  }

  /** Returns the live rules, or null if they cannot be read. */
  public @Nullable Rules rules() {
    return rules;
  }

  /** Returns the overlay's trends, strongest first. */
  public List<TrendSummary> trends() {
    return trends;
  }

  /** Whether the rules keep a trend out of the answers. */
  public boolean isBlocked(TrendSummary trend) {
    if (overlay == null || rules == null) {
      return false;
    }
    if (blocks == null) {
      blocks = (base == null ? overlay : base).blocklist(rules.blocks());
    }
    return blocks.blocks(overlay.folding().key(trend.text));
  }

  /** Returns the versions grouped by layer, newest first. */
  public List<VersionSummary> versions() {
    return List.copyOf(versions);
  }

  /** What is wrong with the pointers and the live versions. */
  public List<String> problems() {
    return List.copyOf(problems);
  }

  private void list(Layer layer) {
    List<String> names = store.versions(layer);
    for (int i = names.size() - 1; i >= 0; i--) {
      VersionSummary entry = examine(layer, names.get(i));
      // A job may prune a version while it is being read.
      if (entry.damage == null || store.state(layer, entry.version) != VersionState.INCOMPLETE) {
        versions.add(entry);
      }
      if (entry.damage != null && entry.state == VersionState.LIVE) {
        problems.add(entry.damage);
      }
    }
  }

  private VersionSummary examine(Layer layer, String version) {
    VersionState state = store.state(layer, version);
    Manifest manifest = null;
    if (state != VersionState.BUILDING && state != VersionState.INCOMPLETE) {
      try {
        manifest = layer == Layer.RULES ? null : store.manifest(layer, version);
        if (verify) {
          store.verify(layer, version);
        }
      } catch (Failure e) {
        return new VersionSummary(layer, version, state, manifest, e.getMessage());
      }
    }
    return new VersionSummary(layer, version, state, manifest, null);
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

  private static List<TrendSummary> trendsOf(Version overlay) {
    byte[] file = overlay.attachment(Attachment.TRENDS);
    if (file == null) {
      return List.of();
    }
    return JsonObject.parse(file).objects("trends").stream()
        .map(
            trend ->
                new TrendSummary(
                    trend.string("text"),
                    trend.has("context") ? trend.string("context") : "",
                    trend.number("count"),
                    trend.number("expected"),
                    trend.number("lift")))
        .toList();
  }
}
