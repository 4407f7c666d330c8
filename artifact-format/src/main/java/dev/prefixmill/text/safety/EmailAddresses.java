package dev.prefixmill.text.safety;

import java.util.regex.Pattern;

/** Detects e-mail addresses, also where they are spelled out. */
final class EmailAddresses {
  private static final String WEBMAIL = "(?:gmail|hotmail|yahoo|outlook|icloud|aol|gmx|qq|proton)";
  private static final String AT = "(?:@|%40| ?[(\\[{<]at[)\\]}>] ?)";
  private static final String SPELLED_DOT = "(?: dot | ?[(\\[{<]dot[)\\]}>] ?)";

  /** A bare "at" needs more evidence than an @ does, because "jobs at example.com" is a query. */
  private static final Pattern EMAIL =
      Pattern.compile(
          String.join(
              "|",
              "[\\p{L}\\p{M}\\d_+.-]"
                  + AT
                  + "[\\p{L}\\d][\\p{L}\\p{M}\\d-]*+"
                  + "(?:\\.[\\p{L}\\d-]++)*?\\.(?!(?:png|jpe?g|gif|svg|webp)\\b)\\p{L}{2}",
              "[\\p{L}\\d_] ?@ ?" + WEBMAIL,
              "[\\p{L}\\d_](?: at | ?"
                  + AT
                  + " ?)[a-z\\d.-]++"
                  + SPELLED_DOT
                  + "(?:com|net|org|edu|gov|info|[a-z]{2})\\b",
              "[\\p{L}\\d_] at " + WEBMAIL + "[. ]com?\\b",
              "[\\p{L}\\d_] @ ?[a-z][a-z\\d-]++\\.(?:com|net|org|edu|gov)\\b",
              "\\p{L}(?:[._]|" + SPELLED_DOT + ")[\\p{L}\\d]{2,}+ at [a-z][a-z\\d-]++\\.[a-z]{2}"));

  private static final Pattern AT_IN_WORDS =
      Pattern.compile("%40|[ (\\[{<]at[ )\\]}>].*(?:\\.|dot|com?\\b)");

  private EmailAddresses() {}

  static boolean foundIn(String key) {
    return (key.contains("@") || AT_IN_WORDS.matcher(key).find()) && EMAIL.matcher(key).find();
  }
}
