package dev.prefixmill.suggest.source;

import dev.prefixmill.suggest.index.BaseTiers;
import dev.prefixmill.suggest.index.ContextLayers;
import dev.prefixmill.suggest.index.ContextTables;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.TypedText;
import dev.prefixmill.suggest.rank.Above;
import dev.prefixmill.suggest.rank.Collector;
import dev.prefixmill.suggest.rank.ResultSlot;
import dev.prefixmill.suggest.spelling.Respelling;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.Utf8;
import org.jspecify.annotations.Nullable;

/**
 * Reads the entries of one list that start with a text, best first, into a collector's spare slot.
 * It is exact and has no budget, since it can skip a blocked range of keys at once.
 */
public final class PrefixSource {
  private final Collector collector;
  private final EntryReader reader;
  private final CursorMerger merger = new CursorMerger();
  private final byte[] ownText = new byte[Folding.BUFFER_BYTES + 16];
  private byte[] prefix = ownText;
  private int length;
  private boolean wholeWords;
  private @Nullable Above onlyBelow;
  private double leastWeight;

  /** The list whose shards are still to be read, while the head is. */
  private @Nullable ContextLayers unreadTail;

  /** The head has the matches above this weight, and the shards have the rest. */
  private double floor;

  public PrefixSource(Collector collector) {
    this.collector = collector;
    reader = new EntryReader(collector.rows);
  }

  /** Takes folded text with eight spare bytes, which must stay as it is meanwhile. */
  public void open(SuggestIndex index, ContextLayers list, byte[] text, int bytes) {
    set(index, list, text, bytes);
    openTiers(list);
  }

  /** Opens the entries that a respelling starts. With a trailing space it may be all of one too. */
  public void open(SuggestIndex index, ContextLayers list, Respelling respelling) {
    byte[] text = Utf8.bytes(respelling.text());
    wholeWords = respelling.text().endsWith(" ");
    length = text.length - (wholeWords ? 1 : 0);
    System.arraycopy(text, 0, ownText, 0, text.length);
    prefix = ownText;
    onlyBelow = respelling.reach().onlyBelow();
    leastWeight = 0;
    reader.open(index, list);
    if (respelling.reach() == Respelling.Reach.HEAD) {
      stayInHead(list);
    } else {
      openTiers(list);
    }
  }

  /** Opens the entries that start with typed text, in the head tier and the overlay alone. */
  void openInHead(SuggestIndex index, ContextLayers list, TypedText typed) {
    set(index, list, typed.key(), typed.length());
    if (list.tiers() != null && !list.tiers().mapsIndexes()) {
      openShards(list); // It notes the keys that are not here.
    }
    stayInHead(list);
  }

  private void set(SuggestIndex index, ContextLayers list, byte[] text, int bytes) {
    if (prefix != text) {
      prefix = text;
    }
    length = bytes;
    wholeWords = false;
    onlyBelow = null;
    leastWeight = 0;
    reader.open(index, list);
  }

  private void stayInHead(ContextLayers list) {
    unreadTail = null;
    floor = Double.POSITIVE_INFINITY;
    openIn(list, list.indexed());
  }

  /** Ends the reading at the first entry that is lighter than this. */
  void stopBelow(double weight) {
    leastWeight = weight;
  }

  /** Fills the spare slot with the next match, or returns false if there is none. */
  public boolean next() {
    while (true) {
      CursorMerger.MergeHead head = merger.next();
      if (unreadTail != null && (head == null || head.weight <= floor)) {
        openShards(unreadTail);
        continue;
      }
      if (head == null || head.weight < leastWeight) {
        return false;
      }
      ResultSlot slot = reader.readKey(head, prefix, length);
      byte[] bytes = collector.rows.bytes();
      if (wholeWords
          && slot.keyEnd > slot.keyStart + length
          && bytes[slot.keyStart + length] != ' ') {
        continue;
      }
      int blocked = reader.finish(head, slot);
      boolean wasInHead = unreadTail == null && head.weight > floor;
      if (slot.blocked ? reader.passesBlocked() : !wasInHead) {
        return true;
      }
      if (slot.blocked && blocked <= slot.keyEnd - slot.keyStart) {
        head.cursor.skip(bytes, slot.keyStart, slot.keyStart + blocked);
      }
    }
  }

  private void openTiers(ContextLayers list) {
    BaseTiers tiers = list.tiers();
    if (tiers != null && tiers.startsInHead(prefix, length)) {
      unreadTail = list;
      floor = tiers.floor;
      openIn(list, list.indexed());
    } else {
      floor = Double.POSITIVE_INFINITY;
      openShards(list);
    }
  }

  private void openShards(ContextLayers list) {
    unreadTail = null;
    if (list.tiers() != null && !list.tiers().mapsStart(prefix, length)) {
      collector.lack(Utf8.string(prefix, 0, length), onlyBelow);
    }
    openIn(list, list.base());
  }

  private void openIn(ContextLayers list, ContextTables base) {
    merger.clear();
    add(list.overlay(), true);
    add(base, false);
  }

  private void add(ContextTables layer, boolean trending) {
    if (wholeWords) {
      int first = layer.first(prefix, length);
      merger.add(
          layer,
          trending,
          first,
          layer.end(first, prefix, length),
          (table, cursor) -> cursor.openWholeWords(table, prefix, length));
    } else {
      merger.addPrefix(layer, trending, prefix, length);
    }
  }
}
