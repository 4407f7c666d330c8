package dev.prefixmill.suggest.index;

import dev.prefixmill.shard.Shard;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.lexicon.EntryRange;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.Utf8;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One context's list in one version: a table from each shard that has one, in key order. */
public final class ContextTables {
  static final ContextTables NONE = new ContextTables(new TopKTable[0], List.of(), 1);

  public final TopKTable[] tables;

  /** The factor that makes these weights comparable with those of the live base. */
  public final double scale;

  /** Whether some table {@link TopKTable#hasReadings}. */
  public final boolean hasReadings;

  private final KeyBounds bounds;

  private ContextTables(TopKTable[] tables, List<ShardFile> files, double scale) {
    this.tables = tables;
    this.bounds = new KeyBounds(files);
    this.scale = scale;
    hasReadings = Arrays.stream(tables).anyMatch(TopKTable::hasReadings);
  }

  static ContextTables of(@Nullable Version version, String context, double scale) {
    return version == null ? NONE : of(version.shards(), version.shardFiles(), context, scale);
  }

  static ContextTables of(List<Shard> shards, List<ShardFile> files, String context, double scale) {
    List<TopKTable> tables = new ArrayList<>();
    List<ShardFile> sources = new ArrayList<>();
    for (int i = 0; i < shards.size(); i++) {
      TopKTable table = shards.get(i).table(context);
      if (table != null) {
        tables.add(table);
        sources.add(files.get(i));
      }
    }
    return new ContextTables(tables.toArray(TopKTable[]::new), sources, scale);
  }

  static ContextTables of(@Nullable TopKTable only) {
    return only == null ? NONE : new ContextTables(new TopKTable[] {only}, List.of(), 1);
  }

  /** The weight of the heaviest entry that starts with folded text, or 0. */
  public double bestWeight(String prefix) {
    byte[] text = Utf8.bytes(prefix);
    byte[] padded = Arrays.copyOf(text, text.length + 8);
    EntryRange range = new EntryRange();
    double best = 0;
    for (TopKTable table : tables) {
      if (table.keys().find(padded, 0, text.length, range)) {
        best = Math.max(best, table.bestWeight(range.from, range.to, range.state) * scale);
      }
    }
    return best;
  }

  /** The first table that can have a key with a prefix. */
  public int first(byte[] prefix, int length) {
    return tables.length > 1 ? bounds.first(prefix, length) : 0;
  }

  /** The table after the last one that can. */
  public int end(int first, byte[] prefix, int length) {
    return tables.length > 1 ? bounds.end(first, prefix, length) : tables.length;
  }
}
