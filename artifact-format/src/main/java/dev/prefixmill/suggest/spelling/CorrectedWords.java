package dev.prefixmill.suggest.spelling;

import dev.prefixmill.shard.dictionary.Dictionary;
import dev.prefixmill.shard.dictionary.Vocabulary;
import dev.prefixmill.suggest.spelling.Respelling.Reach;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.WordTokenizer;
import dev.prefixmill.text.spelling.Corrections;
import dev.prefixmill.text.spelling.KeyboardLayouts;
import dev.prefixmill.text.spelling.OrdinaryWords;
import dev.prefixmill.text.spelling.Slips;
import dev.prefixmill.text.spelling.Tokens;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Typed text with its words corrected. A word that the job has learned to be a misspelling gets its
 * correction, and an unknown word gets its likeliest neighbour in the vocabulary. The cost does not
 * depend on the number of queries.
 *
 * @param sure the same with only the corrections that are likelier than an unknown word being
 *     meant, even with no query to confirm them; null if there are none
 * @param runnersUp the text with one word corrected in a less likely way
 */
record CorrectedWords(Respelling likeliest, @Nullable Respelling sure, List<Respelling> runnersUp) {
  /** The most that a slip costs once the log has shown that people make it. */
  private static final double LEARNED = 4;

  private static final int MIN_LETTERS = 3;
  private static final int MAX_GUESSED_WORDS = 3;
  private static final int MAX_RUNNERS_UP = 4;

  /** In a word of about this length or less, another first letter often makes a real word. */
  private static final int LEAST_SURE_OF_FIRST = 6;

  /** So long a word is seldom within two edits of another by chance. */
  private static final int LEAST_SURE_OF_FAR = 9;

  /**
   * Two words are joined even if the whole is this much rarer than the rarer of them, as a cost.
   */
  private static final double JOINING = 1;

  /**
   * How much rarer than one use an unknown word is, as a cost, by its length from three letters on.
   * Few long strings are words.
   */
  private static final double[] UNKNOWN_WORD_COST = {-1.5, 0, 1, 1.7, 2.2};

  /**
   * Returns null if there is nothing to correct. The last word is left alone while it can still
   * become a known one.
   *
   * @param typed folded
   * @param text the same before folding
   * @param confirmed a respelling that some query starts with, which an unknown word then follows
   * @param farNeighbours the words that are two edits from one, likeliest first
   */
  static @Nullable CorrectedWords of(
      String typed,
      String text,
      Dictionary dictionary,
      @Nullable Respelling confirmed,
      Function<String, List<Neighbour>> farNeighbours) {
    String twin = dictionary.table(Dictionary.Table.QUERIES).get(typed);
    if (twin != null && !twin.isEmpty() && !twin.startsWith(typed)) {
      return new CorrectedWords(respelling(typed, twin, twin, Reach.ANYWHERE), null, List.of());
    }
    if (typed.indexOf(' ') < 0 && !Tokens.isLearnable(typed)) {
      return null;
    }
    Vocabulary vocabulary = dictionary.vocabulary();
    String retyped = inOtherLayout(typed, text, vocabulary);
    if (retyped != null) {
      Respelling whole = respelling(typed, retyped, retyped, Reach.ANYWHERE);
      return new CorrectedWords(whole, whole, List.of());
    }

    int lastWord = typed.lastIndexOf(' ') + 1;
    boolean unfinished = vocabulary.costOfStart(typed.substring(lastWord)) < Vocabulary.UNKNOWN;
    int end = unfinished ? Math.max(0, lastWord - 1) : typed.length();
    String learned =
        Corrections.apply(
                typed.substring(0, end), dictionary.table(Dictionary.Table.CORRECTIONS)::get)
            + typed.substring(end);
    if (confirmed != null
        && learned.equals(typed)
        && mendsUnknownWord(confirmed.text(), typed, unfinished, vocabulary)) {
      Respelling byWords = new Respelling(confirmed.text(), confirmed.chance(), 0, Reach.ANYWHERE);
      return new CorrectedWords(byWords, byWords, List.of());
    }
    String joined = joined(learned, vocabulary);
    String[] tokens = Tokens.split(joined);
    String[] sure = tokens.clone();
    Map<Integer, List<Neighbour>> guessed = new TreeMap<>();
    for (int i = 0;
        i < tokens.length - (unfinished ? 1 : 0) && guessed.size() < MAX_GUESSED_WORDS;
        i++) {
      String word = Tokens.word(tokens[i]);
      if (isSuspect(word, joined, vocabulary)) {
        List<Neighbour> likely = neighbours(word, joined, i == tokens.length - 1, vocabulary);
        List<Neighbour> far =
            likely.stream().allMatch(Neighbour::isSplit) ? farNeighbours.apply(word) : List.of();
        boolean isFar =
            !far.isEmpty() && (likely.isEmpty() || far.get(0).cost() < likely.get(0).cost());
        likely = isFar ? far : likely;
        guessed.put(i, likely);
        if (!likely.isEmpty()) {
          tokens[i] = Tokens.withWord(tokens[i], likely.get(0).words());
          sure[i] =
              isSure(word, likely.get(0), vocabulary)
                      || (isFar && word.length() >= LEAST_SURE_OF_FAR)
                  ? tokens[i]
                  : sure[i];
        }
      }
    }
    String key = String.join(" ", tokens);
    String sureKey = joined.equals(learned) ? String.join(" ", sure) : learned;
    if (key.equals(typed) && sureKey.equals(typed)) {
      return null;
    }
    return new CorrectedWords(
        respelling(typed, learned, key, Reach.ANYWHERE),
        sureKey.equals(typed) ? null : respelling(typed, learned, sureKey, Reach.ANYWHERE),
        runnersUp(tokens, guessed).stream()
            .map(other -> respelling(typed, learned, other, Reach.FORMS))
            .toList());
  }

  /** Dropping or changing the last letter typed would always give the start of some query. */
  private static boolean mendsUnknownWord(
      String meant, String typed, boolean unfinished, Vocabulary vocabulary) {
    int slip = Slips.sharedStart(typed, meant);
    int end = typed.indexOf(' ', slip);
    if (slip >= typed.length() - 1 || (end < 0 && unfinished)) {
      return false;
    }
    String token =
        typed.substring(typed.lastIndexOf(' ', slip - 1) + 1, end < 0 ? typed.length() : end);
    return isSuspect(Tokens.word(token), typed, vocabulary);
  }

  private static Respelling respelling(String typed, String learned, String meant, Reach reach) {
    double cost = Math.min(Slips.cost(typed, learned), LEARNED) + Slips.cost(learned, meant);
    return new Respelling(meant, NoisyChannel.chanceOf(cost), 0, reach);
  }

  /** An ordinary word is taken for a slip only if a query has the result and another word. */
  private static boolean isSuspect(String word, String key, Vocabulary vocabulary) {
    return word.length() >= MIN_LETTERS
        && Tokens.isLearnable(word)
        && Tokens.isAlphabetic(word)
        && vocabulary.cost(word) == Vocabulary.UNKNOWN
        && (!OrdinaryWords.contains(word) || hasWordToConfirm(key, vocabulary));
  }

  private static List<Neighbour> neighbours(
      String word, String key, boolean isLast, Vocabulary vocabulary) {
    List<Neighbour> all = Neighbour.of(word, isLast, vocabulary);
    // With no other word to confirm it, "rill" is the middle of "drill" and not a slip for it.
    if (key.stripTrailing().indexOf(' ') < 0 && word.length() < LEAST_SURE_OF_FIRST) {
      all.removeIf(each -> each.changesOnlyFirstOf(word) || FunctionWords.contains(each.words()));
    }
    return all;
  }

  private static List<String> runnersUp(String[] tokens, Map<Integer, List<Neighbour>> guessed) {
    List<String> texts = new ArrayList<>();
    guessed.forEach(
        (token, likely) -> {
          for (int i = 1, left = MAX_RUNNERS_UP; i < likely.size() && left > 0; i++) {
            if (!likely.get(i).isSplit()) {
              String[] other = tokens.clone();
              other[token] = Tokens.withWord(tokens[token], likely.get(i).words());
              texts.add(String.join(" ", other));
              left--;
            }
          }
        });
    return texts;
  }

  /** The text that the same keys make in another layout, if only that one has known words. */
  private static @Nullable String inOtherLayout(String typed, String text, Vocabulary vocabulary) {
    if (typed.length() < MIN_LETTERS || hasKnownWord(typed, vocabulary)) {
      return null;
    }
    for (String retyped :
        KeyboardLayouts.retype(
            text,
            typed,
            letter ->
                vocabulary.costOfStart(Folding.WITHOUT_ACCENTS.key(letter)) < Vocabulary.UNKNOWN)) {
      String key = Folding.WITHOUT_ACCENTS.key(retyped) + (typed.endsWith(" ") ? " " : "");
      if (isKnown(key, vocabulary) && !isKnown(typed, vocabulary)) {
        return key;
      }
    }
    return null;
  }

  private static boolean hasKnownWord(String key, Vocabulary vocabulary) {
    String[] words = Tokens.split(key);
    for (int i = 0; i < words.length; i++) {
      if (words[i].length() >= MIN_LETTERS
          && !WordTokenizer.isDigit(words[i].charAt(0))
          && cost(words[i], i == words.length - 1, vocabulary) < Vocabulary.UNKNOWN) {
        return true;
      }
    }
    return false;
  }

  /** Whether some word is known, or is no ordinary word and so a slip itself. */
  private static boolean hasWordToConfirm(String key, Vocabulary vocabulary) {
    String[] words = Tokens.words(key);
    return IntStream.range(0, words.length)
        .anyMatch(
            i ->
                words[i].length() > 1
                    && !FunctionWords.contains(words[i])
                    && (cost(words[i], i == words.length - 1, vocabulary) < Vocabulary.UNKNOWN
                        || !OrdinaryWords.contains(words[i])));
  }

  private static boolean isKnown(String key, Vocabulary vocabulary) {
    String[] words = Tokens.words(key);
    for (int i = 0; i < words.length; i++) {
      if (cost(words[i], i == words.length - 1, vocabulary) == Vocabulary.UNKNOWN) {
        return false;
      }
    }
    return true;
  }

  /**
   * Joins each two words in a row, or the halves of a hyphenated one, that are known only or mainly
   * as one.
   */
  private static String joined(String key, Vocabulary vocabulary) {
    List<String> words = new ArrayList<>(List.of(Tokens.split(key)));
    for (int i = 0; i < words.size(); i++) {
      String word = words.get(i);
      if (word.indexOf('-') > 0
          && vocabulary.cost(word) == Vocabulary.UNKNOWN
          && isJoinable(word.replace("-", ""), vocabulary)) {
        words.set(i, word.replace("-", ""));
      } else if (i + 1 < words.size()
          && !word.isEmpty()
          && !words.get(i + 1).isEmpty()
          && isJoinable(word + words.get(i + 1), vocabulary)
          && vocabulary.cost(word + words.get(i + 1))
              < Math.max(
                      vocabulary.cost(word),
                      cost(words.get(i + 1), i + 2 == words.size(), vocabulary))
                  + (FunctionWords.contains(word) ? 0 : JOINING)) {
        words.set(i, word + words.remove(i + 1));
      }
    }
    return String.join(" ", words);
  }

  /** The last word may still be growing, so it costs what its commonest completion does. */
  private static double cost(String word, boolean isLast, Vocabulary vocabulary) {
    return isLast ? vocabulary.costOfStart(word) : vocabulary.cost(word);
  }

  private static boolean isJoinable(String word, Vocabulary vocabulary) {
    return vocabulary.cost(word) < Vocabulary.UNKNOWN && Tokens.isAlphabetic(word);
  }

  /** Many real words are two others joined, or another with a different ending. */
  private static boolean isSure(String word, Neighbour best, Vocabulary vocabulary) {
    int length = Math.min(word.length() - MIN_LETTERS, UNKNOWN_WORD_COST.length - 1);
    return best.cost() <= vocabulary.costOfOneUse() + UNKNOWN_WORD_COST[length]
        && !best.isSplit()
        && !OrdinaryWords.contains(word)
        && vocabulary.cost(best.words()) < Vocabulary.UNKNOWN
        && (word.length() > LEAST_SURE_OF_FIRST || word.charAt(0) == best.words().charAt(0))
        && Slips.sharedStart(word, best.words())
            < Math.max(word.length(), best.words().length()) - 1;
  }
}
