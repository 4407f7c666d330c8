package dev.prefixmill.suggest;

import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.pack.EightBytes;
import dev.prefixmill.shard.search.InputMatcher;
import dev.prefixmill.shard.search.MatchStage;
import dev.prefixmill.text.Blocklist;

/** Reads the unblocked matches of one stage in one list, best first, into an answer's next slot. */
final class CandidateReader {
  /**
   * A stage of guesses ends after this many of its matches were blocked. Prefixes have no such
   * limit: they are exact, and blocked ranges of keys are skipped whole.
   */
  private static final int MAX_BLOCKED_GUESSES = 1000;

  private final InputMatcher typed;
  private final LookupResult answer;
  private final CursorMerger merge;
  private MatchStage stage = MatchStage.PREFIX;
  private boolean inContext;
  private int blocked;

  CandidateReader(InputMatcher typed, LookupResult answer) {
    this.typed = typed;
    this.answer = answer;
    merge = new CursorMerger(typed);
  }

  void open(MatchStage stage, SuggestIndex.Lists lists) {
    this.stage = stage;
    inContext = lists.isContext();
    blocked = 0;
    merge.open(stage, lists.overlay(), lists.base());
  }

  /** Fills {@link LookupResult#candidate}, and says whether there was another match. */
  boolean next(SuggestIndex index) {
    while (blocked < MAX_BLOCKED_GUESSES || stage == MatchStage.PREFIX) {
      CursorMerger.Head head = merge.next();
      if (head == null) {
        return false;
      }
      ResultSlot slot = answer.candidate();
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
  private boolean read(CursorMerger.Head head, ResultSlot slot) {
    TopKTable table = head.cursor.table();
    int entry = head.cursor.entry();
    byte[] bytes = answer.bytes();
    int start = slot.keyStart;
    int known = 0;
    if (stage == MatchStage.PREFIX) {
      known = typed.length();
      EightBytes.copy(typed.key(), known, bytes, start);
    } else if (answer.has(table, entry)) {
      return false;
    }
    int end = head.cursor.read(bytes, start, known);
    int keyEnd = head.cursor.keyEnd();
    slot.matched = stage == MatchStage.PREFIX ? known : typed.match(stage, bytes, start, keyEnd);
    if (slot.matched == InputMatcher.NO_MATCH) {
      return false;
    }
    slot.keyEnd = keyEnd;
    slot.textStart = keyEnd == end ? start : end;
    slot.textEnd = keyEnd == end ? end : TopKTable.spell(bytes, start, keyEnd, end);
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

  private boolean isBlocked(Blocklist blocklist, CursorMerger.Head head, ResultSlot slot) {
    int prefix = blocklist.blockedPrefix(answer.bytes(), slot.keyStart, slot.keyEnd);
    if (prefix > 0 && prefix <= slot.keyEnd - slot.keyStart && stage == MatchStage.PREFIX) {
      head.cursor.skip(answer.bytes(), slot.keyStart, slot.keyStart + prefix);
    }
    return prefix >= 0;
  }
}
