package dev.prefixmill.job.analysis;

import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.analysis.Language;
import dev.prefixmill.text.analysis.Token;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Says how Chinese, Japanese and Korean words are spelled on a keyboard: in pinyin, in kana, and by
 * the syllable. Text of Han characters alone is read in each of the first two languages that the
 * log has.
 */
final class Readings {
  private final Set<Language> languages;
  private final Segmenter segmenter;

  Readings(Set<Language> languages, Segmenter segmenter) {
    this.languages = languages;
    this.segmenter = segmenter;
  }

  List<Token> of(String key, String text, List<Token> words) {
    if (Utf8.length(key) == key.length()) {
      return List.of();
    }
    List<Token> readings = new ArrayList<>();
    if (hasHan(key)) {
      boolean japanese =
          Segmenter.hasKana(key)
              || (languages.contains(Language.JAPANESE) && !Languages.isOnlyChinese(key));
      if (!japanese || (languages.contains(Language.CHINESE) && !Segmenter.hasKana(key))) {
        words.forEach(word -> addPinyin(word, readings));
      }
      if (japanese) {
        segmenter.japanese(key, text).stream()
            .filter(
                word ->
                    word.kind() == Token.Kind.READING
                        && !word.term().isEmpty()
                        && hasHan(key.substring(word.from(), word.to())))
            .forEach(word -> addKana(word, readings));
      }
    }
    addHangul(key, Normalizer.normalize(text, Normalizer.Form.NFC), readings);
    return readings;
  }

  static boolean hasHan(String key) {
    return key.codePoints().anyMatch(Character::isIdeographic);
  }

  /** Kuromoji gives a word one reading, and for the name of the country that is the rarer. */
  private static void addKana(Token word, List<Token> readings) {
    readings.add(word);
    if (word.term().contains("にっぽん")) {
      readings.add(
          new Token(word.kind(), word.from(), word.to(), word.term().replace("にっぽん", "にほん")));
    }
  }

  private static void addPinyin(Token word, List<Token> readings) {
    for (int at = 0, next; at < word.term().length(); at = next) {
      next = word.term().offsetByCodePoints(at, 1);
      for (String syllable : Pinyin.of(word.term().codePointAt(at))) {
        readings.add(
            new Token(
                at == 0 ? Token.Kind.READING : Token.Kind.NEXT_READING,
                word.from() + at,
                word.from() + next,
                syllable));
      }
    }
  }

  /** A key has Hangul as keystrokes already, so a reading only shows where a syllable starts. */
  private void addHangul(String key, String text, List<Token> readings) {
    int[] offsets = null;
    for (int at = 0; at < text.length(); at++) {
      if (isSyllable(text.charAt(at))) {
        offsets = offsets == null ? segmenter.keyOffsets(key, text) : offsets;
        Token.Kind kind =
            at > 0 && isSyllable(text.charAt(at - 1))
                ? Token.Kind.NEXT_READING
                : Token.Kind.READING;
        if (offsets[at] < offsets[at + 1]) {
          readings.add(
              new Token(
                  kind, offsets[at], offsets[at + 1], key.substring(offsets[at], offsets[at + 1])));
        }
      }
    }
  }

  private static boolean isSyllable(char c) {
    return c >= '가' && c <= '힣';
  }
}
