package dev.prefixmill.text.spelling;

import dev.prefixmill.text.WordTokenizer;

/**
 * A token is what stands between spaces. Its word is the token without the punctuation around it.
 */
public final class Tokens {
  private static final String OPENING = "([{\"«¿¡";
  private static final String CLOSING = ")]}\"»,:;!?.،、。";

  private Tokens() {}

  public static String[] split(String text) {
    int count = 1;
    for (int at = text.indexOf(' '); at >= 0; at = text.indexOf(' ', at + 1)) {
      count++;
    }
    String[] tokens = new String[count];
    for (int i = 0, from = 0; i < count; i++) {
      int to = i == count - 1 ? text.length() : text.indexOf(' ', from);
      tokens[i] = text.substring(from, to);
      from = to + 1;
    }
    return tokens;
  }

  /** The word of each token, which is empty for a token of punctuation alone. */
  public static String[] words(String text) {
    String[] words = split(text);
    for (int i = 0; i < words.length; i++) {
      words[i] = word(words[i]);
    }
    return words;
  }

  public static String word(String token) {
    int from = 0;
    int to = token.length();
    while (from < to && isAmong(token.charAt(from), OPENING)) {
      from++;
    }
    while (from < to && isAmong(token.charAt(to - 1), CLOSING)) {
      to--;
    }
    return token.substring(from, to);
  }

  /** Puts another word into a token, and keeps its punctuation. */
  public static String withWord(String token, String other) {
    String word = word(token);
    int from = token.indexOf(word);
    return word.length() == token.length()
        ? other
        : token.substring(0, from) + other + token.substring(from + word.length());
  }

  /** Whether a word is of a script with spaces, and short enough to be learned. */
  public static boolean isLearnable(String word) {
    return !word.isEmpty() && word.length() <= 40 && !WordTokenizer.hasUnspaced(word);
  }

  /** Whether a word has letters alone, with their marks. */
  public static boolean isAlphabetic(String word) {
    for (int at = 0, c; at < word.length(); at += Character.charCount(c)) {
      c = word.codePointAt(at);
      if (!WordTokenizer.isLetterOrDigit(c) || WordTokenizer.isDigit(c)) {
        return false;
      }
    }
    return true;
  }

  private static boolean isAmong(char c, String signs) {
    return (c < 'a' || c > 'z') && signs.indexOf(c) >= 0;
  }
}
