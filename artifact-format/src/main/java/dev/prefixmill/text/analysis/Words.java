package dev.prefixmill.text.analysis;

import dev.prefixmill.text.Folding;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.WordTokenizer;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Splits a key into its words and a word into its parts, and writes a word in other ways. */
public final class Words {
  /** A word with more parts is a hash or a serial number. */
  private static final int MAX_PARTS = 5;

  private static final int LEAST_AFTER_ELISION = 3;

  private Words() {}

  /** The words of a key, as {@link WordTokenizer} finds them. */
  public static List<Token> of(String key) {
    byte[] bytes = Utf8.bytes(key);
    int[] bounds = new int[2 * key.length()];
    int count = WordTokenizer.split(bytes, 0, bytes.length, bounds);
    for (int i = 0; i < 2 * count && bytes.length > key.length(); i++) {
      bounds[i] = Utf8.utf16Length(bytes, 0, bounds[i]);
    }
    List<Token> words = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      words.add(Token.part(key, bounds[2 * i], bounds[2 * i + 1]));
    }
    return words;
  }

  /** Splits a word wherever a letter meets a digit. Most words are their own only part. */
  public static List<Token> parts(String key, Token word) {
    List<Token> parts = null;
    int from = word.from();
    for (int at = from + 1; at < word.to(); at++) {
      char before = key.charAt(at - 1);
      char after = key.charAt(at);
      if (WordTokenizer.isDigit(before)
          ? Character.isLetter(after)
          : WordTokenizer.isDigit(after) && Character.isLetter(before)) {
        parts = parts == null ? new ArrayList<>() : parts;
        parts.add(Token.part(key, from, at));
        from = at;
      }
    }
    if (parts == null || parts.size() >= MAX_PARTS) {
      return List.of(word);
    }
    parts.add(Token.part(key, from, word.to()));
    return parts;
  }

  /** For "d'olive" these are "dolive" and "olive", and for "levi's" they are "levis" and "levi". */
  public static List<Token> withoutApostrophe(String key, Token word) {
    int apostrophe = word.term().indexOf('\'');
    if (apostrophe < 0) {
      return List.of();
    }
    Token joined = word.form(word.term().replace("'", ""));
    int at = word.from() + apostrophe;
    if (word.to() - at > LEAST_AFTER_ELISION) {
      return List.of(joined, Token.part(key, at + 1, word.to()));
    }
    // A short ending after a longer word is a case, as in the Turkish "ankara'da".
    return word.term().endsWith("'s")
            || (apostrophe > LEAST_AFTER_ELISION && !word.term().endsWith("'t"))
        ? List.of(
            joined, Token.part(key, word.from(), word.term().endsWith("'s") ? word.to() - 2 : at))
        : List.of(joined);
  }

  /** The words of a text that have an umlaut or the like, as a keyboard without one spells them. */
  public static List<Token> withDigraphs(List<Token> words, String text) {
    if (!hasLatinAccent(text)) {
      return List.of();
    }
    String lower = Normalizer.normalize(text, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    String spelled =
        lower
            .replace("ä", "ae")
            .replace("ö", "oe")
            .replace("ü", "ue")
            .replace("å", "aa")
            .replace("ø", "oe");
    List<Token> others =
        spelled.equals(lower) ? List.of() : of(Folding.WITHOUT_ACCENTS.key(spelled));
    List<Token> forms = new ArrayList<>();
    for (int i = 0; i < words.size() && others.size() == words.size(); i++) {
      if (others.get(i).term().length() > words.get(i).term().length()) {
        forms.add(words.get(i).form(others.get(i).term()));
      }
    }
    return forms;
  }

  private static boolean hasLatinAccent(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= 'Ä' && text.charAt(i) <= '\u030A') {
        return true;
      }
    }
    return false;
  }
}
