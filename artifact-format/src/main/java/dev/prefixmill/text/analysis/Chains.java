package dev.prefixmill.text.analysis;

import dev.prefixmill.text.WordTokenizer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A chain is words with one sign between each two, which people also type without the signs:
 * "t-shirt", "r.e.m." or "6204-2rs".
 */
public final class Chains {
  /** Two numbers make one only after this many characters, so "1-2" is never "12". */
  private static final int LEAST_GROUP = 3;

  private static final int LEAST_CODE = 5;

  private Chains() {}

  /** The end of the chain that starts at a word. Most words are a chain by themselves. */
  public static int end(String key, List<Token> words, int first) {
    int end = first + 1;
    while (end < words.size()
        && words.get(end).from() == words.get(end - 1).to() + 1
        && mayLink(key, words.get(end - 1))
        && !words.get(end).isUnspaced()) {
      end++;
    }
    return end;
  }

  /** Whether the character after a word can link it to another. A dot does so only for a letter. */
  public static boolean mayLink(String key, Token word) {
    char sign = key.charAt(word.to());
    return (sign == '-' || sign == '_' || (sign == '.' && word.term().length() == 1))
        && !word.isUnspaced();
  }

  /** Whether a word of letters and digits may be a chain without its signs, or an ordinal. */
  public static boolean mayBeJoined(String word) {
    int letters = word.length() - (WordTokenizer.isDigit(word.charAt(1)) ? 2 : 1);
    return word.length() >= LEAST_CODE
        || (WordTokenizer.isDigit(word.charAt(0))
            && letters <= 2
            && "snrt".indexOf(word.charAt(word.length() - letters)) >= 0);
  }

  /** The chain as one word, or null if that would make a wrong number. */
  public static @Nullable String joined(List<Token> chain) {
    StringBuilder joined = new StringBuilder();
    boolean joinsNumbers = false;
    for (Token word : chain) {
      joinsNumbers |=
          !joined.isEmpty()
              && joined.length() < LEAST_GROUP
              && WordTokenizer.isDigit(joined.charAt(joined.length() - 1))
              && WordTokenizer.isDigit(word.term().charAt(0));
      joined.append(word.term());
    }
    return joinsNumbers && joined.length() < LEAST_CODE ? null : joined.toString().replace("'", "");
  }
}
