package dev.prefixmill.text.safety;

import java.util.stream.Stream;

/**
 * Lists the slips by which a word is still read as itself. The first letter stays, and a short word
 * keeps all its letters, because it is one step from many innocent ones.
 */
final class Mistypings {
  private static final int SHORTEST_TO_LOSE_A_LETTER = 6;
  private static final int SHORTEST_TO_CHANGE_A_VOWEL = 7;
  private static final String VOWELS = "aeiouy";

  private Mistypings() {}

  static Stream<String> of(String word) {
    Stream.Builder<String> slips = Stream.builder();
    slips.add(word.charAt(0) + word);
    for (int at = 1; at < word.length(); at++) {
      String before = word.substring(0, at);
      char letter = word.charAt(at);
      String after = word.substring(at + 1);
      slips.add(before + letter + letter + after);
      if (!after.isEmpty()) {
        slips.add(before + after.charAt(0) + letter + after.substring(1));
      }
      if (word.length() >= SHORTEST_TO_LOSE_A_LETTER) {
        slips.add(before + after);
      }
      if (word.length() >= SHORTEST_TO_CHANGE_A_VOWEL && VOWELS.indexOf(letter) >= 0) {
        VOWELS.chars().forEach(vowel -> slips.add(before + (char) vowel + after));
      }
    }
    return slips.build().filter(slip -> !slip.equals(word)).distinct();
  }
}
