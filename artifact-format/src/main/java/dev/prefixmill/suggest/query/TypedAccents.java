package dev.prefixmill.suggest.query;

import dev.prefixmill.text.Folding;
import dev.prefixmill.text.analysis.Token;
import dev.prefixmill.text.analysis.Words;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The typed words that have an accent on a Latin letter, which a key does not keep. */
public final class TypedAccents {
  private final String typed;
  private final List<String> words;

  private TypedAccents(String typed, List<String> words) {
    this.typed = typed;
    this.words = words;
  }

  /** Returns null if a text has none. */
  static @Nullable TypedAccents of(String text) {
    if (!hasAccent(text)) {
      return null;
    }
    List<String> words = wordsOf(text).stream().filter(TypedAccents::hasAccent).toList();
    return words.isEmpty() ? null : new TypedAccents(text, words);
  }

  /** Whether each starts a word of a text that has its accents, and perhaps more. */
  public boolean areIn(String text) {
    return text.startsWith(typed) || (hasAccent(text) && areIn(wordsOf(text), false));
  }

  /** Whether a text has some of their letters with another accent. */
  public boolean conflictWith(String text) {
    return !text.startsWith(typed) && hasAccent(text) && !areIn(wordsOf(text), true);
  }

  private boolean areIn(List<String> others, boolean mayLack) {
    return words.stream()
        .allMatch(word -> others.stream().anyMatch(other -> starts(word, other, mayLack)));
  }

  private static boolean starts(String word, String other, boolean mayLack) {
    for (int at = 0; at < word.length() && at < other.length(); at++) {
      char typed = word.charAt(at);
      char shown = other.charAt(at);
      if (typed != shown && typed >= 0x80 && !(mayLack && shown < 0x80)) {
        return false;
      }
    }
    return Folding.WITHOUT_ACCENTS.key(other).startsWith(Folding.WITHOUT_ACCENTS.key(word));
  }

  private static List<String> wordsOf(String text) {
    return Words.of(Folding.WITH_ACCENTS.key(text)).stream().map(Token::term).toList();
  }

  private static boolean hasAccent(String text) {
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c >= 'À' && (c <= '\u024F' || (c >= '\u0300' && c <= '\u036F') || (c >> 8) == 0x1E)) {
        return true;
      }
    }
    return false;
  }
}
