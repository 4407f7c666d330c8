package dev.prefixmill.text.spelling;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes the words of a text in their learned forms. */
public final class Capitals {
  private Capitals() {}

  /**
   * Changes the case of each word that has a form, and nothing else.
   *
   * @param forms by the word's key
   */
  public static String apply(String text, String key, Function<String, @Nullable String> forms) {
    String[] words = Tokens.words(key);
    String[] tokens = null;
    for (int i = 0; i < words.length; i++) {
      String form = words[i].isEmpty() ? null : forms.apply(words[i]);
      if (form != null) {
        tokens = tokens == null ? Tokens.split(text) : tokens;
        if (tokens.length == words.length && differInCase(form, Tokens.word(tokens[i]))) {
          tokens[i] = Tokens.withWord(tokens[i], form);
        }
      }
    }
    return tokens == null ? text : String.join(" ", tokens);
  }

  /** The Turkish ı and i have the same capital in Java, but they are two letters. */
  private static boolean differInCase(String form, String word) {
    for (int at = 0; at < Math.min(form.length(), word.length()); at++) {
      if ("ıiı".contains("" + form.charAt(at) + word.charAt(at))) {
        return false;
      }
    }
    return form.equalsIgnoreCase(word);
  }

  /**
   * A text for a key that nobody has spelled, with the capitals and accents of its words' forms.
   */
  public static String spell(String key, Function<String, @Nullable String> forms) {
    String[] tokens = Tokens.split(key);
    for (int i = 0; i < tokens.length; i++) {
      String form = forms.apply(Tokens.word(tokens[i]));
      tokens[i] = form == null ? tokens[i] : Tokens.withWord(tokens[i], form);
    }
    return String.join(" ", tokens);
  }
}
