package dev.prefixmill.suggest.source;

import dev.prefixmill.suggest.index.ContextLayers;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.suggest.query.TypedAccents;
import dev.prefixmill.suggest.query.TypedText;
import dev.prefixmill.suggest.rank.Collector;
import dev.prefixmill.suggest.rank.ResultSlot;
import dev.prefixmill.suggest.rank.Tier;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.Utf8;
import java.util.function.BooleanSupplier;

/**
 * Offers the prefix or infix matches that have the accents which were typed, ahead of the rest of
 * their tier. It reads only the head tier and the overlay, which every server has.
 */
public final class AccentSource {
  private final Collector collector;
  private final PrefixSource prefixes;
  private final WordSource words;

  public AccentSource(Collector collector) {
    this.collector = collector;
    prefixes = new PrefixSource(collector);
    words = new WordSource(collector);
  }

  /** Without {@code word} matching a list stays the exact top-k, and format 1 has no budget. */
  public void offer(
      SuggestIndex index, LookupRequest request, TypedText typed, ContextLayers[] lists) {
    TypedAccents accents = typed.accents();
    if (accents == null
        || !index.allows(MatchKind.WORD, request)
        || index.dictionary == null
        || index.folding.keepsAccents()) {
      return;
    }
    for (int i = 0; i < lists.length && !collector.isFull(); i++) {
      if (collector.tier() == Tier.PREFIX) {
        prefixes.openInHead(index, lists[i], typed);
        offer(prefixes::next, accents, lists[i].budget());
      } else {
        words.open(Tier.WORD, index, lists[i], typed);
        offer(words::next, accents, lists[i].budget());
      }
    }
  }

  private void offer(BooleanSupplier matches, TypedAccents accents, int budget) {
    for (int left = budget; left > 0 && !collector.isFull() && matches.getAsBoolean(); left--) {
      ResultSlot slot = collector.rows.spare();
      if (accents.areIn(Utf8.string(collector.rows.bytes(), slot.textStart, slot.textEnd))) {
        slot.hasAccents = true;
        collector.offer();
      }
    }
  }
}
