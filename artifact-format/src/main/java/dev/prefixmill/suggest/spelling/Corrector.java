package dev.prefixmill.suggest.spelling;

import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.dictionary.Vocabulary;
import dev.prefixmill.suggest.index.BaseTiers;
import dev.prefixmill.suggest.index.ContextLayers;
import dev.prefixmill.suggest.index.ContextTables;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.suggest.query.TypedText;
import dev.prefixmill.suggest.rank.Above;
import dev.prefixmill.suggest.rank.Collector;
import dev.prefixmill.suggest.rank.Tier;
import dev.prefixmill.suggest.spelling.Respelling.Reach;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.spelling.OrdinaryWords;
import dev.prefixmill.text.spelling.Slips;
import dev.prefixmill.text.spelling.Tokens;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The spelling corrector. It turns typed text into {@link Respelling}s, which the ordinary sources
 * then search for. It finds them among the starts of the queries and among the known words, and one
 * error model, {@link Slips}, gives each its chance. An instance must be used by one thread only.
 */
public final class Corrector {
  /** A phonetic match must look like the typed text: at most about one slip in two letters. */
  private static final double MAX_SOUND_COST_PER_LETTER = 2.3;

  private static final double MAX_LOOSE_COST_PER_LETTER = 1.6;
  private static final int ANCHORS = 3;
  private static final int LEAST_LETTERS_FOR_TWO_EDITS = 8;
  private static final double BEST_CHANCE = NoisyChannel.chanceOf(0);

  private final FuzzyMatcher edits = new FuzzyMatcher();
  private final FuzzySearcher searcher = new FuzzySearcher(edits);
  private final Set<String> starts = new TreeSet<>();
  private TypedText typed = new TypedText();
  private @Nullable SuggestIndex index;
  private @Nullable Vocabulary vocabulary;
  private @Nullable NoisyChannel channel;
  private @Nullable CorrectedWords words;
  private boolean hasCorrectedWords;
  private boolean byWords;

  /** The likeliest respelling that some query starts with, which spares a search of the words. */
  private @Nullable Respelling confirmed;

  /** Nothing is worked out until it is asked for. */
  public void open(SuggestIndex base, LookupRequest request, TypedText text) {
    index = base;
    typed = text;
    vocabulary = base.dictionary == null ? null : base.dictionary.vocabulary();
    channel = null;
    words = null;
    confirmed = null;
    hasCorrectedWords = !base.allows(MatchKind.TYPO, request);
    byWords = base.allows(MatchKind.WORD, request);
  }

  /** The text with each of its words corrected, if any needs it. */
  public @Nullable Respelling likeliest() {
    return correctedWords() == null ? null : correctedWords().likeliest();
  }

  /** The same with only the corrections that are sure with no query to confirm them. */
  public @Nullable Respelling sure() {
    return correctedWords() == null ? null : correctedWords().sure();
  }

  /** The respellings of one tier of guesses, likeliest first. */
  public List<Respelling> respellings(Tier tier, ContextLayers[] lists, Collector collector) {
    List<Respelling> found = new ArrayList<>();
    if (tier == Tier.TYPO || tier == Tier.FAR_TYPO) {
      addStartsOfQueries(tier == Tier.FAR_TYPO, lists, collector, found);
    }
    if (tier == Tier.TYPO && collector.above() == Above.NOTHING) {
      Respelling likeliest = likeliest();
      if (likeliest != null) {
        found.add(likeliest);
      }
    }
    if (tier == Tier.WORD_TYPO && byWords) {
      found.addAll(correctedWords() == null ? List.of() : correctedWords().runnersUp());
      addStartsOfWords(lists, found);
    }
    if (tier == Tier.LOOSE && byWords && vocabulary != null) {
      addAnchors(vocabulary, found);
    }
    found.sort(Comparator.comparingDouble(Respelling::chance).reversed());
    return found;
  }

  /** Another Han character makes another word, so such a text gets no guess beside a match. */
  public boolean guessesBesideMatches() {
    String text = typed.keyText();
    for (int at = 0; at < text.length() && vocabulary != null; at++) {
      if (text.charAt(at) > 0x7F && Character.isIdeographic(text.codePointAt(at))) {
        return false;
      }
    }
    return true;
  }

  public int typedBytes() {
    return typed.length();
  }

  /** No respelling is likelier than this. */
  public double bestChance() {
    return vocabulary == null ? 1 : BEST_CHANCE;
  }

  /** Weighs a key that a coarse search has found. Returns null if it is too far from the text. */
  public @Nullable Respelling weighStartOf(String key, boolean soundsAlike) {
    if (vocabulary == null) {
      return new Respelling(key, 1, 0, Reach.HEAD);
    }
    String text = typed.keyText().stripTrailing();
    double most =
        (soundsAlike ? MAX_SOUND_COST_PER_LETTER : MAX_LOOSE_COST_PER_LETTER) * text.length();
    return key.startsWith(typed.keyText())
        ? null
        : channel(vocabulary).weigh(key, Slips.costOfStart(text, key, most), Reach.HEAD);
  }

  /**
   * How many leading bytes to highlight in a key that starts with a respelling of the last tier. It
   * is negative if the key is no guess after all, as one that starts with the typed text is not.
   */
  public int matchedBytes(Respelling respelling, byte[] key, int from, int to) {
    int end = Math.min(to, from + typed.length());
    if (respelling.chance() < 1 && Arrays.equals(key, from, end, typed.key(), 0, typed.length())) {
      return -1;
    }
    if (respelling.reach() == Reach.ANYWHERE) {
      return Math.min(to - from, Utf8.length(respelling.text()));
    }
    return edits.match(key, from, to) > 0 ? edits.end(0) : -1;
  }

  /**
   * The tail is searched only for a text that has no match, and no likely respelling in the head.
   */
  private void addStartsOfQueries(
      boolean far, ContextLayers[] lists, Collector collector, List<Respelling> found) {
    boolean onlyAlone = far || !guessesBesideMatches();
    if ((onlyAlone && collector.above() != Above.NOTHING)
        || !edits.prepare(typed.key(), typed.length(), typed.text(), far)) {
      return;
    }
    double rival = vocabulary == null ? 0 : collector.exactWeight();
    BaseTiers tiers = Objects.requireNonNull(index).tiers;
    if (!tiers.mapsIndexes()) {
      collector.lack("", onlyAlone ? Above.NOTHING : null);
    }
    if (rival > 0) {
      // Few guesses can beat a match, and finding that out costs less than looking up the words.
      walkHead(lists, rival);
      if (starts.isEmpty()) {
        return;
      }
      starts.clear();
    }
    int known = vocabulary == null ? 0 : knownStart(typed.keyText(), vocabulary);
    edits.keepStart(known);
    walkHead(lists, rival);
    weighStarts(Reach.HEAD, found);
    if (collector.above() != Above.NOTHING) {
      return;
    }
    Respelling inHead = likeliestInHead(found, lists[lists.length - 1]);
    confirmed = far ? confirmed : inHead;
    if (tiers.hasTail() && inHead == null) {
      int kept = tiers.keptStart(typed.key(), typed.length());
      String start = Utf8.string(typed.key(), 0, kept);
      if (!tiers.mapsStart(typed.key(), kept)) {
        collector.lack(start, Above.NOTHING);
      }
      edits.keepStart(Math.max(known, start.codePointCount(0, start.length())));
      for (ContextLayers list : lists) {
        walk(list.base(), kept, 0);
      }
      weighStarts(Reach.SHARDS, found);
      edits.keepStart(known);
    }
  }

  /** Without a head or a budget, servers with different shards would choose differently. */
  private @Nullable Respelling likeliestInHead(List<Respelling> found, ContextLayers list) {
    Respelling best = null;
    double bestScore = 0;
    for (Respelling each : list.budget() == Integer.MAX_VALUE ? List.<Respelling>of() : found) {
      double weight = list.indexed().bestWeight(each.text().stripTrailing());
      if (weight >= each.leastShare() * list.traffic() && weight * each.chance() > bestScore) {
        best = each;
        bestScore = weight * each.chance();
      }
    }
    return best;
  }

  private void walkHead(ContextLayers[] lists, double rival) {
    for (ContextLayers list : lists) {
      walk(list.overlay(), 0, rival);
      walk(list.indexed(), 0, rival);
    }
  }

  /** Searches the tables that can have a key with the first bytes of the typed text. */
  private void walk(ContextTables layer, int kept, double rival) {
    for (int i = layer.first(typed.key(), kept), end = layer.end(i, typed.key(), kept);
        i < end;
        i++) {
      searcher.searchKeys(layer.tables[i], rival / layer.scale, starts);
    }
  }

  /** The indexes also have the words that the vocabulary lacks, such as those of a new trend. */
  private void addStartsOfWords(ContextLayers[] lists, List<Respelling> found) {
    if (typed.words().count() != 1
        || !edits.prepare(typed.key(), typed.length(), typed.text(), false)
        || !edits.allowsFirstLetterEdit()) {
      return;
    }
    for (ContextLayers list : lists) {
      for (ContextTables layer : List.of(list.overlay(), list.indexed())) {
        for (TopKTable table : layer.tables) {
          if (table.words() != null) {
            searcher.searchTerms(table.words().terms(), starts);
          }
        }
      }
    }
    weighStarts(Reach.WORD, found);
  }

  private void weighStarts(Reach reach, List<Respelling> found) {
    String text = typed.keyText().stripTrailing();
    Respelling shorter = null;
    for (String start : starts) {
      String meant = typed.endsWithSpace() ? start + ' ' : start;
      // No word is dropped together with its space, and the typed text is no guess at itself.
      if (text.startsWith(meant)
          && (typed.endsWithSpace() || (vocabulary != null && meant.equals(text)))) {
        continue;
      }
      Respelling next =
          vocabulary == null
              ? new Respelling(meant, 1, 0, reach)
              : channel(vocabulary).weigh(meant, Slips.cost(text, start), reach);
      if (next != null && (shorter == null || !shorter.findsAllOf(next))) {
        found.add(next);
        shorter = shorter != null && meant.startsWith(shorter.text()) ? shorter : next;
      }
    }
    starts.clear();
  }

  /** Each two of the rarest known words of a text, since any one of them may be the slip. */
  private void addAnchors(Vocabulary known, List<Respelling> found) {
    String[] all = Tokens.words(typed.keyText().stripTrailing());
    if (all.length >= 3) {
      List<String> rarest = new ArrayList<>();
      for (String word : all) {
        if (word.length() >= 4 && known.cost(word) < Vocabulary.UNKNOWN) {
          rarest.add(word);
        }
      }
      rarest.sort(Comparator.comparingDouble((String word) -> known.cost(word)).reversed());
      for (int second = 1; second < Math.min(ANCHORS, rarest.size()); second++) {
        for (int first = 0; first < second; first++) {
          String both = rarest.get(first) + ' ' + rarest.get(second) + ' ';
          found.add(new Respelling(both, 1, 0, Reach.ANCHORS));
        }
      }
    }
  }

  private NoisyChannel channel(Vocabulary known) {
    if (channel == null) {
      channel = new NoisyChannel(typed.keyText(), known);
    }
    return channel;
  }

  /** A banned word is in no vocabulary, but that does not make it a slip. */
  private @Nullable CorrectedWords correctedWords() {
    if (!hasCorrectedWords && index != null && index.dictionary != null) {
      hasCorrectedWords = true;
      String key = typed.keyText();
      CorrectedWords found =
          CorrectedWords.of(key, typed.text(), index.dictionary, confirmed, this::farWordsOfTitles);
      if (found != null && index.guard.allows(SurfaceForm.clean(typed.text()), key.strip())) {
        words = found;
      }
    }
    return words;
  }

  /** A new shop has no queries in which a search with two edits could find "refigrator". */
  private List<Neighbour> farWordsOfTitles(String word) {
    SuggestIndex base = Objects.requireNonNull(index);
    Vocabulary known = Objects.requireNonNull(vocabulary);
    if (!base.hasItems
        || word.length() < LEAST_LETTERS_FOR_TWO_EDITS
        || OrdinaryWords.contains(word)) {
      return List.of();
    }
    // The edits of the whole text are still needed for its highlights.
    FuzzyMatcher matcher = new FuzzyMatcher();
    byte[] bytes = Utf8.bytes(word + ' ');
    Set<String> found = new TreeSet<>();
    for (TopKTable titles : base.lists("", 0)[0].items().tables) {
      if (titles.words() != null && matcher.prepare(bytes, bytes.length, word, true)) {
        new FuzzySearcher(matcher).searchTerms(titles.words().terms(), found);
      }
    }
    return found.stream()
        .map(String::strip)
        .filter(other -> known.cost(other) < Vocabulary.UNKNOWN)
        .map(other -> new Neighbour(other, known.cost(other) + Slips.cost(word, other)))
        .sorted(Comparator.comparingDouble(Neighbour::cost))
        .toList();
  }

  /**
   * How many code points come before the last letter of the words in front of the first unknown
   * one. That word needs an edit, and any further slip is far likelier in it than before it.
   */
  private static int knownStart(String typed, Vocabulary vocabulary) {
    String[] tokens = Tokens.split(typed);
    for (int i = 0, at = 0; i < tokens.length; at += tokens[i++].length() + 1) {
      String word = Tokens.word(tokens[i]);
      if (Tokens.isLearnable(word)
          && Tokens.isAlphabetic(word)
          && (i == tokens.length - 1 ? vocabulary.costOfStart(word) : vocabulary.cost(word))
              == Vocabulary.UNKNOWN) {
        return Math.max(0, typed.codePointCount(0, at) - 2);
      }
    }
    return 0;
  }
}
