package dev.prefixmill.text.safety;

import java.util.regex.Pattern;

/**
 * Recognises a password by its shape, wherever it stands in a text. The name of a product can have
 * the same kinds of character, so beside other words a sign in its everyday use is no evidence.
 */
final class Passwords {
  private static final int SHORTEST = 8;

  /** So many changes between kinds of character are too many for words and measures. */
  private static final int CHANGES_OF_NOISE = 5;

  private static final String SIGNS = "!@#$%^&*";
  private static final Pattern BETWEEN_WORDS = Pattern.compile("[^\\w!@#$%^&*?.+=~-]++");

  /** Small letters, capitals, digits and a sign, as password rules demand. */
  private static final Pattern STRONG =
      Pattern.compile("(?=.*[a-z]{2})(?=.*[A-Z])(?=.*\\d)(?=.*[" + SIGNS + "]).*");

  private static final Pattern EVERYDAY_SIGN =
      Pattern.compile(
          String.join(
              "|",
              "&#x?\\d++|&(?=amp$|quot$)", // An entity of HTML, cut off at its semicolon.
              "#(?=\\.|[A-Z][a-z]{3,}+[._]|[A-Z]{2})", // The anchor of a link.
              "(?<=[A-Za-z])&(?=[A-Za-z])", // Black&Decker
              "(?<=\\d)%", // 100%Cotton
              "(?<=\\d[A-Za-z]{0,2})[*@&](?=\\d++(?:[.*]|[A-Za-z]{0,4}+(?:$|[*@&-])))", // 8mm*20mm
              "[#$](?=\\d{1,3}+(?:$|[-.]|[A-Za-z]{3}))", // Screw#10
              "(?<=\\d[A-Za-z]{0,3}\\d?)#(?=[A-Za-z]{3,5}+$)", // LT1763cs8#pbf
              "(?<=[A-Za-z]{2})!(?=[A-Z][a-z]|-)")); // Jeopardy!Season2

  private Passwords() {}

  /** Whether any word of a text, as it was typed, looks like a password. */
  static boolean foundIn(String text) {
    if (text.chars().noneMatch(Passwords::isSign)) {
      return false;
    }
    for (String word : BETWEEN_WORDS.split(text, -1)) {
      if (word.length() >= SHORTEST && isPassword(word, word.equals(text) && !word.contains("."))) {
        return true;
      }
    }
    return false;
  }

  /**
   * How often a word changes between small letters, capitals, digits and signs. A capital that
   * starts a word is no change.
   */
  static int changes(String word) {
    int changes = 0;
    for (int i = 1; i < word.length(); i++) {
      char before = word.charAt(i - 1);
      char c = word.charAt(i);
      boolean startsWord = Character.isUpperCase(before) && Character.isLowerCase(c);
      changes += Character.getType(before) != Character.getType(c) && !startsWord ? 1 : 0;
    }
    return changes;
  }

  private static boolean isPassword(String word, boolean alone) {
    String rest = EVERYDAY_SIGN.matcher(word).replaceAll("");
    boolean oddSign = rest.chars().anyMatch(Passwords::isSign);
    String letters = rest.replaceAll("[^A-Za-z]", "");
    if (STRONG.matcher(word).matches()) {
      return alone || oddSign || isNoise(letters);
    }
    if (letters.length() >= 6 && isNoise(letters)) {
      return word.chars().anyMatch(Passwords::isSign) && word.chars().anyMatch(Character::isDigit);
    }
    // Many sites log their queries in lower case, which leaves only the digits and signs to go by.
    return oddSign
        && word.matches("(?=.*[a-z]{2})(?=.*\\d)(?=.*[!@$%^&*].)[a-z\\d" + SIGNS + "]++")
        && changes(word) >= CHANGES_OF_NOISE;
  }

  /** Whether letters change their case about as often as random ones do. */
  private static boolean isNoise(String letters) {
    int flips = 0;
    for (int i = 1; i < letters.length(); i++) {
      boolean flipped =
          Character.isUpperCase(letters.charAt(i)) != Character.isUpperCase(letters.charAt(i - 1));
      flips += flipped ? 1 : 0;
    }
    return flips >= 3 && 3 * flips >= 2 * (letters.length() - 1);
  }

  private static boolean isSign(int c) {
    return SIGNS.indexOf(c) >= 0;
  }
}
