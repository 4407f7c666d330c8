package dev.prefixmill.suggest.source;

import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.pack.EightBytes;
import dev.prefixmill.suggest.index.ContextLayers;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.rank.ResultSlot;
import dev.prefixmill.suggest.rank.Rows;
import org.jspecify.annotations.Nullable;

/** Decodes the entries of one list into a collector's spare slot, and applies the blocks. */
final class EntryReader {
  private final Rows rows;

  /** Each source numbers its own runs, so this keeps those of two sources apart. */
  private final long source;

  private @Nullable SuggestIndex index;
  private boolean inContext;
  private int end;

  EntryReader(Rows rows) {
    this.rows = rows;
    source = rows.newSource();
  }

  /** With no index, nothing is blocked. */
  void open(@Nullable SuggestIndex rulesOf, ContextLayers list) {
    if (index != rulesOf) {
      index = rulesOf;
    }
    inContext = list.isContext();
  }

  /** Decodes the key alone, whose first bytes are those of a prefix. */
  ResultSlot readKey(CursorMerger.MergeHead head, byte[] prefix, int known) {
    ResultSlot slot = rows.spare();
    EightBytes.copy(prefix, known, rows.bytes(), slot.keyStart);
    end = head.cursor.read(rows.bytes(), slot.keyStart, known);
    slot.keyEnd = head.cursor.keyEnd();
    slot.matched = known;
    slot.hasRanges = false;
    return slot;
  }

  /** Fills in the rest. Returns a negative number unless it is blocked, as a blocklist does. */
  int finish(CursorMerger.MergeHead head, ResultSlot slot) {
    byte[] bytes = rows.bytes();
    slot.textStart = slot.keyEnd == end ? slot.keyStart : end;
    slot.textEnd =
        slot.keyEnd == end
            ? end
            : TopKTable.decodeSurfaceForm(bytes, slot.keyStart, slot.keyEnd, end);
    slot.weight = head.weight;
    // Storing a reference pays for the garbage collector's write barrier.
    if (slot.table != head.cursor.table()) {
      slot.table = head.cursor.table();
    }
    slot.trending = head.trending;
    slot.pinned = false;
    slot.hasAccents = false;
    slot.inContext = inContext;
    slot.entry = head.cursor.entry();
    slot.run = source << Integer.SIZE | head.run;
    slot.distinctInRun = head.cursor.hasNoNearDuplicate();
    int prefix =
        index == null
            ? -1
            : index.rules.blockedPrefix(bytes, slot.keyStart, slot.keyEnd, head.trending);
    slot.blocked = prefix >= 0;
    return prefix;
  }

  /** The first few blocked matches are passed on, to keep their near-duplicates hidden. */
  boolean passesBlocked() {
    return index != null && index.hasWideBlocks && rows.wantsBlocked();
  }
}
