package dev.prefixmill.job.analysis;

import dev.prefixmill.text.Folding;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.WordTokenizer;
import dev.prefixmill.text.analysis.FormRules;
import dev.prefixmill.text.analysis.Language;
import dev.prefixmill.text.analysis.Token;
import dev.prefixmill.text.analysis.Words;
import dev.prefixmill.text.spelling.Tokens;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Gives a small number its other spellings: digits, a word, an ordinal or a Roman numeral. "One",
 * "i", "v" and "x" are also words, so those need evidence from the log, which is a set of keys:
 *
 * <pre>
 * "gta v", "one piece"   the log has the same neighbour with the digits, or with another numeral
 * "v"                    the log uses it mostly as a word
 * </pre>
 */
final class Numerals {
  private static final Map<String, String> ALSO_WORDS =
      Map.of("one", "1", "i", "1", "v", "5", "x", "10");

  /** A pair is evidence unless it is this many times commoner than its twin, as "can i" is. */
  private static final int MOST_PER_TWIN = 10;

  private static final int LEAST_LETTERS_OF_NAME = 3;

  private final NumberWords spelled;
  private final FormRules rules;
  private final Function<String, @Nullable String> evidence;

  Numerals(FormRules rules, Function<String, @Nullable String> evidence, Folding folding) {
    spelled = NumberWords.of(Languages.ofNumbers(rules.languages()), folding);
    this.rules = rules;
    this.evidence = evidence;
  }

  /** Takes keys that may be shown. */
  static Set<String> learn(List<String> keys, Set<Language> languages, Folding folding) {
    NumberWords spelled = NumberWords.of(Languages.ofNumbers(languages), folding);
    List<List<Token>> texts = keys.stream().map(Words::of).toList();
    Map<String, Integer> pairs = new HashMap<>();
    Map<String, Integer> series = new HashMap<>();
    for (List<Token> words : texts) {
      for (int i = 0; i < words.size(); i++) {
        String word = words.get(i).term();
        if (ALSO_WORDS.containsKey(word) || ALSO_WORDS.containsValue(word)) {
          pairsAt(words, i, word).forEach(pair -> pairs.merge(pair, 1, Integer::sum));
        } else if (spelled.digitsOfRoman(word) != null && followsName(words, i)) {
          series.merge(words.get(i - 1).term(), 1, Integer::sum);
        }
      }
    }
    Set<String> found = new HashSet<>();
    Map<String, Integer> asWord = new HashMap<>();
    for (List<Token> words : texts) {
      for (int i = 0; i < words.size(); i++) {
        String word = words.get(i).term();
        String digits = ALSO_WORDS.get(word);
        if (digits != null) {
          List<String> own = pairsAt(words, i, word);
          List<String> twins = pairsAt(words, i, digits);
          boolean isNumber = mayStandAlone(words, i, word);
          for (int side = 0; side < own.size() && side < twins.size(); side++) {
            int others =
                pairs.getOrDefault(twins.get(side), 0)
                    + (word.length() == 1 ? series.getOrDefault(words.get(i - 1).term(), 0) : 0);
            if (others * MOST_PER_TWIN >= pairs.getOrDefault(own.get(side), 1)) {
              found.add(own.get(side));
              isNumber = true;
            }
          }
          asWord.merge(word, isNumber ? -1 : 1, Integer::sum);
        }
      }
    }
    asWord.forEach((word, surplus) -> found.addAll(surplus > 0 ? List.of(word) : List.of()));
    return found;
  }

  /** Adds the digits and the other spellings of each number that is spelled out. */
  void addDigits(List<Token> words, Collection<Token> tokens) {
    for (int i = 0; i < words.size(); i++) {
      Token word = words.get(i);
      String digits = spelled.digitsOf(word.term());
      String next =
          digits == null || i + 1 == words.size()
              ? null
              : spelled.digitsOf(words.get(i + 1).term());
      if (digits != null && next != null && digits.matches("[2-9]0") && next.matches("\\d\\D*")) {
        tokens.add(
            new Token(Token.Kind.FORM, word.from(), words.get(++i).to(), digits.charAt(0) + next));
        continue;
      }
      digits =
          digits == null && followsName(words, i) ? spelled.digitsOfRoman(word.term()) : digits;
      if (digits != null && isNumber(words, i, word.term())) {
        tokens.add(word.form(digits));
        addSpellings(words, i, digits, true, tokens);
      }
    }
  }

  /**
   * Adds the spellings of each number in digits, unless it is a measure. Few people spell those.
   */
  void addSpellings(String key, List<Token> words, Collection<Token> tokens) {
    for (int i = 0; i < words.size(); i++) {
      Token number = words.get(i);
      if (WordTokenizer.isDigit(number.term().charAt(0)) && !isMeasure(key, words, i)) {
        addSpellings(words, i, number.term(), !key.startsWith("-", number.to()), tokens);
      }
    }
  }

  private void addSpellings(
      List<Token> words, int at, String digits, boolean mayBeRoman, Collection<Token> tokens) {
    List<String> spellings = new ArrayList<>(spelled.wordsFor(digits));
    String roman = spelled.romanFor(digits);
    if (roman != null && mayBeRoman && followsName(words, at)) {
      spellings.add(roman);
    }
    spellings.remove(words.get(at).term());
    for (String spelling : spellings) {
      if (isNumber(words, at, spelling)
          || (spelling.equals("one") && evidence.apply(spelling) == null)) {
        tokens.add(words.get(at).form(spelling));
      }
    }
  }

  /** Whether a spelling would be a number in the place of a word. */
  private boolean isNumber(List<Token> words, int at, String spelling) {
    return !ALSO_WORDS.containsKey(spelling)
        || pairsAt(words, at, spelling).stream().anyMatch(pair -> evidence.apply(pair) != null)
        || (mayStandAlone(words, at, spelling) && evidence.apply(spelling) == null);
  }

  private boolean isMeasure(String key, List<Token> words, int at) {
    Token next = Units.nameAfter(key, words, at);
    return (next != null
            && (next.term().equals("x")
                || rules.unit(next.term()) != null
                || Numbers.isNumber(next)))
        || (at > 0
            && (words.get(at - 1).term().equals("x") || Numbers.isNumber(words.get(at - 1))));
  }

  /** As in "gta v" and "world war i". */
  private static boolean mayStandAlone(List<Token> words, int at, String spelling) {
    return (spelling.equals("v") || spelling.equals("i"))
        && at == words.size() - 1
        && followsName(words, at);
  }

  /** A spelling in the place of a word, with each neighbour that can say what it is. */
  private static List<String> pairsAt(List<Token> words, int at, String spelling) {
    List<String> pairs = new ArrayList<>(2);
    boolean beforeNumber = at + 1 < words.size() && Numbers.hasDigit(words.get(at + 1).term());
    if (followsName(words, at) && !beforeNumber) {
      pairs.add(words.get(at - 1).term() + ' ' + spelling);
    }
    if ((spelling.equals("one") || spelling.equals("1")) && followsName(words, at + 2)) {
      pairs.add(spelling + ' ' + words.get(at + 1).term());
    }
    return pairs;
  }

  private static boolean followsName(List<Token> words, int at) {
    String before = at == 0 || at > words.size() ? "" : words.get(at - 1).term();
    return before.length() >= LEAST_LETTERS_OF_NAME
        && Tokens.isAlphabetic(before)
        && !FunctionWords.contains(before);
  }
}
