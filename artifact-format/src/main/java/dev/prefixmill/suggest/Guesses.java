package dev.prefixmill.suggest;

import dev.prefixmill.shard.dictionary.Vocabulary;
import dev.prefixmill.shard.search.InputMatcher;
import dev.prefixmill.shard.search.MatchStage;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.spelling.OrdinaryWords;
import dev.prefixmill.text.spelling.Slips;
import dev.prefixmill.text.spelling.Tokens;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Weighs fuzzy and phonetic matches as a noisy channel. A guess is shown if its weight times the
 * chance of its slip is more than the weight of the typed text being meant, and that product ranks
 * it. The typed text's weight is that of its best match, or an estimate from how common its words
 * are. An instance must be used by one thread only.
 */
final class Guesses {
  /** No slip is likelier than this. */
  private static final double BEST_CHANCE = StrictMath.exp(-Slips.SPACING);

  /** How much rarer a word is after words that it has not been seen with, as a cost. */
  private static final double UNSEEN_CONTEXT = 1.5;

  /**
   * How much rarer than one use a short unknown word is, by length. A longer one is never meant.
   */
  private static final double[] UNKNOWN_WORD_COST = {0, 1, 1.5, 2, 4, 6};

  /** A phonetic match must look like the typed text: at most about one slip in two letters. */
  private static final double MAX_SOUND_COST_PER_LETTER = 2.3;

  private static final double MAX_LOOSE_COST_PER_LETTER = 1.6;
  private static final int MIN_ANCHOR_LENGTH = 4;
  private static final int MIN_LOOSE_WORDS = 3;

  private static final Comparator<Candidate> LIKELIEST_FIRST =
      Comparator.comparing(Candidate::blocked)
          .thenComparing(Candidate::inContext)
          .thenComparingDouble(guess -> guess.weight() * guess.slip())
          .reversed();

  private final InputMatcher matcher;
  private final LookupResult result;
  private final CandidateReader reader;
  private final InputMatcher anchors = new InputMatcher();
  private final CandidateReader anchoredReader;
  private String typed = "";

  /** The cost of each typed word, or null until a guess needs them. */
  private double @Nullable [] wordCosts;

  private @Nullable List<String> contentWords;

  Guesses(InputMatcher matcher, LookupResult result, CandidateReader reader) {
    this.matcher = matcher;
    this.result = result;
    this.reader = reader;
    anchoredReader = new CandidateReader(anchors, result, MatchKind.TYPO);
  }

  /** How many of a list's heaviest guesses are weighed. */
  private static int weighed(int limit) {
    return Math.max(20, limit + 5);
  }

  /** The heaviest guesses of one stage in each list, with their {@link Candidate#slip}. */
  List<Candidate> find(
      SuggestIndex index, Vocabulary words, MatchStage stage, ContextLayers[] lists, int limit) {
    List<Candidate> found = new ArrayList<>();
    wordCosts = null;
    contentWords = null;
    boolean loose = stage == MatchStage.LOOSE;
    if (loose && !prepareAnchors(words)) {
      return found;
    }
    if (stage.isFar()) {
      matcher.keepStart(knownStart(matcher.keyText(), words));
    }
    CandidateReader matches = loose ? anchoredReader : reader;
    for (ContextLayers list : lists) {
      matches.openGuesses(
          loose ? MatchStage.WORD : stage, list, result.exactWeight() / BEST_CHANCE);
      for (int left = weighed(limit); left > 0 && matches.next(index); ) {
        Candidate guess = result.candidate().toCandidate(result.bytes());
        if (wordCosts == null) {
          typed = matcher.keyText();
          wordCosts = costs(typed, words);
        }
        if (guess.blocked() ? result.keepBlocked() : !guess.key().startsWith(typed)) {
          found.add(
              guess.withSlip(guess.blocked() ? 0 : slip(stage, guess, wordCosts, list.traffic())));
          left -= guess.blocked() ? 0 : 1;
        }
      }
    }
    return found;
  }

  /**
   * Offers the likely guesses to a result, best first.
   *
   * @param found from {@link #find} on one or more servers, heaviest first within each list
   */
  static void offer(List<Candidate> found, int limit, LookupResult result) {
    if (found.isEmpty()) {
      return;
    }
    double meant = result.exactWeight();
    List<Candidate> likely = new ArrayList<>();
    int[] left = {weighed(limit), weighed(limit)};
    for (Candidate guess : found) {
      if (guess.blocked()
          || (left[guess.inContext() ? 1 : 0]-- > 0
              && guess.slip() > 0
              && guess.weight() * guess.slip() >= meant)) {
        likely.add(guess);
      }
    }
    likely.sort(LIKELIEST_FIRST);
    for (int i = 0; i < likely.size() && !result.isFull(); i++) {
      result.offer(likely.get(i));
    }
  }

  /**
   * The words before the slip are common to the guess and the typed text. If the text is meant, the
   * rest follows them by chance.
   */
  private double slip(MatchStage stage, Candidate guess, double[] costs, double traffic) {
    double cost = slipCost(stage, guess);
    int slipAt = Slips.sharedStart(typed, guess.key());
    double before = 0;
    double after = 0;
    for (int word = 0, end = -1; word < costs.length; word++) {
      end = word == costs.length - 1 ? typed.length() : typed.indexOf(' ', end + 1);
      if (end < slipAt) {
        before += costs[word];
      } else {
        after += costs[word] + (word > 0 ? UNSEEN_CONTEXT : 0);
      }
    }
    double meant =
        Math.max(guess.weight(), traffic * StrictMath.exp(-before)) * StrictMath.exp(-after);
    double chance = StrictMath.exp(-Math.max(cost, Slips.SPACING));
    return guess.weight() * chance >= meant && !replacesOrdinaryWord(guess.key()) ? chance : 0;
  }

  /** Whether a guess changes an ordinary word, and keeps no other that could confirm it. */
  private boolean replacesOrdinaryWord(String guess) {
    if (contentWords == null) {
      contentWords = contentWordsIfAnyIsOrdinary(typed);
    }
    if (contentWords.isEmpty()) {
      return false;
    }
    String spaced = ' ' + guess + ' ';
    for (String word : contentWords) {
      if (spaced.contains(word)) {
        return false;
      }
    }
    // A slip in the spaces changes no word.
    return !guess.replace(" ", "").startsWith(typed.replace(" ", ""));
  }

  /** Each has a space before it, and another after it if it is finished. */
  private static List<String> contentWordsIfAnyIsOrdinary(String typed) {
    List<String> found = new ArrayList<>();
    boolean ordinary = false;
    String[] words = Tokens.words(typed);
    for (int i = 0; i < words.length; i++) {
      if (words[i].length() > 1 && !FunctionWords.contains(words[i])) {
        found.add(' ' + words[i] + (i == words.length - 1 ? "" : " "));
        ordinary = ordinary || OrdinaryWords.contains(words[i]);
      }
    }
    return ordinary ? found : List.of();
  }

  private double slipCost(MatchStage stage, Candidate guess) {
    String text = typed.stripTrailing();
    if (stage == MatchStage.LATER_TYPO) {
      return Arrays.stream(Tokens.words(guess.key()))
          .mapToDouble(word -> Slips.costOfStart(text, word))
          .min()
          .orElseThrow();
    }
    if (stage == MatchStage.SOUND || stage == MatchStage.LOOSE) {
      double perLetter =
          stage == MatchStage.SOUND ? MAX_SOUND_COST_PER_LETTER : MAX_LOOSE_COST_PER_LETTER;
      return Slips.costOfStart(text, guess.key(), perLetter * text.length());
    }
    ResultSlot slot = result.candidate();
    return Slips.cost(
        text, Utf8.string(result.bytes(), slot.keyStart, slot.keyStart + slot.matched));
  }

  /** Picks the two rarest known words of the typed text, and returns false if it is too short. */
  private boolean prepareAnchors(Vocabulary vocabulary) {
    String[] words = Tokens.words(matcher.keyText().stripTrailing());
    if (words.length < MIN_LOOSE_WORDS) {
      return false;
    }
    List<String> rarest =
        Arrays.stream(words)
            .map(word -> Map.entry(word, vocabulary.cost(word)))
            .filter(
                word ->
                    word.getValue() < Vocabulary.UNKNOWN
                        && word.getKey().length() >= MIN_ANCHOR_LENGTH)
            .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
            .limit(2)
            .map(Map.Entry::getKey)
            .toList();
    return rarest.size() == 2
        && anchors.set(String.join(" ", rarest) + " ", Folding.WITH_ACCENTS)
        && anchors.prepare(MatchStage.WORD);
  }

  private static double[] costs(String typed, Vocabulary vocabulary) {
    String[] words = Tokens.words(typed.stripTrailing());
    double[] costs = new double[words.length];
    for (int i = 0; i < words.length; i++) {
      boolean unfinished = i == words.length - 1 && !typed.endsWith(" ");
      costs[i] =
          unfinished || words[i].isEmpty()
              ? vocabulary.costOfStart(words[i])
              : vocabulary.cost(words[i]);
      if (costs[i] == Vocabulary.UNKNOWN
          && words[i].length() < UNKNOWN_WORD_COST.length
          && Tokens.isLearnable(words[i])) {
        costs[i] = vocabulary.costOfOneUse() + UNKNOWN_WORD_COST[words[i].length()];
      }
    }
    return costs;
  }

  /**
   * How many code points come before the last letter of the words in front of the first unknown
   * one. That word needs an edit, and a second slip is far likelier in it than before it.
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
