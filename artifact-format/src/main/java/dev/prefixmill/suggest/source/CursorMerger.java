package dev.prefixmill.suggest.source;

import dev.prefixmill.shard.PrefixBloomFilter;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.lexicon.Lexicon;
import dev.prefixmill.shard.search.TopKCursor;
import dev.prefixmill.suggest.index.ContextLayers;
import dev.prefixmill.suggest.index.ContextTables;
import dev.prefixmill.text.Utf8;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A k-way merge of the cursors of some shards of the base and the overlay, by falling weight and
 * then by key. Each step scans the open cursors, which is cheaper than a heap because a lookup
 * seldom opens more than two.
 */
public final class CursorMerger {
  /** A cursor and the scaled weight of its current entry. Heads are reused between lookups. */
  public static final class MergeHead {
    public final TopKCursor cursor;
    public double weight;
    double scale;
    boolean trending;
    int run;

    /** Its table's place in its layer, which is in key order. */
    int shard;

    MergeHead(TopKTable table) {
      cursor = new TopKCursor(table);
    }

    private boolean advance() {
      if (!cursor.advance()) {
        return false;
      }
      weight = cursor.weight() * scale;
      return true;
    }
  }

  /** Positions a cursor in a table, and returns false if there is nothing to read. */
  interface Opener {
    boolean open(TopKTable table, TopKCursor cursor);
  }

  private final byte[] oneKey = new byte[Lexicon.MAX_ENTRY_BYTES];
  private final byte[] otherKey = new byte[Lexicon.MAX_ENTRY_BYTES];
  private final int[] codePoints = new int[PrefixBloomFilter.MAX_PREFIX_LENGTH];

  /** First the heads that are at an entry, and then those that have run out. */
  private MergeHead[] heads = new MergeHead[4];

  private int opened;
  private int active;
  private int current;
  private int runCount;

  public void clear() {
    opened = 0;
    active = 0;
    current = -1;
  }

  /** Adds the entries of a layer that start with some bytes. */
  public void addPrefix(ContextTables layer, boolean trending, byte[] prefix, int length) {
    for (int i = layer.first(prefix, length), end = layer.end(i, prefix, length); i < end; i++) {
      TopKTable table = layer.tables[i];
      // Most long prefixes have no trend, and the Bloom filter shows that faster than the trie.
      if ((!trending || mayBeIn(table.filter(), prefix, length))
          && unusedHead(table).cursor.openPrefix(table, prefix, length)) {
        start(layer, i, trending);
      }
    }
  }

  /** Adds what an opener finds in the overlay of a list, and in the tables that have indexes. */
  void addIndexed(ContextLayers list, Opener opener) {
    add(list.overlay(), true, 0, list.overlay().tables.length, opener);
    add(list.indexed(), false, 0, list.indexed().tables.length, opener);
  }

  void add(ContextTables layer, boolean trending, int first, int end, Opener opener) {
    for (int i = first; i < end; i++) {
      if (opener.open(layer.tables[i], unusedHead(layer.tables[i]).cursor)) {
        start(layer, i, trending);
      }
    }
  }

  /** Starts every search by words again, for the matches by forms. */
  void turnToForms() {
    active = 0;
    current = -1;
    for (int i = 0; i < opened; i++) {
      heads[i].cursor.turnToForms();
      activate(i);
    }
  }

  /**
   * Returns the head that is at the next entry, or null at the end. Its cursor advances only on the
   * next call, so no entry is read in vain.
   */
  public @Nullable MergeHead next() {
    if (current >= 0 && !heads[current].advance()) {
      swap(current, --active);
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

  private void start(ContextTables layer, int shard, boolean trending) {
    MergeHead head = heads[opened];
    head.scale = layer.scale;
    head.trending = trending;
    head.shard = shard;
    activate(opened++);
  }

  private void activate(int i) {
    heads[i].run = runCount++ & Integer.MAX_VALUE;
    if (heads[i].advance()) {
      swap(i, active++);
    }
  }

  private void swap(int one, int other) {
    if (one != other) {
      MergeHead head = heads[one];
      heads[one] = heads[other];
      heads[other] = head;
    }
  }

  private MergeHead unusedHead(TopKTable table) {
    if (opened == heads.length) {
      heads = Arrays.copyOf(heads, 2 * opened);
    }
    if (heads[opened] == null) {
      heads[opened] = new MergeHead(table);
    }
    return heads[opened];
  }

  private boolean mayBeIn(@Nullable PrefixBloomFilter filter, byte[] prefix, int length) {
    int count = 0;
    for (int at = 0; at < length && count < codePoints.length; at += Utf8.width(prefix[at])) {
      codePoints[count++] = Utf8.codePointAt(prefix, at);
    }
    return filter == null || filter.mayContain(codePoints, count);
  }

  /** Breaks ties by key. Only across the layers must the keys be decoded for that. */
  private boolean comesBefore(MergeHead one, MergeHead other) {
    if (one.weight != other.weight) {
      return one.weight > other.weight;
    }
    if (one.trending == other.trending) {
      return one.shard != other.shard
          ? one.shard < other.shard
          : one.cursor.entry() < other.cursor.entry();
    }
    int order =
        Arrays.compareUnsigned(
            oneKey, 0, readKey(one, oneKey), otherKey, 0, readKey(other, otherKey));
    return order == 0 ? one.trending : order < 0;
  }

  private static int readKey(MergeHead head, byte[] out) {
    Lexicon keys = head.cursor.table().keys();
    int entry = head.cursor.entry();
    return keys.textEnd(entry, out, 0, keys.read(entry, out, 0, 0));
  }
}
