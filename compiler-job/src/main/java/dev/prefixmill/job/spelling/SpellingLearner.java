package dev.prefixmill.job.spelling;

import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.Plurals;
import dev.prefixmill.text.WordTokenizer;
import dev.prefixmill.text.Wording;
import dev.prefixmill.text.spelling.OrdinaryWords;
import dev.prefixmill.text.spelling.Slips;
import dev.prefixmill.text.spelling.Tokens;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.apache.commons.codec.language.DoubleMetaphone;
import org.jspecify.annotations.Nullable;

/**
 * Decides which words are misspellings of which, with no dictionary. Each piece of evidence adds to
 * the log odds that a word is a slip for a close one: that the other is commoner, that it stands
 * among the same neighbours, leads to the same items, is what people retype, or is in the
 * catalogue. An unlikely slip, a short word and a different ending count against it.
 */
final class SpellingLearner {
  private static final int MIN_LETTERS = 3;
  private static final int MAX_SOUNDS = 16;
  private static final double MAX_SLIP_COST = 11.5;

  /** The odds that the likeliest slip in a word of six letters must overcome, and their growth. */
  private static final double NEEDED = 1.4;

  private static final double NEEDED_PER_COST = 0.45;
  private static final double LIKELIEST_SLIP = 4;
  private static final double SPELLED_BY_EAR = 6;

  /** Short words are often one edit from another real word. This is by length, from 3 on. */
  private static final double[] NEEDED_BY_LENGTH = {2, 1.1, 0.5, 0, -0.3, -0.6, -0.9};

  private static final double NEEDED_FOR_ENDING = 1.5;
  private static final double NEEDED_FOR_SPACING = 1.2;

  /** A use is never taken to be more than this much likelier than the other word in its place. */
  private static final double LEAST_LOCAL_RATIO = 0.03;

  private static final double SAME_ITEMS = 1.5;
  private static final double OTHER_ITEMS = -3;
  private static final double IN_CATALOGUE = 1.5;
  private static final double ONLY_OTHER_IS_A_WORD = 2;
  private static final double RETYPED = 5;

  private static final double FITS_MUCH_BETTER = 1.5;
  private static final double FAR_COMMONER = 3;
  private static final int LONG_WORD = 7;

  private record Suspicion(String right, double odds, String evidence) {}

  private final Map<String, WordStats> words;
  private final Neighbours neighbours;
  private final Behaviour behaviour;
  private final Predicate<String> isSpared;
  private final DoubleMetaphone sounds = new DoubleMetaphone();
  private final Map<String, Finding> findings = new HashMap<>();

  /** The statistics of pairs of words, for those that are also written as one. */
  private final Map<String, WordStats> pairs = new HashMap<>();

  SpellingLearner(
      Map<String, WordStats> words,
      Neighbours neighbours,
      Behaviour behaviour,
      Predicate<String> isSpared) {
    this.words = words;
    this.neighbours = neighbours;
    this.behaviour = behaviour;
    this.isSpared = isSpared;
    sounds.setMaxCodeLen(MAX_SOUNDS);
  }

  /** Returns what each misspelled word, or pair of words, should be. */
  Map<String, Finding> learn(LogSample sample) {
    SpacingVariants.find(words, sample, pairs).forEach(this::judgeSpacing);
    CloseWords index = CloseWords.of(words.keySet().stream().filter(this::mayBeMeant).toList());
    // The commonest come first, so a word's own correction is known before it is a candidate.
    words.forEach(
        (word, stats) -> {
          if (stats.titles == 0 && hasEnoughLetters(word) && !findings.containsKey(word)) {
            judge(word, stats, index.near(word));
          }
        });
    return findings;
  }

  private boolean mayBeMeant(String word) {
    WordStats stats = stats(word);
    return stats.isPublic
        && hasEnoughLetters(word)
        && (stats.votes >= 5 || stats.titles > 0 || findings.containsKey(word));
  }

  private void judgeSpacing(List<String> variants) {
    String right =
        Collections.max(
            variants,
            Comparator.comparingDouble(
                each -> (double) stats(each).votes * (stats(each).titles > 0 ? 4 : 1)));
    for (String variant : variants) {
      if (!variant.equals(right) && stats(variant).titles == 0 && stats(right).isPublic) {
        boolean grammatical =
            Arrays.stream(Tokens.split(variant + ' ' + right)).anyMatch(FunctionWords::contains);
        accept(variant, weigh(variant, right, NEEDED_FOR_SPACING + (grammatical ? 1.5 : 0)));
      }
    }
  }

  private void judge(String word, WordStats stats, List<String> close) {
    Suspicion best = null;
    for (String other : close) {
      Finding corrected = findings.get(other);
      String right = corrected == null ? other : corrected.instead();
      if (stats(right).votes <= stats.votes
          && stats(right).titles == 0
          && behaviour.retypes(word, right) <= 0) {
        continue;
      }
      // Only a spacing variant stands in for its correction, or two edits would become four.
      if (right.equals(word)
          || !SpacingVariants.joined(right).equals(SpacingVariants.joined(other))) {
        continue;
      }
      double cost = slipCost(word, other);
      if (cost <= MAX_SLIP_COST && mayBeSlip(word, other)) {
        Suspicion next = weigh(word, right, needed(word, other, cost));
        best = next != null && (best == null || next.odds() > best.odds()) ? next : best;
      }
    }
    accept(word, best);
  }

  private void accept(String word, @Nullable Suspicion suspicion) {
    if (suspicion != null && !isSpared.test(word)) {
      findings.put(
          word, new Finding(suspicion.right(), suspicion.evidence(), stats(word).isPublic));
    }
  }

  /** Returns null unless the odds are in favour. */
  private @Nullable Suspicion weigh(String word, String right, double needed) {
    WordStats own = stats(word);
    WordStats other = stats(right);
    double ratio = StrictMath.log((double) other.votes / (double) own.votes);
    double local = Math.min(ratio, localRatio(own, right));
    double shared = behaviour.sharedClicks(word, right).orElse(Double.NaN);
    long retypes = behaviour.retypes(word, right);
    boolean retyped = retypes >= 2;
    boolean leadsElsewhere = shared <= 0.2 && !retyped;
    boolean fitsBetter =
        local >= FITS_MUCH_BETTER || (word.length() >= LONG_WORD && ratio >= FAR_COMMONER);
    double odds =
        (ratio + local) / 2
            + (shared >= 0.6 ? SAME_ITEMS : leadsElsewhere ? OTHER_ITEMS : 0)
            + (other.titles > 0 ? IN_CATALOGUE : 0)
            + (fitsBetter && !leadsElsewhere && isNoWord(word, right) ? ONLY_OTHER_IS_A_WORD : 0)
            + (retyped ? RETYPED * Math.min(1, 3.0 * (double) retypes / (double) own.votes) : 0)
            - needed;
    // A word that one query has might be a rival in that query alone, as "rug" is to "travel mug".
    boolean attested =
        other.texts > 1
            || other.titles > 0
            || standsAlone(other)
            || retyped
            || shared >= 0.6
            || word.indexOf(' ') >= 0
            || right.indexOf(' ') >= 0;
    // A new name may still have fewer votes than an old one, but it has more weight by now.
    boolean rising = own.weight() > other.weight() && own.votes < other.votes && other.titles == 0;
    // Many search engines mend one likely slip themselves, so clicks prove nothing about that.
    boolean findsItsOwn =
        !retyped
            && !(shared >= 0.6)
            && !SpacingVariants.joined(word).equals(SpacingVariants.joined(right))
            && behaviour.isClickedLike(word, right)
            && (OrdinaryWords.contains(word) || Slips.cost(word, right) > SPELLED_BY_EAR);
    if (odds < 0
        || !attested
        || rising
        || findsItsOwn
        || behaviour.isPreferredSomewhere(word, right)) {
      return null;
    }
    String evidence =
        "%s against %s"
                .formatted(
                    Wording.count(own.votes, "vote", "votes"), Wording.number((double) other.votes))
            + (local > 0 ? ", the same neighbours" : "")
            + (shared >= 0.6 ? ", the same items clicked" : "")
            + (retyped ? ", retyped by " + Wording.count(retypes, "person", "people") : "")
            + (other.titles > 0 ? ", only that is in the catalogue" : "");
    return new Suspicion(right, odds, evidence);
  }

  /**
   * A name is no ordinary word either, but it is seldom one slip from a word that fits its place,
   * or from a long one.
   */
  private static boolean isNoWord(String word, String right) {
    return word.indexOf(' ') < 0
        && Slips.cost(word, right) <= SPELLED_BY_EAR
        && OrdinaryWords.contains(right)
        && !OrdinaryWords.contains(word);
  }

  /**
   * The mean logarithm of how much commoner the other word is in the places where a word stands.
   */
  private double localRatio(WordStats own, String right) {
    double sum = 0;
    double votes = 0;
    for (WordStats.Use use : own.uses()) {
      double expected = (double) stats(right).votes * neighbours.chanceOf(use, right);
      sum +=
          (double) use.votes()
              * StrictMath.log(expected / (double) use.votes() + LEAST_LOCAL_RATIO);
      votes += (double) use.votes();
    }
    return sum / votes;
  }

  private static double needed(String word, String other, double cost) {
    int length = Math.max(word.length(), other.length());
    // Hangul is folded into keystrokes, of which a syllable has two or three.
    int letters =
        Character.UnicodeScript.of(word.codePointAt(0)) == Character.UnicodeScript.HANGUL
            ? length / 2
            : length;
    int shared = Slips.sharedStart(word, other);
    boolean atEnd =
        shared >= Math.min(word.length(), other.length()) - 1
            && shared >= length - 2
            && cost > LIKELIEST_SLIP + 0.5;
    return NEEDED
        + NEEDED_PER_COST * (Math.max(cost, LIKELIEST_SLIP) - LIKELIEST_SLIP)
        + NEEDED_BY_LENGTH[
            Math.max(0, Math.min(NEEDED_BY_LENGTH.length - 1, letters - MIN_LETTERS))]
        + (atEnd ? NEEDED_FOR_ENDING : 0);
  }

  /** Someone who spells by ear makes one mistake, however many letters it changes. */
  private double slipCost(String word, String other) {
    double cost = Slips.cost(word, other);
    boolean byEar =
        cost > SPELLED_BY_EAR
            && cost <= MAX_SLIP_COST
            && word.chars().allMatch(c -> c >= 'a' && c <= 'z')
            && sounds.isDoubleMetaphoneEqual(word, other);
    return byEar ? SPELLED_BY_EAR : cost;
  }

  /** Digits, symbols and plurals carry meaning. A model number has too few letters to tell. */
  private static boolean mayBeSlip(String word, String other) {
    String signs = withoutLetters(word);
    return signs.equals(withoutLetters(other))
        && (signs.isEmpty() || word.length() - signs.length() >= 5)
        && !Plurals.areAlike(word, other);
  }

  private static String withoutLetters(String word) {
    StringBuilder rest = new StringBuilder();
    word.codePoints()
        .filter(c -> WordTokenizer.isDigit(c) || !WordTokenizer.isLetterOrDigit(c))
        .forEach(rest::appendCodePoint);
    return rest.toString();
  }

  private static boolean hasEnoughLetters(String word) {
    return word.length() - withoutLetters(word).length() >= MIN_LETTERS
        && !FunctionWords.contains(word);
  }

  private static boolean standsAlone(WordStats stats) {
    WordStats.Use use = stats.uses().get(0);
    return use.left() == WordStats.EDGE && use.right() == WordStats.EDGE;
  }

  private WordStats stats(String phrase) {
    WordStats stats = words.get(phrase);
    return stats != null ? stats : Objects.requireNonNull(pairs.get(phrase));
  }
}
