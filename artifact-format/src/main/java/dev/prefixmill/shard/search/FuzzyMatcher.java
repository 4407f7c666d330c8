package dev.prefixmill.shard.search;

import static dev.prefixmill.text.WordTokenizer.isDigit;

import dev.prefixmill.text.Folding;
import dev.prefixmill.text.Utf8;

/**
 * Typo matching: which edits are allowed, and whether so many of them turn typed text into a prefix
 * of a key. An edit adds, drops or replaces a character, or swaps two neighbours.
 */
final class FuzzyMatcher {
  /** Stands for the character before the first. */
  static final int START = -1;

  private static final int ONE_EDIT_FROM = 3;
  private static final int TWO_EDITS_FROM = 8;

  /** In shorter text another first letter makes another word: "hal" is not on its way to "call". */
  private static final int FIRST_LETTER_FROM = 5;

  /** Nor is "dead i" on its way to "dead space": one edit is too much of so short a last word. */
  private static final int LAST_WORD_FROM = 3;

  private static final int FIRST_HAN = 0x3400;
  private static final int END = -2;

  /** The typed code points, without a trailing space. */
  final int[] typed = new int[Folding.BUFFER_BYTES];

  int length;
  int budget;

  /** Whether a space was typed last, so that the match must end where a word does. */
  boolean ended;

  /** How many bytes of the last key decided its match. Any key that shares them fares alike. */
  int examined;

  private boolean firstLetter;

  /** From this place on, the only edit is a swap. */
  private int fixedFrom;

  private byte[] key = {};
  private int keyEnd;

  boolean prepare(byte[] folded, int bytes, String text, boolean far) {
    ended = bytes > 0 && folded[bytes - 1] == ' ';
    length = 0;
    for (int at = 0; at < (ended ? bytes - 1 : bytes); at += Utf8.width(folded[at])) {
      typed[length++] = Utf8.codePointAt(folded, at);
    }
    // Folding takes a Hangul syllable apart, but it is still one character.
    int characters =
        bytes == length
            ? Math.min(length, text.length())
            : Math.min(length, countWithoutPadding(text));
    budget = far && characters >= TWO_EDITS_FROM ? 2 : 1;
    firstLetter = far ? characters < FIRST_LETTER_FROM : characters >= FIRST_LETTER_FROM;
    int lastWord = length;
    while (lastWord > 0 && typed[lastWord - 1] != ' ') {
      lastWord--;
    }
    boolean shortLastWord = lastWord > 0 && length - lastWord < LAST_WORD_FROM;
    fixedFrom = shortLastWord && !far ? lastWord : Integer.MAX_VALUE;
    return characters >= ONE_EDIT_FROM && (!far || budget == 2 || firstLetter || shortLastWord);
  }

  /** Whether the text is long enough for an edit anywhere in it, once prepared for one edit. */
  boolean isDistinctive() {
    return firstLetter;
  }

  // Digits are never corrected: none is added, dropped or moved, and no number is split or joined.
  // Each rule takes the place i in the typed text, and the character of the key before the edit.

  boolean maySwap(int i) {
    return i + 1 < length
        && typed[i] != typed[i + 1]
        && !isDigit(typed[i])
        && !isDigit(typed[i + 1]);
  }

  boolean mayDrop(int i, int before) {
    return mayReplace(i, before) && !(isDigit(before) && i + 1 < length && isDigit(typed[i + 1]));
  }

  boolean mayReplace(int i, int before) {
    return i < Math.min(length, fixedFrom)
        && !isDigit(typed[i])
        && (before != START || firstLetter);
  }

  boolean mayAdd(int i, int before) {
    return i < fixedFrom
        && (before != START || firstLetter)
        && !(isDigit(before) && i < length && isDigit(typed[i]));
  }

  /** Whether an edit may bring in a character. A new first letter must be of the same alphabet. */
  boolean mayBring(int character, int before) {
    return !isDigit(character)
        && (before != START || (character >= alphabetStart() && character < alphabetEnd()));
  }

  /** An alphabet is taken to be a to z, or else the 256 code points around the first one typed. */
  int alphabetStart() {
    return typed[0] < 0x80 ? 'a' : typed[0] & ~0xFF;
  }

  int alphabetEnd() {
    return typed[0] < 0x80 ? 'z' + 1 : Math.min(FIRST_HAN, (typed[0] | 0xFF) + 1);
  }

  /** How many of the key's first bytes match, or {@link InputMatcher#NO_MATCH}. */
  int match(byte[] candidate, int from, int to) {
    key = candidate;
    keyEnd = to;
    examined = from;
    int end = match(0, from, START, budget);
    examined -= from;
    return end < 0 ? InputMatcher.NO_MATCH : end - from;
  }

  private int match(int typedFrom, int keyFrom, int previous, int left) {
    int i = typedFrom;
    int at = keyFrom;
    int before = previous;
    int c = characterAt(at);
    while (i < length && c == typed[i]) {
      before = c;
      i++;
      at += Utf8.widthOf(c);
      c = characterAt(at);
    }
    int next = at + Utf8.widthOf(c);
    examined = Math.max(examined, next);
    if (i == length && (!ended || c == ' ' || c == END)) {
      return at;
    }
    if (left == 0) {
      return -1;
    }
    int end = -1;
    if (maySwap(i) && c == typed[i + 1]) {
      int second = characterAt(next);
      examined = Math.max(examined, next + Utf8.widthOf(second));
      if (second == typed[i]) {
        end = match(i + 2, next + Utf8.widthOf(second), second, left - 1);
      }
    }
    if (c != END && mayBring(c, before)) {
      if (end < 0 && mayAdd(i, before)) {
        end = match(i, next, c, left - 1);
      }
      if (end < 0 && mayReplace(i, before)) {
        end = match(i + 1, next, c, left - 1);
      }
    }
    return end < 0 && mayDrop(i, before) ? match(i + 1, at, before, left - 1) : end;
  }

  private int characterAt(int at) {
    return at < keyEnd ? Utf8.codePointAt(key, at) : END;
  }

  private static int countWithoutPadding(String text) {
    String stripped = text.strip();
    return stripped.codePointCount(0, stripped.length());
  }
}
