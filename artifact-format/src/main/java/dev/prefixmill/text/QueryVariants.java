package dev.prefixmill.text;

import java.util.ArrayList;
import java.util.List;

/**
 * Tells whether two keys differ only in spacing, light punctuation, regular plurals or word order.
 */
public final class QueryVariants {
  /** How two keys differ, from the least difference to the greatest. */
  public enum Difference {
    SPACING,
    PLURAL,
    ORDER,
    /**
     * They have the same words in another order, but one is a word such as "to", so order matters.
     */
    DIRECTION,
    WORDS
  }

  static final String SEPARATORS = " -.,:";

  private QueryVariants() {}

  public static Difference between(String a, String b) {
    List<String> wordsOfA = words(a);
    List<String> wordsOfB = words(b);
    if (wordsOfA.isEmpty() || wordsOfB.isEmpty() || !numbers(a).equals(numbers(b))) {
      return Difference.WORDS;
    }
    String joinedA = String.join("", wordsOfA);
    String joinedB = String.join("", wordsOfB);
    // A separate s is not a plural ending: "xbox one s" is not "xbox one".
    boolean endInWords =
        wordsOfA.get(wordsOfA.size() - 1).length() >= 3
            && wordsOfB.get(wordsOfB.size() - 1).length() >= 3;
    if (joinedA.equals(joinedB)) {
      return Difference.SPACING;
    }
    if (endInWords && Plurals.areAlike(joinedA, joinedB)) {
      return Difference.PLURAL;
    }
    if (!haveSameWords(wordsOfA, wordsOfB)) {
      return Difference.WORDS;
    }
    for (int i = 0; i < wordsOfA.size(); i++) {
      if (!Plurals.areAlike(wordsOfA.get(i), wordsOfB.get(i))) {
        return isDirected(wordsOfA) && isDirected(wordsOfB)
            ? Difference.DIRECTION
            : Difference.ORDER;
      }
    }
    return Difference.PLURAL;
  }

  private static boolean isDirected(List<String> words) {
    return words.size() > 2
        && words.subList(1, words.size() - 1).stream().anyMatch(FunctionWords::contains);
  }

  private static List<String> words(String key) {
    List<String> words = new ArrayList<>();
    StringBuilder word = new StringBuilder();
    for (int i = 0; i <= key.length(); i++) {
      char c = i < key.length() ? key.charAt(i) : ' ';
      if (SEPARATORS.indexOf(c) < 0) {
        if (c != '\'') {
          word.append(c);
        }
      } else if (!word.isEmpty()) {
        words.add(word.toString());
        word.setLength(0);
      }
    }
    return words;
  }

  /**
   * Lists a key's numbers in order. This keeps "1.5", "1-5" and "15" apart, and also "2 for 1" and
   * "1 for 2".
   */
  private static String numbers(String key) {
    StringBuilder numbers = new StringBuilder();
    for (int i = 0; i < key.length(); i++) {
      char c = key.charAt(i);
      boolean afterDigit = i > 0 && WordTokenizer.isDigit(key.charAt(i - 1));
      boolean beforeDigit = i + 1 < key.length() && WordTokenizer.isDigit(key.charAt(i + 1));
      boolean leads = (c == '.' || c == '-') && (i == 0 || key.charAt(i - 1) == ' ');
      if (WordTokenizer.isDigit(c)) {
        numbers.append(c).append(beforeDigit ? "" : " ");
      } else if (beforeDigit && c != ' ' && SEPARATORS.indexOf(c) >= 0 && (afterDigit || leads)) {
        numbers.append(c);
      }
    }
    return numbers.toString();
  }

  private static boolean haveSameWords(List<String> a, List<String> b) {
    List<String> unpaired = new ArrayList<>(b);
    List<String> inflected = new ArrayList<>();
    for (String word : a) {
      if (!unpaired.remove(word)) {
        inflected.add(word);
      }
    }
    for (String word : inflected) {
      int i = 0;
      while (i < unpaired.size() && !Plurals.areAlike(word, unpaired.get(i))) {
        i++;
      }
      if (i == unpaired.size()) {
        return false;
      }
      unpaired.remove(i);
    }
    return unpaired.isEmpty();
  }
}
