package dev.prefixmill.sample;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Random;

/** The ways in which what people type differs from what they mean. */
final class TypingNoise {
  private static final String KEYBOARD = "qwertyuiop asdfghjkl zxcvbnm";

  private TypingNoise() {}

  /** The same query in another case, or without its accents. */
  static String restyle(String query, Random random) {
    int roll = random.nextInt(100);
    if (roll < 6) {
      return query.substring(0, 1).toUpperCase(Locale.ROOT) + query.substring(1);
    }
    if (roll < 7) {
      return query.toUpperCase(Locale.ROOT);
    }
    if (roll < 22) {
      return query.toLowerCase(Locale.ROOT);
    }
    if (roll < 30 && query.chars().allMatch(c -> c < 0x250)) {
      return Normalizer.normalize(query, Normalizer.Form.NFD).replaceAll("\\p{M}", "");
    }
    return query;
  }

  /** Makes one typo: a letter is dropped, doubled, transposed or replaced by a neighbouring key. */
  static String typo(String query, Random random) {
    if (query.length() < 5) {
      return query;
    }
    int at = 1 + random.nextInt(query.length() - 2);
    char letter = query.charAt(at);
    if (!Character.isLetter(letter)) {
      return query;
    }
    var typed = new StringBuilder(query);
    switch (random.nextInt(4)) {
      case 0 -> typed.deleteCharAt(at);
      case 1 -> typed.insert(at, letter);
      case 2 -> typed.deleteCharAt(at).insert(at + 1, letter);
      default -> typed.setCharAt(at, neighbour(letter));
    }
    return typed.toString();
  }

  private static char neighbour(char letter) {
    int key = KEYBOARD.indexOf(letter);
    if (key < 0) {
      return letter;
    }
    boolean endsRow = key + 1 == KEYBOARD.length() || KEYBOARD.charAt(key + 1) == ' ';
    return KEYBOARD.charAt(endsRow ? key - 1 : key + 1);
  }
}
