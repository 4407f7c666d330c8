package dev.prefixmill.suggest;

import dev.prefixmill.shard.Entry;
import dev.prefixmill.suggest.compose.Composer;
import dev.prefixmill.suggest.index.ContextLayers;
import dev.prefixmill.suggest.index.Pins;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.suggest.query.TypedText;
import dev.prefixmill.suggest.rank.Above;
import dev.prefixmill.suggest.rank.Candidate;
import dev.prefixmill.suggest.rank.Collector;
import dev.prefixmill.suggest.rank.Proposals;
import dev.prefixmill.suggest.rank.Tier;
import dev.prefixmill.suggest.source.AccentSource;
import dev.prefixmill.suggest.source.CategoryFinder;
import dev.prefixmill.suggest.source.GuessSource;
import dev.prefixmill.suggest.source.ItemFinder;
import dev.prefixmill.suggest.source.ItemMatch;
import dev.prefixmill.suggest.source.PrefixSource;
import dev.prefixmill.suggest.source.WordSource;
import dev.prefixmill.suggest.spelling.Corrector;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.Utf8;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the top-k suggestions for typed text. The text is analysed once. Then four sources, for
 * prefixes, words, guesses and composed rows, offer candidates to one {@link Collector}, in the
 * order of the {@link Tier}s and for as long as it has room.
 *
 * <p>An instance reuses its buffers between lookups, and so must be used by one thread only.
 */
public final class Lookup {
  private final TypedText typed = new TypedText();
  private final Collector collector = new Collector();
  private final LookupResult result = new LookupResult(collector, typed);
  private final Corrector corrector = new Corrector();
  private final PrefixSource prefixes = new PrefixSource(collector);

  /** One for the context's list and one for the global one, as each keeps its place. */
  private final WordSource[] words = {new WordSource(collector), new WordSource(collector)};

  private final AccentSource accented = new AccentSource(collector);
  private final GuessSource guesses = new GuessSource(collector, corrector);
  private final ItemFinder items = new ItemFinder();
  private final CategoryFinder categories = new CategoryFinder(items);
  private final Composer composer = new Composer(collector, corrector, items);
  private @Nullable Consumer<Tier> tierListener;

  /** Has a listener told as each tier after the first begins, so that a benchmark can time them. */
  public void onEachTier(Consumer<Tier> listener) {
    tierListener = listener;
  }

  /** The result is valid until the next call on this instance. */
  public LookupResult suggest(SuggestIndex index, LookupRequest request, long nowMillis) {
    collector.startList(request.limit(), index.nearDuplicates);
    collect(index, request, nowMillis);
    if (request.categories() > 0) {
      result.setCategories(
          categoriesOf(
              IntStream.range(0, result.size()).mapToObj(result::key), index, request, nowMillis));
    }
    return result;
  }

  /**
   * What this server has for a {@link RoutedLookup}.
   *
   * @param depth how many published queries to propose at most
   */
  public Proposals propose(SuggestIndex index, LookupRequest request, int depth, long nowMillis) {
    collector.startProposals(depth, index.nearDuplicates);
    collect(index, request, nowMillis);
    Proposals found = collector.proposals();
    return request.categories() == 0
        ? found
        : found.with(
            categoriesOf(
                found.candidates().stream().map(Candidate::key), index, request, nowMillis));
  }

  private Map<String, List<String>> categoriesOf(
      Stream<String> keys, SuggestIndex index, LookupRequest request, long nowMillis) {
    ContextLayers global = index.lists("", nowMillis)[0];
    return keys.distinct()
        .collect(
            Collectors.toMap(
                key -> key, key -> categories.find(key, request.categories(), index, global)));
  }

  /** The overlay's queries, heaviest first: those of the context and then the global ones. */
  public LookupResult trending(SuggestIndex index, String context, int limit, long nowMillis) {
    collector.startList(limit, index.nearDuplicates);
    result.reset(index.folding);
    typed.setFolded("");
    for (ContextLayers list : index.lists(context, nowMillis)) {
      offerPrefixMatches(index, list.withoutBase());
    }
    return result;
  }

  /** The items of the catalogue that a request asks for. It leaves the last result as it is. */
  public List<ItemMatch> items(SuggestIndex index, LookupRequest request, long nowMillis) {
    return request.items() == 0
        ? List.of()
        : items.find(index, request, index.lists(request.context(), nowMillis));
  }

  private void collect(SuggestIndex index, LookupRequest request, long nowMillis) {
    ContextLayers[] lists = index.lists(request.context(), nowMillis);
    result.reset(index.folding);
    if (!typed.set(request.typed(), index.folding)) {
      return;
    }
    if (request.kinds().contains(MatchKind.PREFIX)) {
      offerPins(index, index.rules.pins().matching(typed, request, nowMillis));
      if (request.kinds().size() > 1
          && typed.accents() != null
          && index.allows(MatchKind.PREFIX, request)) {
        accented.offer(index, request, typed, lists);
      }
      for (int i = 0; i < lists.length && index.allows(MatchKind.PREFIX, request); i++) {
        offerPrefixMatches(index, lists[i]);
      }
      if (collector.isFull() || request.kinds().size() == 1) {
        return;
      }
    }
    collectLaterTiers(index, request, lists, nowMillis);
  }

  /** This is apart from the prefix tier so that the compiler inlines all of that. */
  private void collectLaterTiers(
      SuggestIndex index, LookupRequest request, ContextLayers[] lists, long nowMillis) {
    typed.setRules(index.formRules);
    corrector.open(index, request, typed);
    boolean hasQueries =
        index.hasQueries
            || lists[lists.length - 1].overlay().tables.length > 0
            || lists[0].overlay().tables.length > 0;
    for (int i = hasQueries ? 1 : Tier.ALL.size() - 1;
        i < Tier.ALL.size() && !collector.isFull();
        i++) {
      Tier tier = Tier.ALL.get(i);
      // The rarer guesses are only for a list that is still empty.
      if ((tier.isGuess() && tier != Tier.TYPO && collector.hasOffers())
          || typed.utf16Length() > tier.longestText()
          || !index.allows(tier.kind(), request)) {
        continue;
      }
      collector.begin(tier);
      if (tierListener != null) {
        tierListener.accept(tier);
      }
      if (tier == Tier.TYPO && !collector.hasOffers()) {
        offerPins(index, index.rules.pins().guessed(typed, request, nowMillis));
      }
      if (tier.isGuess()) {
        guesses.offer(tier, index, request, typed, lists);
      } else if (tier == Tier.COMPOSED) {
        composer.offer(index, request, typed, lists);
        result.noteComposedBy(composer);
      } else {
        if (tier == Tier.WORD) {
          accented.offer(index, request, typed, lists);
        }
        offerWordMatches(tier, index, lists);
      }
    }
  }

  private void offerPins(SuggestIndex index, List<Pins.Shown> pins) {
    for (int i = 0; i < pins.size() && !collector.isFull(); i++) {
      Entry entry = pins.get(i).entry();
      int matched = entry.key().startsWith(typed.keyText()) ? typed.length() : 0;
      collector.offer(Candidate.pin(collector.tier(), entry, matched, pins.get(i).url()));
      byte[] key = Utf8.bytes(entry.key());
      if (!index.tiers.mapsStart(Arrays.copyOf(key, key.length + 8), key.length)) {
        // A pin's weight is in the shard of its key.
        collector.lack(entry.key(), collector.tier().isGuess() ? Above.NOTHING : null);
      }
    }
  }

  private void offerPrefixMatches(SuggestIndex index, ContextLayers list) {
    if (!collector.isFull()) {
      prefixes.open(index, list, typed.key(), typed.length());
      while (!collector.isFull() && prefixes.next()) {
        collector.offer();
      }
    }
  }

  /** Latin words with spaces between them that have a match are not taken for pinyin as well. */
  private void offerWordMatches(Tier tier, SuggestIndex index, ContextLayers[] lists) {
    boolean onlyAlone = tier == Tier.READING && typed.isSpacedAscii();
    if (onlyAlone && collector.above() != Above.NOTHING) {
      return;
    }
    for (int i = 0; i < lists.length && !collector.isFull(); i++) {
      words[i].open(tier, index, lists[i], typed);
      while (!collector.isFull() && words[i].next()) {
        if (onlyAlone) {
          collector.offer(collector.spareAsCandidate(1, Above.NOTHING));
        } else {
          collector.offer();
        }
      }
    }
  }
}
