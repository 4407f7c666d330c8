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

/** Reads the cursors of both layers and all shards as one, by weight and then by key. */
final class CursorMerger {
  /** A cursor and what the merge knows of it. */
  static final class Head {
    final TopKCursor cursor;
    double scale;
    double weight;
    boolean trending;
    int run;

    Head(TopKTable table) {
      cursor = new TopKCursor(table);
    }

    private void weigh() {
      weight = cursor.weight() * scale;
    }
  }

  private final InputMatcher typed;
  private final TableSearcher search;
  private final byte[] oneKey = new byte[Lexicon.MAX_ENTRY_BYTES];
  private final byte[] otherKey = new byte[Lexicon.MAX_ENTRY_BYTES];

  /** The live heads come first: the overlay's, then the base's, each in key order. */
  private Head[] heads = new Head[4];

  private int live;
  private int taken;
  private int runs;

  CursorMerger(InputMatcher typed) {
    this.typed = typed;
    search = new TableSearcher(typed);
  }

  void open(MatchStage stage, ContextTables overlay, ContextTables base) {
    live = 0;
    taken = -1;
    open(stage, overlay, true);
    open(stage, base, false);
  }

  /** The head at the next entry, or null at the end. A cursor moves on only when it is asked to. */
  @Nullable Head next() {
    if (taken >= 0) {
      Head head = heads[taken];
      if (head.cursor.advance()) {
        head.weigh();
      } else {
        System.arraycopy(heads, taken + 1, heads, taken, --live - taken);
        heads[live] = head;
      }
    }
    if (live == 0) {
      taken = -1;
      return null;
    }
    taken = 0;
    for (int i = 1; i < live; i++) {
      if (comesBefore(heads[i], heads[taken])) {
        taken = i;
      }
    }
    return heads[taken];
  }

  private void open(MatchStage stage, ContextTables layer, boolean trending) {
    int first = 0;
    int end = layer.tables.length;
    if (stage == MatchStage.PREFIX && end > 1) {
      first = layer.first(typed.key(), typed.length());
      end = layer.end(first, typed.key(), typed.length());
    }
    for (int i = first; i < end; i++) {
      // Most longer prefixes have no trend, and the filter says so sooner than a search would.
      PrefixBloomFilter filter =
          trending && stage == MatchStage.PREFIX ? layer.tables[i].filter() : null;
      if (filter != null && !typed.mayStartAKeyOf(filter)) {
        continue;
      }
      Head head = spare(layer.tables[i]);
      if (search.open(stage, layer.tables[i], head.cursor)) {
        head.scale = layer.scale;
        head.trending = trending;
        head.run = runs++ & Integer.MAX_VALUE;
        head.weigh();
        live++;
      }
    }
  }

  private Head spare(TopKTable table) {
    if (live == heads.length) {
      heads = Arrays.copyOf(heads, 2 * live);
    }
    if (heads[live] == null) {
      heads[live] = new Head(table);
    }
    return heads[live];
  }

  /** Within a layer the earlier head has the lower key. Across layers the keys must be read. */
  private boolean comesBefore(Head later, Head earlier) {
    if (later.weight != earlier.weight || later.trending == earlier.trending) {
      return later.weight > earlier.weight;
    }
    return Arrays.compareUnsigned(
            oneKey, 0, readKey(later, oneKey), otherKey, 0, readKey(earlier, otherKey))
        < 0;
  }

  private static int readKey(Head head, byte[] out) {
    Lexicon keys = head.cursor.table().keys();
    int entry = head.cursor.entry();
    return keys.textEnd(entry, out, 0, keys.read(entry, out, 0, 0));
  }
}
