package dev.prefixmill.job.analysis;

import com.ibm.icu.text.Transliterator;
import java.util.List;
import java.util.stream.Stream;

/** Writes a word of kana in Latin letters, with ICU. It is thread-safe. */
final class Romaji {
  private static final Transliterator TO_LATIN = Transliterator.getInstance("Hiragana-Latin; NFD");

  private Romaji() {}

  /** One is as in print, such as "ramen" and "matcha", and one as typed, "raamen" and "maccha". */
  static List<String> of(String kana) {
    String latin = TO_LATIN.transliterate(kana).replaceAll("[aeiou]~(?=[aeiou])|[~']", "");
    return Stream.of(
            latin.replace("\u0304", ""),
            latin.replaceAll("(.)\u0304", "$1$1").replace("tch", "cch"))
        .distinct()
        .filter(each -> each.matches("[a-z]+"))
        .toList();
  }
}
