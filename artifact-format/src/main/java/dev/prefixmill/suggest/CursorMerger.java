package dev.prefixmill.suggest;

import dev.prefixmill.shard.PrefixBloomFilter;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.lexicon.Lexicon;
import dev.prefixmill.shard.search.InputMatcher;
import dev.prefixmill.shard.search.MatchStage;
import dev.prefixmill.shard.search.TableSearcher;
import dev.prefixmill.shard.search.TopKCursor;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A k-way merge of the cursors of all shards of the base and the overlay, by falling weight and
 * then by key. Each step scans the open cursors, which is cheaper than a heap because a prefix
 * lookup seldom opens more than two.
 */
final class CursorMerger {
  /** A cursor and the scaled weight of its current entry. Heads are reused between lookups. */
  static final class MergeHead {
    final TopKCursor cursor;
    double scale;
    double weight;
    boolean trending;
    int run;

    MergeHead(TopKTable table) {
      cursor = new TopKCursor(table);
    }

    private void updateWeight() {
      weight = cursor.weight() * scale;
    }
  }

  private final InputMatcher matcher;
  private final TableSearcher searcher;
  private final byte[] laterKey = new byte[Lexicon.MAX_ENTRY_BYTES];
  private final byte[] earlierKey = new byte[Lexicon.MAX_ENTRY_BYTES];

  /** The active heads come first: the overlay's and then the base's, each in key order. */
  private MergeHead[] heads = new MergeHead[4];

  private int active;
  private int current;
  private int runCount;
  private int budget = Integer.MAX_VALUE;
  private double leastWeight;

  CursorMerger(InputMatcher matcher) {
    this.matcher = matcher;
    searcher = new TableSearcher(matcher);
  }

  /** Sets how many entries the caller will examine at most, and the least weight that it wants. */
  void limit(int entries, double least) {
    budget = entries;
    leastWeight = least;
  }

  void open(MatchStage stage, ContextTables overlay, ContextTables base) {
    open(stage, overlay, base, stage == MatchStage.PREFIX ? matcher.length() : 0);
  }

  /** Opens only the tables that can have a key with the first bytes of the typed text. */
  void open(MatchStage stage, ContextTables overlay, ContextTables base, int sharedStart) {
    active = 0;
    current = -1;
    open(stage, overlay, true, sharedStart);
    open(stage, base, false, sharedStart);
  }

  /**
   * Returns the head that is at the next entry, or null at the end. Its cursor advances only on the
   * next call, so no entry is read in vain.
   */
  @Nullable MergeHead next() {
    if (current >= 0) {
      MergeHead head = heads[current];
      if (head.cursor.advance()) {
        head.updateWeight();
      } else {
        System.arraycopy(heads, current + 1, heads, current, --active - current);
        heads[active] = head;
      }
    }
    if (active == 0) {
      current = -1;
      return null;
    }
    current = 0;
    for (int i = 1; i < active; i++) {
      if (comesBefore(heads[i], heads[current])) {
        current = i;
      }
    }
    return heads[current];
  }

  private void open(MatchStage stage, ContextTables layer, boolean trending, int sharedStart) {
    int first = 0;
    int end = layer.tables.length;
    if (sharedStart > 0 && end > 1) {
      first = layer.bounds.first(matcher.key(), sharedStart);
      end = layer.bounds.end(first, matcher.key(), sharedStart);
    }
    for (int i = first; i < end; i++) {
      // Most long prefixes have no trend, and the Bloom filter shows that faster than the trie.
      PrefixBloomFilter filter =
          trending && stage == MatchStage.PREFIX ? layer.tables[i].filter() : null;
      if (filter != null && !matcher.mayBePrefixIn(filter)) {
        continue;
      }
      MergeHead head = unusedHead(layer.tables[i]);
      if (stage != MatchStage.PREFIX) {
        head.cursor.limit(budget, leastWeight / layer.scale);
      }
      if (searcher.open(stage, layer.tables[i], head.cursor)) {
        head.scale = layer.scale;
        head.trending = trending;
        head.run = runCount++ & Integer.MAX_VALUE;
        head.updateWeight();
        active++;
      }
    }
  }

  private MergeHead unusedHead(TopKTable table) {
    if (active == heads.length) {
      heads = Arrays.copyOf(heads, 2 * active);
    }
    if (heads[active] == null) {
      heads[active] = new MergeHead(table);
    }
    return heads[active];
  }

  /**
   * Breaks ties by key. Within a layer the earlier head has the lower key, but across layers the
   * keys must be decoded.
   */
  private boolean comesBefore(MergeHead later, MergeHead earlier) {
    if (later.weight != earlier.weight || later.trending == earlier.trending) {
      return later.weight > earlier.weight;
    }
    return Arrays.compareUnsigned(
            laterKey, 0, readKey(later, laterKey), earlierKey, 0, readKey(earlier, earlierKey))
        < 0;
  }

  private static int readKey(MergeHead head, byte[] out) {
    Lexicon keys = head.cursor.table().keys();
    int entry = head.cursor.entry();
    return keys.textEnd(entry, out, 0, keys.read(entry, out, 0, 0));
  }
}
