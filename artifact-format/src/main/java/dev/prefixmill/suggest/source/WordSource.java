package dev.prefixmill.suggest.source;

import dev.prefixmill.shard.TermIndex;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.lexicon.EntryRange;
import dev.prefixmill.shard.search.RangeUnion;
import dev.prefixmill.shard.search.TopKCursor;
import dev.prefixmill.shard.words.WordQuery;
import dev.prefixmill.suggest.index.ContextLayers;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.ReadingMatcher;
import dev.prefixmill.suggest.query.TypedText;
import dev.prefixmill.suggest.rank.Above;
import dev.prefixmill.suggest.rank.Collector;
import dev.prefixmill.suggest.rank.ResultSlot;
import dev.prefixmill.suggest.rank.Tier;
import dev.prefixmill.text.PhoneticEncoder;
import dev.prefixmill.text.Utf8;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads the entries of one list that have the typed words, or their sounds, best first, into a
 * collector's spare slot. The indexes propose them, and only then is each decoded and confirmed.
 */
public final class WordSource {
  /** Blocked matches do not count towards the budget, but a search gives up after this many. */
  private static final int MAX_BLOCKED_MATCHES = 1000;

  private final Collector collector;
  private final EntryReader reader;
  private final CursorMerger merger = new CursorMerger();
  private final EntryRange range = new EntryRange();
  private @Nullable PhoneticEncoder encoder;
  private @Nullable TypedText typed;
  private List<String> sounds = List.of();
  private Tier tier = Tier.WORD;
  private double leastWeight;
  private int blocked;

  /** How many more entries may be examined. */
  private int budget;

  public WordSource(Collector collector) {
    this.collector = collector;
    reader = new EntryReader(collector.rows);
  }

  /**
   * Opens the matches of one tier. {@link Tier#FORM} goes on with the search of {@link Tier#WORD},
   * and so must come next after it.
   *
   * @param index whose blocks apply, if any
   */
  public void open(Tier wanted, @Nullable SuggestIndex index, ContextLayers list, TypedText text) {
    tier = wanted;
    typed = text;
    blocked = 0;
    budget = list.budgetFor(text.length());
    leastWeight = 0;
    reader.open(index, list);
    if (tier == Tier.FORM) {
      merger.turnToForms();
      return;
    }
    merger.clear();
    if (tier == Tier.SOUND) {
      openSounds(list, text);
    } else if (text.words().count() > 0) {
      if (list.tiers() != null && !list.tiers().mapsIndexes()) {
        collector.lack("", null);
      }
      if (tier == Tier.WORD) {
        merger.addIndexed(list, (table, cursor) -> cursor.openWords(table, text.query(), budget));
      } else {
        openReadings(list, text);
      }
    }
  }

  /** Ends the reading at the first entry that is lighter than this. */
  void stopBelow(double weight) {
    leastWeight = weight;
  }

  /** Fills the spare slot with the next match, or returns false if there is none. */
  public boolean next() {
    TypedText text = Objects.requireNonNull(typed);
    while (blocked < MAX_BLOCKED_MATCHES && budget-- > 0) {
      CursorMerger.MergeHead head = merger.next();
      if (head == null || head.weight < leastWeight) {
        return false;
      }
      if (collector.rows.has(head.cursor.table(), head.cursor.entry())) {
        continue;
      }
      ResultSlot slot = reader.readKey(head, text.key(), 0);
      if (confirm(text, head.cursor, slot)) {
        if (reader.finish(head, slot) < 0) {
          return true;
        }
        budget++;
        if (reader.passesBlocked()) {
          return true;
        }
        blocked++;
      }
    }
    return false;
  }

  /** Keeps the ranges that a highlighter could not work out from the typed words. */
  private boolean confirm(TypedText text, TopKCursor cursor, ResultSlot slot) {
    byte[] key = collector.rows.bytes();
    if (tier == Tier.WORD) {
      return text.words().match(key, slot.keyStart, slot.keyEnd);
    }
    if (tier == Tier.SOUND) {
      return encoder().matches(sounds, key, slot.keyStart, slot.keyEnd);
    }
    List<Integer> ranges =
        tier == Tier.FORM
            ? text.matchForms(cursor.table(), cursor.entry(), key, slot.keyStart, slot.keyEnd)
            : text.matchReading(cursor.table(), cursor.entry(), key, slot.keyStart, slot.keyEnd);
    slot.setRanges(ranges == null ? List.of() : ranges);
    return ranges != null;
  }

  private void openReadings(ContextLayers list, TypedText text) {
    ReadingMatcher reading =
        list.overlay().hasReadings || list.indexed().hasReadings ? text.asReading() : null;
    if (reading == null) {
      return;
    }
    if (!reading.readingPrefix().isEmpty()) {
      WordQuery query = WordQuery.ofReading(reading.readingPrefix());
      merger.addIndexed(
          list, (table, cursor) -> table.hasReadings() && cursor.openWords(table, query, budget));
    }
    if (!reading.keyPrefix().isEmpty()) {
      byte[] start = padded(reading.keyPrefix());
      merger.addIndexed(
          list,
          (table, cursor) ->
              table.hasReadings() && cursor.openPrefix(table, start, start.length - 8));
    }
  }

  private void openSounds(ContextLayers list, TypedText text) {
    sounds = encoder().searchPrefixes(text.key(), text.length());
    if (!sounds.isEmpty()) {
      if (list.tiers() != null && !list.tiers().mapsIndexes()) {
        collector.lack("", Above.NOTHING);
      }
      merger.addIndexed(list, this::openSounds);
    }
  }

  private boolean openSounds(TopKTable table, TopKCursor cursor) {
    TermIndex index = table.sounds();
    if (index != null) {
      RangeUnion union = cursor.openRanges(table, index);
      union.limit(budget);
      for (String code : sounds) {
        if (index.find(padded(code), 0, PhoneticEncoder.indexedLength(Utf8.bytes(code)), range)) {
          union.addPostings(range.from, range.to);
        }
      }
    }
    return index != null;
  }

  private static byte[] padded(String text) {
    byte[] bytes = Utf8.bytes(text);
    return Arrays.copyOf(bytes, bytes.length + 8);
  }

  private PhoneticEncoder encoder() {
    if (encoder == null) {
      encoder = new PhoneticEncoder();
    }
    return encoder;
  }
}
