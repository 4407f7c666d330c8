package dev.prefixmill.cli.output;

import dev.prefixmill.cli.inspect.StoreSummary;
import dev.prefixmill.json.Json;
import dev.prefixmill.store.BaseSettings;
import dev.prefixmill.store.Context;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.text.MatchKind;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The output of {@code inspect --json}. docs/reference/commands.md lists the fields. */
public final class StoreSummaryJson {
  private StoreSummaryJson() {}

  public static Map<String, Object> of(StoreSummary summary, Instant now) {
    Map<String, Object> overlay = layer(summary.overlay());
    Manifest manifest = summary.overlay();
    if (overlay != null && manifest != null) {
      overlay.put("expiresAt", manifest.expiresAt());
      overlay.put("expired", manifest.isExpired(now.toEpochMilli()));
      overlay.put("trends", summary.trends().stream().map(trend -> trend(trend, summary)).toList());
    }
    Map<String, Object> all = Json.object("base", layer(summary.base()), "overlay", overlay);
    all.put("rules", rules(summary.rules()));
    all.put("versions", summary.versions().stream().map(StoreSummaryJson::version).toList());
    all.put("problems", summary.problems());
    return all;
  }

  private static @Nullable Map<String, Object> layer(@Nullable Manifest manifest) {
    if (manifest == null) {
      return null;
    }
    Map<String, Object> fields = Json.object("version", manifest.version());
    fields.put("createdAt", manifest.createdAt());
    fields.put("queries", manifest.queries());
    fields.put("phrases", manifest.supplement().phraseCount());
    fields.put("items", manifest.supplement().itemCount());
    fields.put("bytes", manifest.bytes());
    fields.put("shards", manifest.shards().stream().map(StoreSummaryJson::shard).toList());
    fields.put("match", MatchKind.format(manifest.kinds()));
    fields.put("nearDuplicates", manifest.nearDuplicates());
    fields.put("keepAccents", manifest.folding().keepsAccents());
    fields.put("contexts", manifest.contexts().stream().skip(1).map(Context::name).toList());
    fields.put("build", manifest.build());
    if (manifest.layer() == Layer.BASE) {
      fields.put("settings", BaseSettings.of(manifest));
    }
    return fields;
  }

  private static Map<String, Object> shard(ShardFile shard) {
    Map<String, Object> fields = Json.object("file", shard.file(), "from", shard.from());
    fields.put("queries", shard.queries());
    fields.put("bytes", shard.bytes());
    return fields;
  }

  private static Map<String, Object> trend(StoreSummary.TrendSummary trend, StoreSummary summary) {
    Map<String, Object> fields = Json.object("text", trend.text(), "context", trend.context());
    fields.put("count", trend.count());
    fields.put("expected", trend.expected());
    fields.put("lift", trend.lift());
    fields.put("blocked", summary.isBlocked(trend));
    return fields;
  }

  private static @Nullable Map<String, Object> rules(@Nullable Rules rules) {
    return rules == null || rules.version() == null
        ? null
        : Json.object(
            "version",
            rules.version(),
            "blocks",
            rules.blocks(),
            "pins",
            rules.pins(),
            "blockedItems",
            rules.blockedItems());
  }

  private static Map<String, Object> version(StoreSummary.VersionSummary entry) {
    Manifest manifest = entry.manifest();
    Map<String, Object> fields = Json.object("layer", entry.layer(), "version", entry.version());
    fields.put("standing", entry.state());
    fields.put("queries", manifest == null ? null : manifest.queries());
    fields.put("damage", entry.damage());
    return fields;
  }
}
