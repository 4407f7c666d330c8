package dev.prefixmill.text.analysis;

import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The languages that share their script with another, so that a base has to say which it has. */
public enum Language {
  GERMAN,
  SPANISH,
  FRENCH,
  ITALIAN,
  PORTUGUESE,
  CHINESE,
  JAPANESE;

  /** Its key in a dictionary. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Those whose key passes a test. */
  public static Set<Language> matching(Predicate<String> hasKey) {
    return Arrays.stream(values())
        .filter(each -> hasKey.test(each.key()))
        .collect(Collectors.toUnmodifiableSet());
  }
}
