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
    String[] tokens = Tokens.split(text);
    String[] words = Tokens.words(key);
    if (tokens.length != words.length) {
      return text;
    }
    for (int i = 0; i < tokens.length; i++) {
      String form = forms.apply(words[i]);
      if (form != null && form.equalsIgnoreCase(Tokens.word(tokens[i]))) {
        tokens[i] = Tokens.withWord(tokens[i], form);
      }
    }
    return String.join(" ", tokens);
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
