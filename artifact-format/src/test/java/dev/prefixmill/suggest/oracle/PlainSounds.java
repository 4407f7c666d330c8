package dev.prefixmill.suggest.oracle;

import dev.prefixmill.suggest.oracle.PlainWords.Word;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.codec.language.DoubleMetaphone;

/** Phonetic matching as the manual defines it. */
final class PlainSounds {
  private PlainSounds() {}

  /** The primary and the alternate sound, or none if the text starts in another script. */
  static List<String> of(List<Word> words) {
    return words.isEmpty() || words.get(0).text().charAt(0) >= 0x80
        ? List.of()
        : List.of(sound(words, false), sound(words, true));
  }

  /** The sounds that a matching query's sound may start with. */
  static List<String> prefixes(String typed) {
    if (typed.replaceAll("[^a-z]", "").length() < 4) {
      return List.of();
    }
    return of(PlainWords.of(typed)).stream()
        .map(
            sound ->
                typed.endsWith(" ") || sound.replace(" ", "").length() < 4
                    ? sound
                    : sound.stripTrailing())
        .toList();
  }

  private static String sound(List<Word> words, boolean alternate) {
    return words.stream()
        .map(word -> code(word.text(), alternate) + " ")
        .collect(Collectors.joining());
  }

  private static String code(String word, boolean alternate) {
    if (!word.matches("[a-z']+")) {
      return word;
    }
    DoubleMetaphone metaphone = new DoubleMetaphone();
    metaphone.setMaxCodeLen(32);
    String code = metaphone.doubleMetaphone(word.replace("'", ""), alternate).strip();
    return code.isEmpty() ? word : code.replace("0", "Q");
  }
}
