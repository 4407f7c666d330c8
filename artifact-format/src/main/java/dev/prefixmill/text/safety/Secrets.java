package dev.prefixmill.text.safety;

import java.util.List;
import java.util.regex.Pattern;

/**
 * Detects what people paste by accident: links with parameters, passwords, keys, hashes and ids.
 */
final class Secrets {
  /** The shortest run without a space that is taken for a token by its shape alone. */
  static final int SHORTEST_TOKEN = 20;

  /** The commonest keys and hashes have 32 characters or more. */
  private static final int LONGEST_PART_NUMBER = 31;

  private static final String PASSWORD =
      "(?:pass(?:word|wort|wd|code|phrase)|\\b(?:pwd|pw|senha)|contrase[nñ]a|mot de passe|wachtwoord|пароль|密码|密碼)";

  private static final List<GatedPattern> IN_KEY =
      List.of(
          // An address with a parameter, or with a user and a password.
          GatedPattern.of("= @", "(?:/|\\.[a-z]{2,6})[^ ?#]*+[?#][^ =]++=|://[^ /:]++:[^ /@]++@"),
          // A labelled password. Plain words after a colon are a question, unless there is just
          // one.
          GatedPattern.of(
              "pass pw senha contrase woord пароль 密",
              PASSWORD + "[\"']? ?[:=] ?(?:[^ ]{4,}+$|(?=[^ ]{3})[^ ]*[\\d!@#$%^&*])",
              PASSWORD + "[\"']?(?: ?= ?|:)[^ ]{4}",
              PASSWORD + "(?: is |是|为)[^ ]*[\\d!@#$%^&*]"),
          GatedPattern.of(": =", "\\b(?:pin|cvv|cvc|otp)(?: code)? ?[:=] ?\\d{3,8}\\b"),
          GatedPattern.of(
              "token secret key session bearer",
              "(?:token|secret|(?:api|access)[_ -]?key|session[_ -]?id|bearer)[\"']? ?[:= ] ?(?=[^ ]*\\d)[\\w./+=-]{16}"),
          GatedPattern.of("-----", "-----begin [a-z ]*private key"));

  /** A UUID, a hash in hexadecimal, or a key or password hash that announces itself. */
  private static final Pattern KNOWN_TOKEN =
      Pattern.compile(
          String.join(
              "|",
              "\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12}",
              "(?<!\\p{XDigit})(?=\\d*+[a-f])(?=[a-f]*+\\d)\\p{XDigit}{24}",
              // A shorter run must be a whole word with many letters, or it may be a part number.
              "(?<![a-z\\d])(?=(?:\\d*+[a-f]){5})(?=[a-f]*+\\d)\\p{XDigit}{20,23}+(?![a-z\\d])",
              "\\b(?:akia|asia)(?=[a-z]*\\d)[a-z\\d]{16}\\b|\\baiza[\\w-]{30}|\\beyj[\\w-]{10,}+\\.",
              "\\b(?:[spr]k[_-](?:live|test|proj|ant)|gh[pousr]|github_pat|glpat|xox[abprs])[_-][\\w-]{10}",
              "\\$(?:2[aby]|argon2id?|[156])\\$[^ ]{20}"));

  private static final Pattern LONG_TOKEN =
      Pattern.compile("[A-Za-z\\d+]{" + SHORTEST_TOKEN + ",}+");

  private static final Pattern MEASURE = Pattern.compile("\\d{3}");

  private Secrets() {}

  static boolean hasLabelledSecret(String key) {
    return IN_KEY.stream().anyMatch(rule -> rule.isFoundIn(key));
  }

  static boolean hasToken(String text, String key) {
    return KNOWN_TOKEN.matcher(key).find()
        || LONG_TOKEN.matcher(text).results().anyMatch(token -> looksRandom(token.group()));
  }

  /**
   * Random text changes between small letters, capitals and digits every other character or so. A
   * name in camel case has longer runs.
   */
  private static boolean looksRandom(String token) {
    int changes = Passwords.changes(token);
    return token.chars().anyMatch(Character::isDigit)
        && changes >= 8
        && 4 * changes >= token.length()
        && !looksLikePartNumber(token);
  }

  /**
   * A part number spells out a series and some measures, so it is written in one case, has a number
   * of three digits, and has more digits than a key, where they are a sixth to a quarter. A phone
   * may add the first capital.
   */
  private static boolean looksLikePartNumber(String token) {
    String rest = token.substring(1);
    return token.length() <= LONGEST_PART_NUMBER
        && MEASURE.matcher(token).find()
        && (rest.chars().noneMatch(Character::isUpperCase)
            || rest.chars().noneMatch(Character::isLowerCase))
        && 10 * token.chars().filter(Character::isDigit).count() >= 3L * token.length();
  }
}
