package dev.prefixmill.suggest;

import dev.prefixmill.shard.Table;
import dev.prefixmill.shard.pack.EightBytes;
import dev.prefixmill.shard.search.Stage;
import dev.prefixmill.shard.search.Typed;
import dev.prefixmill.text.Blocklist;

/** Reads the unblocked matches of one stage in one list, best first, into an answer's next slot. */
final class Candidates {
  /**
   * A stage of guesses ends after this many of its matches were blocked. Prefixes have no such
   * limit: they are exact, and blocked ranges of keys are skipped whole.
   */
  private static final int MAX_BLOCKED_GUESSES = 1000;

  private final Typed typed;
  private final Answer answer;
  private final Merge merge;
  private Stage stage = Stage.PREFIX;
  private boolean inContext;
  private int blocked;

  Candidates(Typed typed, Answer answer) {
    this.typed = typed;
    this.answer = answer;
    merge = new Merge(typed);
  }

  void open(Stage stage, Index.Lists lists) {
    this.stage = stage;
    inContext = lists.isContext();
    blocked = 0;
    merge.open(stage, lists.overlay(), lists.base());
  }

  /** Fills {@link Answer#candidate}, and says whether there was another match. */
  boolean next(Index index) {
    while (blocked < MAX_BLOCKED_GUESSES || stage == Stage.PREFIX) {
      Merge.Head head = merge.next();
      if (head == null) {
        return false;
      }
      Slot slot = answer.candidate();
      if (read(head, slot)) {
        if (!isBlocked(index.blocks, head, slot)
            && !(head.trending && isBlocked(index.overlayBlocks, head, slot))) {
          return true;
        }
        blocked++;
      }
    }
    return false;
  }

  /** Decodes a head's entry into a slot, and says whether it is a new match. */
  private boolean read(Merge.Head head, Slot slot) {
    Table table = head.cursor.table();
    int entry = head.cursor.entry();
    byte[] bytes = answer.bytes();
    int start = slot.keyStart;
    int known = 0;
    if (stage == Stage.PREFIX) {
      known = typed.length();
      EightBytes.copy(typed.key(), known, bytes, start);
    } else if (answer.has(table, entry)) {
      return false;
    }
    int end = head.cursor.read(bytes, start, known);
    int keyEnd = head.cursor.keyEnd();
    slot.matched = stage == Stage.PREFIX ? known : typed.match(stage, bytes, start, keyEnd);
    if (slot.matched == Typed.NO_MATCH) {
      return false;
    }
    slot.keyEnd = keyEnd;
    slot.textStart = keyEnd == end ? start : end;
    slot.textEnd = keyEnd == end ? end : Table.spell(bytes, start, keyEnd, end);
    slot.weight = head.weight;
    slot.setSource(stage.kind(), table);
    slot.trending = head.trending;
    slot.pinned = false;
    slot.inContext = inContext;
    slot.entry = entry;
    slot.run = head.run;
    slot.withoutTwin = head.cursor.isWithoutTwin();
    return true;
  }

  private boolean isBlocked(Blocklist blocklist, Merge.Head head, Slot slot) {
    int prefix = blocklist.blockedPrefix(answer.bytes(), slot.keyStart, slot.keyEnd);
    if (prefix > 0 && prefix <= slot.keyEnd - slot.keyStart && stage == Stage.PREFIX) {
      head.cursor.skip(answer.bytes(), slot.keyStart, slot.keyStart + prefix);
    }
    return prefix >= 0;
  }
}
