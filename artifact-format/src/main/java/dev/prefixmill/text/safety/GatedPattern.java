package dev.prefixmill.text.safety;

import java.util.List;
import java.util.regex.Pattern;

/**
 * A regular expression that is tried only on a text with one of some clues in it. Looking for a
 * substring is many times cheaper than trying a pattern at every position.
 */
record GatedPattern(List<String> clues, Pattern pattern) {
  /** The clues are separated by spaces, and every match of any alternative must hold one. */
  static GatedPattern of(String clues, String... alternatives) {
    return new GatedPattern(
        List.of(clues.split(" ", -1)), Pattern.compile(String.join("|", alternatives)));
  }

  boolean isFoundIn(String text) {
    for (String clue : clues) {
      if (text.contains(clue)) {
        return pattern.matcher(text).find();
      }
    }
    return false;
  }
}
