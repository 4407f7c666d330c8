package dev.prefixmill.suggest.oracle;

import com.ibm.icu.text.UnicodeSet;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Words and infix matching as the manual defines them, by regular expression. */
final class PlainWords {
  private static final UnicodeSet MARKS = new UnicodeSet("[[:M:][:Emoji_Modifier:]]").freeze();
  private static final UnicodeSet LETTERS = new UnicodeSet("[[:L:][:Nd:]]").freeze();
  private static final UnicodeSet EMOJI = new UnicodeSet("[[:Emoji:]-[\\u0000-\\u00FF]]").freeze();
  private static final UnicodeSet UNSPACED =
      new UnicodeSet("[[:Hani:][:Hira:][:Kana:][:Thai:][:Laoo:][:Khmr:][:Mymr:][:Tibt:]ー]")
          .freeze();

  /** Matches a word in the string of character classes that {@link #classOf} gives. */
  private static final Pattern WORD =
      Pattern.compile(
          "(?:[L9]|(?<![^_])\\.(?=9))(?:(?<!\\+)[L9]|M|\\+|'(?=[L9])|(?<=9)[.,/](?=9)|(?<=9)-(?=99?/9))*|U[UM]*|EM*");

  private PlainWords() {}

  /** A word, and the index of its first code point in the text. */
  record Word(String text, int start) {}

  static List<Word> of(String text) {
    int[] characters = text.codePoints().toArray();
    StringBuilder classes = new StringBuilder();
    for (int c : characters) {
      classes.append(classOf(c));
    }
    List<Word> words = new ArrayList<>();
    for (MatchResult word : WORD.matcher(classes).results().toList()) {
      words.add(
          new Word(new String(characters, word.start(), word.end() - word.start()), word.start()));
    }
    return words;
  }

  /** Whether every typed word is a different word of the key. The last may be unfinished. */
  static boolean matches(String typed, List<Word> typedWords, List<Word> keyWords) {
    if (typedWords.isEmpty()) {
      return false;
    }
    List<String> unused = new ArrayList<>(keyWords.stream().map(Word::text).toList());
    for (Word finished : typedWords.subList(0, typedWords.size() - 1)) {
      if (!unused.remove(finished.text())) {
        return false;
      }
    }
    Word last = typedWords.get(typedWords.size() - 1);
    String rest = typed.substring(typed.offsetByCodePoints(0, last.start()));
    String after = rest.substring(last.text().length());
    boolean unfinished =
        after.isEmpty()
            || after.equals("'")
            || (after.length() == 1 && rest.matches(".*[0-9][.,/]"));
    return unfinished
        ? unused.stream().anyMatch(word -> word.startsWith(rest))
        : unused.contains(last.text());
  }

  static boolean isLetterOrMark(int c) {
    return "LM".indexOf(classOf(c)) >= 0;
  }

  private static char classOf(int c) {
    if (MARKS.contains(c)) {
      return 'M';
    }
    if (LETTERS.contains(c)) {
      return c >= '0' && c <= '9' ? '9' : UNSPACED.contains(c) ? 'U' : 'L';
    }
    return switch (c) {
      case '+', '#' -> '+';
      case ' ' -> '_';
      case '\'', '.', ',', '/', '-' -> (char) c;
      default -> EMOJI.contains(c) ? 'E' : ' ';
    };
  }
}
