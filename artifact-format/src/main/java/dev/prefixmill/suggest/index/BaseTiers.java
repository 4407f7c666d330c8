package dev.prefixmill.suggest.index;

import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.lexicon.PrefixTrie;
import dev.prefixmill.store.Head;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.Utf8;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where the queries of a base lie: which keys each shard has, which of the shards are mapped, and
 * what the head holds.
 */
public final class BaseTiers {
  /** A prefix that spans more shards than this is looked up in the head first. */
  private static final int MAX_SPAN = 2;

  /** A fuzzy search of the tail keeps a start that at most one in this many queries have. */
  private static final int KEPT_START_RARITY = 1024;

  final boolean hasHead;

  /** As in {@link Head#floor}. */
  public final double floor;

  /** As in {@link Supplement#budget}, but never 0. */
  final int budget;

  private final @Nullable TopKTable headTable;
  private final KeyBounds shards;
  private final boolean mapsAll;
  private final int firstMapped;
  private final int endMapped;

  BaseTiers(Version base) {
    Head head = base.manifest().supplement().head();
    List<ShardFile> all = base.manifest().shards();
    hasHead = head != null;
    headTable = base.head().isEmpty() ? null : base.head().get(0).table("");
    floor = head == null ? 0 : head.floor();
    int limit = base.manifest().supplement().budget();
    budget = limit == 0 ? Integer.MAX_VALUE : limit;
    shards = new KeyBounds(all);
    mapsAll = base.hasAllShards();
    firstMapped = base.shardFiles().isEmpty() ? 0 : all.indexOf(base.shardFiles().get(0));
    endMapped = firstMapped + base.shardFiles().size();
  }

  /** Whether some queries can be found only in the shards. */
  public boolean hasTail() {
    return floor > 0;
  }

  /** Whether the head is the cheaper place for the best completions of a prefix. */
  public boolean startsInHead(byte[] prefix, int length) {
    if (!hasTail()) {
      return false;
    }
    int first = shards.first(prefix, length);
    return shards.end(first, prefix, length) - first > MAX_SPAN;
  }

  /**
   * How many leading bytes of a text a fuzzy search of the tail leaves as they are. That is the
   * shortest start which few of the head's queries have, so its keys lie in few shards, and the
   * answer does not depend on where the shards end.
   */
  public int keptStart(byte[] key, int length) {
    int end = Math.min(length, Utf8.width(key[0]));
    if (headTable != null) {
      int few = Math.max(PrefixTrie.MAX_LIGHT, headTable.size() / KEPT_START_RARITY);
      end = Math.max(end, headTable.keys().trie().startWithAtMost(few, key, length));
    }
    return end;
  }

  /** Whether everything is mapped that a search by words or by sound reads. */
  public boolean mapsIndexes() {
    return mapsAll || hasHead;
  }

  /** Whether every shard is mapped that can have a key with a prefix. */
  public boolean mapsStart(byte[] prefix, int length) {
    if (mapsAll) {
      return true;
    }
    int first = shards.first(prefix, length);
    return first >= firstMapped && shards.end(first, prefix, length) <= endMapped;
  }
}
