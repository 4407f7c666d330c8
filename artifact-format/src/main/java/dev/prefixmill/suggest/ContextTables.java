package dev.prefixmill.suggest;

import dev.prefixmill.shard.Shard;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.Utf8;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One context's list in one version: a table from each shard that has one, in key order. */
final class ContextTables {
  static final ContextTables NONE = new ContextTables(new TopKTable[0], new byte[0][], 1);

  final TopKTable[] tables;

  /** The factor that makes these weights comparable with those of the live base. */
  final double scale;

  /** The lower bound of each table's keys. Every key of the previous table is below it. */
  private final byte[][] starts;

  private ContextTables(TopKTable[] tables, byte[][] starts, double scale) {
    this.tables = tables;
    this.starts = starts;
    this.scale = scale;
  }

  static ContextTables of(@Nullable Version version, String context, double scale) {
    return version == null ? NONE : of(version.shards(), version.shardFiles(), context, scale);
  }

  static ContextTables of(List<Shard> shards, List<ShardFile> files, String context, double scale) {
    TopKTable[] tables = new TopKTable[shards.size()];
    byte[][] starts = new byte[shards.size()][];
    int count = 0;
    for (int i = 0; i < shards.size(); i++) {
      TopKTable table = shards.get(i).table(context);
      if (table != null) {
        starts[count] = Utf8.bytes(files.get(i).from());
        tables[count++] = table;
      }
    }
    return new ContextTables(Arrays.copyOf(tables, count), Arrays.copyOf(starts, count), scale);
  }

  static ContextTables of(@Nullable TopKTable only) {
    return only == null ? NONE : new ContextTables(new TopKTable[] {only}, new byte[1][0], 1);
  }

  /** Finds the first table that can hold a key with this prefix. */
  int first(byte[] prefix, int length) {
    int low = 0;
    for (int high = starts.length - 1; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (Arrays.compareUnsigned(starts[middle], 0, starts[middle].length, prefix, 0, length)
          <= 0) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }

  /** Finds the table after the last one that can hold a key with this prefix. */
  int end(int first, byte[] prefix, int length) {
    int end = Math.min(first + 1, starts.length);
    while (end < starts.length
        && starts[end].length >= length
        && Arrays.equals(starts[end], 0, length, prefix, 0, length)) {
      end++;
    }
    return end;
  }
}
