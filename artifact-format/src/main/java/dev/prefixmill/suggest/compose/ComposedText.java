package dev.prefixmill.suggest.compose;

import dev.prefixmill.text.Folding;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Utf8;

/**
 * How a composed suggestion is written: the head as it was typed, and the rest as its phrase has
 * it.
 */
final class ComposedText {
  private ComposedText() {}

  /** The finished words with the space after them, or their key if they cannot be told apart. */
  static String headAsTyped(String text, String headKey, Folding folding) {
    if (text.startsWith(headKey)) {
      return headKey;
    }
    String clean = SurfaceForm.clean(text + "x");
    String head = clean.substring(0, clean.lastIndexOf(' ') + 1);
    return headKey.equals(folding.key(head) + " ") ? head : headKey;
  }

  /** The words after the head. The key is theirs alone. */
  static String afterHead(String key, Completion completion) {
    String phrase = completion.phrase;
    if (phrase == null) {
      return key;
    }
    int from = phrase.lastIndexOf(' ');
    for (int at = completion.suffix.indexOf(' ');
        at >= 0;
        at = completion.suffix.indexOf(' ', at + 1)) {
      from = phrase.lastIndexOf(' ', from - 1);
    }
    return phrase.substring(from + 1);
  }

  /** The typed text up to where the phrase starts, and then the phrase. */
  static String ofRun(String text, String key, Completion completion, Folding folding) {
    if (completion.phrase == null && text.equals(key)) {
      return key + completion.suffix;
    }
    byte[] bytes = Utf8.bytes(key);
    String headKey = Utf8.string(bytes, 0, bytes.length - completion.tailBytes);
    String rest =
        completion.phrase != null
            ? completion.phrase
            : key.substring(headKey.length()) + completion.suffix;
    String clean = SurfaceForm.clean(text);
    for (int end = 1; end < clean.length() && !clean.startsWith(headKey); end++) {
      if (folding.key(clean.substring(0, end) + rest).equals(key + completion.suffix)) {
        return clean.substring(0, end) + rest;
      }
    }
    return headKey + rest;
  }
}
