package dev.prefixmill.suggest;

import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.pack.EightBytes;
import dev.prefixmill.shard.search.InputMatcher;
import dev.prefixmill.shard.search.MatchStage;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.Utf8;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the matches of one stage in one context's list, best first, into the result's next slot. It
 * decodes each entry that the indexes propose, confirms that it matches, and skips it if it is
 * blocked. The first few blocked ones are passed on with a mark, to keep their near-duplicates
 * hidden.
 */
final class CandidateReader {
  /**
   * An infix, fuzzy or phonetic stage gives up after this many blocked matches. The prefix stage
   * has no such limit, because its results must be exact and it can skip a blocked range of keys at
   * once.
   */
  private static final int MAX_BLOCKED_MATCHES = 1000;

  private final InputMatcher matcher;
  private final LookupResult result;
  private final CursorMerger merger;
  private final @Nullable MatchKind reportedKind;
  private MatchStage stage = MatchStage.PREFIX;
  private boolean inContext;
  private int blocked;

  /** How many more entries the stage may examine. Blocked ones do not count. */
  private int budget;

  private boolean skipsListed;
  private double leastWeight;

  /** The lists whose shards are still to be read, while a prefix is read from the head. */
  private @Nullable ContextLayers unreadTail;

  /** The head has the matches above this weight, and the shards have the rest. */
  private double floor;

  CandidateReader(InputMatcher matcher, LookupResult result) {
    this(matcher, result, null);
  }

  /**
   * @param reportedKind the kind to give every match, or null for that of its stage
   */
  CandidateReader(InputMatcher matcher, LookupResult result, @Nullable MatchKind reportedKind) {
    this.reportedKind = reportedKind;
    this.matcher = matcher;
    this.result = result;
    merger = new CursorMerger(matcher);
  }

  void open(MatchStage stage, ContextLayers lists) {
    open(stage, lists, true, 0);
  }

  private void open(MatchStage stage, ContextLayers lists, boolean skipsListed, double least) {
    this.stage = stage;
    inContext = lists.isContext();
    blocked = 0;
    this.skipsListed = skipsListed;
    leastWeight = least;
    BaseTiers tiers = lists.tiers();
    budget = stage.readsShards() ? Integer.MAX_VALUE : lists.budget();
    if (stage == MatchStage.PREFIX && tiers != null && tiers.startsInHead(matcher)) {
      unreadTail = lists;
      floor = tiers.floor;
      merger.open(stage, lists.overlay(), lists.indexed());
    } else if (stage.isInTail() && tiers != null) {
      floor = tiers.floor;
      openTail(lists, tiers);
    } else {
      floor = Double.POSITIVE_INFINITY;
      openAll(lists);
    }
  }

  /** The kept start bounds the work, so there is no budget to make it depend on the shards. */
  private void openTail(ContextLayers lists, BaseTiers tiers) {
    unreadTail = null;
    int kept = tiers.sharedStart(stage, matcher);
    if (!tiers.mapsStart(matcher, kept)) {
      result.markLacking();
    }
    matcher.keepStart(
        matcher.keyText().codePointCount(0, Utf8.utf16Length(matcher.key(), 0, kept)));
    merger.limit(budget, leastWeight);
    merger.open(stage, ContextTables.NONE, lists.base(), kept);
  }

  private void openAll(ContextLayers lists) {
    unreadTail = null;
    if (lists.tiers() != null && !lists.tiers().maps(stage, matcher)) {
      result.markLacking();
    }
    merger.limit(budget, leastWeight);
    merger.open(
        stage, lists.overlay(), stage == MatchStage.PREFIX ? lists.base() : lists.indexed());
  }

  /**
   * Opens for guesses that will be weighed. An infix match that is listed already is read again, as
   * a shard server would read it.
   *
   * @param least lighter entries are not read
   */
  void openGuesses(MatchStage stage, ContextLayers lists, double least) {
    open(stage, lists, false, least);
  }

  /**
   * Fills {@link LookupResult#candidate} with the next match, or returns false if there is none.
   */
  boolean next(SuggestIndex index) {
    while (stage == MatchStage.PREFIX || (blocked < MAX_BLOCKED_MATCHES && budget-- > 0)) {
      CursorMerger.MergeHead head = merger.next();
      if (unreadTail != null && (head == null || head.weight <= floor)) {
        openAll(unreadTail);
        continue;
      }
      if (head == null || head.weight < leastWeight) {
        return false;
      }
      ResultSlot slot = result.candidate();
      if (!(stage.isInTail() && head.weight > floor) && decode(head, slot)) {
        int prefix = blockedPrefix(index.rules, head.trending, slot);
        slot.blocked = prefix >= 0;
        budget += slot.blocked && stage != MatchStage.PREFIX ? 1 : 0;
        if (!slot.blocked && unreadTail == null && head.weight > floor) {
          continue; // The head has given it.
        }
        if (!slot.blocked || (index.hasWideBlocks && result.wantsBlocked())) {
          return true;
        }
        blocked++;
        if (prefix <= slot.keyEnd - slot.keyStart && stage == MatchStage.PREFIX) {
          head.cursor.skip(result.bytes(), slot.keyStart, slot.keyStart + prefix);
        }
      }
    }
    return false;
  }

  /**
   * Decodes a head's entry into a slot. Returns false if it does not match or is already in the
   * result.
   */
  private boolean decode(CursorMerger.MergeHead head, ResultSlot slot) {
    TopKTable table = head.cursor.table();
    int entry = head.cursor.entry();
    byte[] bytes = result.bytes();
    int start = slot.keyStart;
    int known = 0;
    slot.hasRanges = false;
    if (stage == MatchStage.PREFIX) {
      known = matcher.length();
      EightBytes.copy(matcher.key(), known, bytes, start);
    } else {
      MatchKind listed = result.kindOf(table, entry);
      if (listed == MatchKind.PREFIX || (listed != null && skipsListed)) {
        return false;
      }
    }
    int end = head.cursor.read(bytes, start, known);
    int keyEnd = head.cursor.keyEnd();
    slot.matched = stage == MatchStage.PREFIX ? known : matcher.match(stage, bytes, start, keyEnd);
    if (slot.matched == InputMatcher.NO_MATCH
        || (stage != MatchStage.PREFIX && !findRanges(table, entry, slot, keyEnd))) {
      return false;
    }
    slot.keyEnd = keyEnd;
    slot.textStart = keyEnd == end ? start : end;
    slot.textEnd = keyEnd == end ? end : TopKTable.decodeSurfaceForm(bytes, start, keyEnd, end);
    slot.weight = head.weight;
    slot.setSource(reportedKind == null ? stage.kind() : reportedKind, table);
    slot.trending = head.trending;
    slot.pinned = false;
    slot.inContext = inContext;
    slot.entry = entry;
    slot.run = head.run;
    slot.distinctInRun = head.cursor.hasNoNearDuplicate();
    return true;
  }

  /**
   * Keeps the ranges that a highlighter could not work out from the typed text. Returns false if
   * there is no match.
   */
  private boolean findRanges(TopKTable table, int entry, ResultSlot slot, int keyEnd) {
    if (stage.usesTokens()) {
      List<Integer> ranges =
          matcher.matchTokens(stage, table, entry, result.bytes(), slot.keyStart, keyEnd);
      slot.setRanges(ranges == null ? List.of() : ranges);
      return ranges != null;
    }
    if (stage == MatchStage.WORD && reportedKind != null) {
      slot.setRanges(matcher.infix().matchedRanges());
    }
    return true;
  }

  private int blockedPrefix(CompiledRules rules, boolean trending, ResultSlot slot) {
    int prefix = rules.blocks().blockedPrefix(result.bytes(), slot.keyStart, slot.keyEnd);
    return prefix < 0 && trending
        ? rules.overlayBlocks().blockedPrefix(result.bytes(), slot.keyStart, slot.keyEnd)
        : prefix;
  }
}
