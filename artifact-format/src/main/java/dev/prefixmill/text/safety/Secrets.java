package dev.prefixmill.text.safety;

import java.util.List;
import java.util.regex.Pattern;

/**
 * Detects what people paste by accident: links with parameters, passwords, keys, hashes and ids.
 */
final class Secrets {
  /** The shortest run without a space that is taken for a token by its shape alone. */
  static final int SHORTEST_TOKEN = 20;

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
              PASSWORD + "[\"']? ?[:=] ?(?:[^ ]{4,}+$|[^ ]*[\\d!@#$%^&*][^ ]{2})",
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
              "(?<!\\p{XDigit})(?=\\d*+[a-f])(?=[a-f]*+\\d)\\p{XDigit}{20}",
              "\\b(?:akia|asia)(?=[a-z]*\\d)[a-z\\d]{16}\\b|\\baiza[\\w-]{30}|\\beyj[\\w-]{10,}+\\.",
              "\\b(?:[spr]k[_-](?:live|test|proj|ant)|gh[pousr]|github_pat|glpat|xox[abprs])[_-][\\w-]{10}",
              "\\$(?:2[aby]|argon2id?|[156])\\$[^ ]{20}"));

  private static final Pattern LONG_TOKEN =
      Pattern.compile("[A-Za-z\\d+]{" + SHORTEST_TOKEN + ",}+");

  /** One word with small letters, capitals, digits and a sign, as password rules demand. */
  private static final Pattern STRONG_PASSWORD =
      Pattern.compile("(?=.*[a-z]{2})(?=.*[A-Z])(?=.*\\d)(?=.*[!@#$%^&*])[\\w!@#$%^&*?-]{8,}+");

  private static final Pattern ONLY_A_LABEL = Pattern.compile("(?i)(?:.*" + PASSWORD + " )?");

  private Secrets() {}

  static boolean hasLabelledSecret(String key) {
    return IN_KEY.stream().anyMatch(rule -> rule.isFoundIn(key));
  }

  static boolean endsInPassword(String text) {
    int lastWord = text.lastIndexOf(' ') + 1;
    return STRONG_PASSWORD.matcher(text.substring(lastWord)).matches()
        && ONLY_A_LABEL.matcher(text.substring(0, lastWord)).matches();
  }

  static boolean hasToken(String text, String key) {
    return KNOWN_TOKEN.matcher(key).find()
        || LONG_TOKEN.matcher(text).results().anyMatch(token -> looksRandom(token.group()));
  }

  /**
   * Random text changes between small letters, capitals and digits every other character or so. A
   * name in camel case, or a model number, has longer runs.
   */
  private static boolean looksRandom(String token) {
    int changes = 0;
    for (int i = 1; i < token.length(); i++) {
      char before = token.charAt(i - 1);
      char c = token.charAt(i);
      boolean startsWord = Character.isUpperCase(before) && Character.isLowerCase(c);
      changes += Character.getType(before) != Character.getType(c) && !startsWord ? 1 : 0;
    }
    return token.chars().anyMatch(Character::isDigit)
        && changes >= 8
        && 4 * changes >= token.length();
  }
}
