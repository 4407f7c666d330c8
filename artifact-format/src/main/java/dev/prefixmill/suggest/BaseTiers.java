package dev.prefixmill.suggest;

import dev.prefixmill.shard.search.InputMatcher;
import dev.prefixmill.shard.search.MatchStage;
import dev.prefixmill.store.Head;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.store.Version;
import java.util.List;

/**
 * Where the queries of a base lie: which keys each shard has, which of the shards are mapped, and
 * what the head holds.
 */
final class BaseTiers {
  /** A prefix that spans more shards than this is looked up in the head first. */
  private static final int MAX_SPAN = 2;

  final boolean hasHead;

  /** As in {@link Head#floor}. */
  final double floor;

  /** As in {@link Supplement#budget}, but never 0. */
  final int budget;

  private final KeyBounds shards;
  private final boolean mapsAll;
  private final int firstMapped;
  private final int endMapped;

  BaseTiers(Version base) {
    Head head = base.manifest().supplement().head();
    List<ShardFile> all = base.manifest().shards();
    hasHead = head != null;
    floor = head == null ? 0 : head.floor();
    int limit = base.manifest().supplement().budget();
    budget = limit == 0 ? Integer.MAX_VALUE : limit;
    shards = new KeyBounds(all);
    mapsAll = base.hasAllShards();
    firstMapped = base.shardFiles().isEmpty() ? 0 : all.indexOf(base.shardFiles().get(0));
    endMapped = firstMapped + base.shardFiles().size();
  }

  /** Whether some queries can be found only by prefix. */
  boolean hasTail() {
    return floor > 0;
  }

  /** Whether the head is the cheaper place for the best completions of a text. */
  boolean startsInHead(InputMatcher typed) {
    if (!hasTail()) {
      return false;
    }
    int first = shards.first(typed.key(), typed.length());
    return shards.end(first, typed.key(), typed.length()) - first > MAX_SPAN;
  }

  /** Whether everything is mapped that a stage has to search. */
  boolean maps(MatchStage stage, InputMatcher typed) {
    if (mapsAll || stage != MatchStage.PREFIX) {
      return mapsAll || hasHead;
    }
    int first = shards.first(typed.key(), typed.length());
    return first >= firstMapped && shards.end(first, typed.key(), typed.length()) <= endMapped;
  }
}
