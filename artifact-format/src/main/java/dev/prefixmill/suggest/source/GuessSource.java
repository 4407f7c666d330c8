package dev.prefixmill.suggest.source;

import dev.prefixmill.suggest.index.ContextLayers;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.suggest.query.TypedText;
import dev.prefixmill.suggest.rank.Above;
import dev.prefixmill.suggest.rank.Candidate;
import dev.prefixmill.suggest.rank.Collector;
import dev.prefixmill.suggest.rank.ResultSlot;
import dev.prefixmill.suggest.rank.Tier;
import dev.prefixmill.suggest.spelling.Corrector;
import dev.prefixmill.suggest.spelling.Respelling;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.Utf8;
import java.util.List;

/**
 * Proposes the queries that match what the {@link Corrector} takes typed text to stand for. A guess
 * scores its weight times the chance of its slips, so the guesses of all respellings compare.
 */
public final class GuessSource {
  /** How much less likely it is that the words were meant in another order, or in other forms. */
  private static final double OTHER_ORDER = StrictMath.exp(-5);

  private static final double OTHER_FORM = StrictMath.exp(-8);

  private final Collector collector;
  private final Corrector corrector;
  private final PrefixSource prefixes;
  private final WordSource words;
  private final TypedText respelled = new TypedText();
  private GuessPool pool = new GuessPool(1);

  public GuessSource(Collector collector, Corrector corrector) {
    this.collector = collector;
    this.corrector = corrector;
    prefixes = new PrefixSource(collector);
    words = new WordSource(collector);
  }

  public void offer(
      Tier tier,
      SuggestIndex index,
      LookupRequest request,
      TypedText typed,
      ContextLayers[] lists) {
    boolean byWords = index.allows(MatchKind.WORD, request);
    List<Respelling> respellings = corrector.respellings(tier, lists, collector);
    if (respellings.isEmpty() && tier != Tier.SOUND) {
      return;
    }
    respelled.setRules(index.formRules);
    // Duplicates and near-duplicates seldom use up the spare guesses. If they do, it looks again.
    Candidate last = null;
    for (int depth = collector.room() + 2; !collector.isFull(); depth *= 4) {
      pool = new GuessPool(depth);
      for (ContextLayers list : lists) {
        if (tier == Tier.SOUND) {
          addLookAlikes(tier, index, list, typed);
        }
        for (Respelling respelling : respellings) {
          add(respelling, index, list, byWords);
        }
      }
      for (Candidate guess : pool.best()) {
        if (!collector.isFull()
            && (last == null || Candidate.BEST_FIRST.compare(guess, last) > 0)) {
          collector.offer(guess);
          last = guess;
        }
      }
      if (!pool.isFull()) {
        return;
      }
    }
  }

  private void add(Respelling respelling, SuggestIndex index, ContextLayers list, boolean byWords) {
    Respelling.Reach reach = respelling.reach();
    if (reach.isByPrefix()) {
      addPrefixMatches(respelling, index, list);
    }
    if (!byWords || !reach.isByWords() || !respelled.setFolded(respelling.text())) {
      return;
    }
    if (reach == Respelling.Reach.ANCHORS) {
      addLookAlikes(Tier.WORD, index, list, respelled);
      return;
    }
    double chance = respelling.chance() == 1 ? 1 : respelling.chance() * OTHER_ORDER;
    addWordMatches(Tier.WORD, chance, respelling, index, list);
    if (reach != Respelling.Reach.WORD) {
      addWordMatches(Tier.FORM, respelling.chance() * OTHER_FORM, respelling, index, list);
    }
  }

  private void addPrefixMatches(Respelling respelling, SuggestIndex index, ContextLayers list) {
    double chance = respelling.chance();
    Above onlyBelow =
        collector.tier() == Tier.TYPO && corrector.guessesBesideMatches()
            ? respelling.reach().onlyBelow()
            : Above.NOTHING;
    prefixes.open(index, list, respelling);
    prefixes.stopBelow(leastWeight(chance, respelling, list));
    for (int skipsLeft = list.budget(); skipsLeft > 0 && prefixes.next(); ) {
      ResultSlot slot = collector.rows.spare();
      slot.matched =
          corrector.matchedBytes(respelling, collector.rows.bytes(), slot.keyStart, slot.keyEnd);
      if (slot.matched < 0) {
        skipsLeft--;
      } else if (!pool.add(collector.spareAsCandidate(chance, onlyBelow))) {
        return;
      }
      prefixes.stopBelow(leastWeight(chance, respelling, list));
    }
  }

  private void addWordMatches(
      Tier tier, double chance, Respelling respelling, SuggestIndex index, ContextLayers list) {
    words.open(tier, index, list, respelled);
    do {
      words.stopBelow(leastWeight(chance, respelling, list));
    } while (words.next() && pool.add(withRanges(tier, chance)));
  }

  /** The matches of a coarse search, each weighed by how far its own key is from the typed text. */
  private void addLookAlikes(Tier tier, SuggestIndex index, ContextLayers list, TypedText text) {
    words.open(tier, index, list, text);
    double best = corrector.bestChance();
    words.stopBelow(pool.leastScore(list.isContext()) / best);
    for (int left = list.budgetFor(corrector.typedBytes()); left > 0 && words.next(); left--) {
      ResultSlot slot = collector.rows.spare();
      String key = Utf8.string(collector.rows.bytes(), slot.keyStart, slot.keyEnd);
      Respelling whole = corrector.weighStartOf(key, tier == Tier.SOUND);
      if (whole != null && slot.weight >= whole.leastShare() * list.traffic()) {
        pool.add(withRanges(tier, whole.chance()));
        words.stopBelow(pool.leastScore(list.isContext()) / best);
      }
    }
  }

  /** A highlighter knows only the typed words, and not the respelled ones. */
  private Candidate withRanges(Tier tier, double chance) {
    if (tier == Tier.WORD) {
      ResultSlot slot = collector.rows.spare();
      slot.setRanges(respelled.words().matchedRanges());
      slot.matched = Math.min(respelled.length(), slot.keyEnd - slot.keyStart);
    }
    return collector.spareAsCandidate(chance, Above.NOTHING);
  }

  /** The margin lets through a tie that the division has rounded. */
  private double leastWeight(double chance, Respelling respelling, ContextLayers list) {
    double score =
        Math.max(pool.leastScore(list.isContext()), chance < 1 ? collector.exactWeight() : 0);
    return Math.max(score / chance * (1 - 1e-9), respelling.leastShare() * list.traffic());
  }
}
