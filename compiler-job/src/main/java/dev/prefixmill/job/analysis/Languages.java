package dev.prefixmill.job.analysis;

import com.ibm.icu.util.ULocale;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.analysis.Language;
import dev.prefixmill.text.spelling.Tokens;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Tells which {@link Language}s a log has: its main one, and those that have a fair share. */
final class Languages {
  /** A language needs this share of the texts in its script. */
  private static final double LEAST_SHARE = 0.015;

  /**
   * Words that are common in searches of one language, and no words of the others or of English.
   */
  private static final Map<Language, Set<String>> MARKERS =
      Map.of(
          Language.GERMAN,
              Set.of("fur", "für", "und", "ohne", "der", "wie", "damen", "herren", "kaufen"),
          Language.SPANISH, Set.of("para", "mujer", "hombre", "cual", "donde", "precio"),
          Language.FRENCH,
              Set.of("avec", "une", "sur", "femme", "homme", "quel", "quelle", "prix", "du", "et"),
          Language.ITALIAN, Set.of("della", "delle", "dei", "uomo", "senza", "prezzo", "di"),
          Language.PORTUGUESE,
              Set.of("uma", "em", "feminino", "masculino", "preco", "preço", "nao"));

  private static final Pattern CYRILLIC = Pattern.compile("[а-яђ-џ]");

  /** Over half of all Russian, Ukrainian or Bulgarian queries have one of these. */
  private static final Pattern NOT_SERBIAN = Pattern.compile("[йщъыьэюяєіїґ]");

  private static final double MOST_NOT_SERBIAN = 0.25;

  private static final Charset JAPANESE = Charset.forName("Shift_JIS");

  private Languages() {}

  /** Takes the keys of a sample, and the same as they are written. */
  static Set<Language> of(List<String> keys, List<String> texts) {
    Set<Language> found = byMarkers(keys);
    Language main = MainLanguage.of(texts);
    // Japanese and Chinese are told by their scripts.
    if (main != null && main != Language.JAPANESE && main != Language.CHINESE) {
      found.add(main);
    }
    List<String> cyrillic = keys.stream().filter(key -> CYRILLIC.matcher(key).find()).toList();
    if (cyrillic.stream().filter(key -> NOT_SERBIAN.matcher(key).find()).count()
        < MOST_NOT_SERBIAN * cyrillic.size()) {
      found.add(Language.SERBIAN);
    }
    return found;
  }

  /** The one language, beside English, in which numbers and units are spelled, if there is one. */
  static List<ULocale> ofNumbers(Set<Language> languages) {
    List<Language> spaced =
        languages.stream()
            .filter(
                each ->
                    each != Language.JAPANESE
                        && each != Language.CHINESE
                        && each != Language.SERBIAN)
            .toList();
    return spaced.size() == 1
        ? List.of(ULocale.US, ULocale.forLocale(spaced.get(0).locale()))
        : List.of(ULocale.US);
  }

  private static Set<Language> byMarkers(List<String> keys) {
    Map<Language, Integer> counts = new EnumMap<>(Language.class);
    int latin = 0;
    int eastern = 0;
    for (String key : keys) {
      if (Utf8.length(key) > key.length() && (Segmenter.hasKana(key) || Readings.hasHan(key))) {
        eastern++;
        counts.merge(Language.JAPANESE, Segmenter.hasKana(key) ? 1 : 0, Integer::sum);
        counts.merge(Language.CHINESE, isOnlyChinese(key) ? 1 : 0, Integer::sum);
      } else if (key.charAt(0) < 0x300) {
        latin++;
        List<String> words = List.of(Tokens.split(key));
        MARKERS.forEach(
            (language, markers) ->
                counts.merge(language, Collections.disjoint(markers, words) ? 0 : 1, Integer::sum));
      }
    }
    Set<Language> found = EnumSet.noneOf(Language.class);
    for (Map.Entry<Language, Integer> count : counts.entrySet()) {
      if (count.getValue()
          > LEAST_SHARE * (MARKERS.containsKey(count.getKey()) ? latin : eastern)) {
        found.add(count.getKey());
      }
    }
    return found;
  }

  /** Whether a key has a Han character that Japanese does not use. */
  static boolean isOnlyChinese(String key) {
    CharsetEncoder japanese = JAPANESE.newEncoder();
    return key.codePoints()
        .anyMatch(c -> Character.isIdeographic(c) && !japanese.canEncode(Character.toString(c)));
  }
}
