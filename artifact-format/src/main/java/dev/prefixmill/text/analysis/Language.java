package dev.prefixmill.text.analysis;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The languages that share their script with another, so that a base has to say which it has. */
public enum Language {
  GERMAN("de", "en er nen"),
  SPANISH("es", "ces"),
  FRENCH("fr", "aux"),
  ITALIAN("it", "hi he"),
  PORTUGUESE("pt", "oes ais eis ns"),
  BASQUE("eu", "ak"),
  CATALAN("ca", "os"),
  CZECH("cs", "ove"),
  DANISH("da", "er"),
  DUTCH("nl", "en"),
  ESTONIAN("et", "ad ed id ud"),
  FINNISH("fi", "at et it ot ut"),
  GALICIAN("gl", "ais"),
  HUNGARIAN("hu", "ak ek ok"),
  INDONESIAN("id", "nya"),
  IRISH("ga", "acha"),
  LATVIAN("lv", "as"),
  LITHUANIAN("lt", "ai iai os"),
  NORWEGIAN("nb", "er"),
  POLISH("pl", "ow"),
  ROMANIAN("ro", "uri"),
  SWEDISH("sv", "ar er or"),
  TURKISH("tr", "lar ler"),
  BULGARIAN("bg", "ове"),
  /** It stands for any language that is written in both Cyrillic and Latin letters. */
  SERBIAN("sr", "ови"),
  PERSIAN("fa", "ها"),
  CHINESE("zh", ""),
  JAPANESE("ja", "");

  private final String tag;
  private final String endings;

  Language(String tag, String endings) {
    this.tag = tag;
    this.endings = endings;
  }

  /** Its key in a dictionary. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public Locale locale() {
    return Locale.forLanguageTag(tag);
  }

  /** Plural endings of several letters, which a stemmer does not know until they are complete. */
  List<String> endings() {
    return endings.isEmpty() ? List.of() : List.of(endings.split(" ", -1));
  }

  /** Those whose key passes a test. */
  public static Set<Language> matching(Predicate<String> hasKey) {
    return Arrays.stream(values())
        .filter(each -> hasKey.test(each.key()))
        .collect(Collectors.toUnmodifiableSet());
  }
}
