package dev.prefixmill.suggest.spelling;

import static dev.prefixmill.text.WordTokenizer.isDigit;

import dev.prefixmill.text.Folding;
import dev.prefixmill.text.Utf8;
import java.util.Arrays;

/**
 * Fuzzy prefix matching: whether a few edits turn the typed text into a prefix of a key. An edit
 * inserts, deletes or substitutes a character, or transposes two adjacent ones, as in the
 * restricted Damerau-Levenshtein distance. This class also defines which edits are allowed where.
 *
 * <p>It matches as far as it can, and backtracks over the possible edits only at a mismatch. With
 * at most two edits, that is linear in the length of the text. A character that already matches is
 * never edited, so "garden x " does not find "garden hose" by losing its last word and the space
 * before it.
 */
final class FuzzyMatcher {
  /** Stands for the character before the first. */
  static final int START = -1;

  private static final int MIN_LENGTH_FOR_ONE_EDIT = 3;
  private static final int MIN_LENGTH_FOR_TWO_EDITS = 8;

  /**
   * In shorter text a different first letter usually makes a different word: "hal" is not a typo
   * for "call".
   */
  private static final int MIN_LENGTH_FOR_FIRST_LETTER = 5;

  /**
   * One edit would change a shorter last word too much: "dead i" is not a typo for "dead space".
   */
  private static final int MIN_LAST_WORD_LENGTH = 3;

  private static final int FIRST_HAN = 0x3400;
  private static final int END = -2;

  /** The typed code points, without a trailing space. */
  final int[] typed = new int[Folding.BUFFER_BYTES];

  int length;
  int maxEdits;

  /**
   * Whether the typed text ends with a space, in which case the match must end at the end of a
   * word.
   */
  boolean endsWithSpace;

  /**
   * How many bytes of the last key were examined. Every key that starts with those bytes gives the
   * same result.
   */
  int examined;

  private boolean firstLetterEditable;

  /** From this position of the typed text on, only transpositions are allowed. */
  private int fixedFrom;

  /** Before this position no edit is allowed. */
  private int editableFrom;

  private byte[] key = {};
  private int keyEnd;

  /** Where the matches of the last key end. Two edits can end in no more than five places. */
  private final int[] ends = new int[8];

  private int endCount;

  /**
   * Sets the rules, and returns whether they allow any edit to this text.
   *
   * @param fallback true to allow two edits in long text, and the single edits that are otherwise
   *     forbidden
   */
  boolean prepare(byte[] folded, int bytes, String text, boolean fallback) {
    endsWithSpace = bytes > 0 && folded[bytes - 1] == ' ';
    length = 0;
    for (int at = 0; at < (endsWithSpace ? bytes - 1 : bytes); at += Utf8.width(folded[at])) {
      typed[length++] = Utf8.codePointAt(folded, at);
    }
    // Folding decomposes a Hangul syllable, but it still counts as one character.
    int characters =
        bytes == length
            ? Math.min(length, text.length())
            : Math.min(length, countWithoutPadding(text));
    editableFrom = 0;
    maxEdits = fallback && characters >= MIN_LENGTH_FOR_TWO_EDITS ? 2 : 1;
    firstLetterEditable =
        fallback
            ? characters < MIN_LENGTH_FOR_FIRST_LETTER
            : characters >= MIN_LENGTH_FOR_FIRST_LETTER;
    int lastWord = length;
    while (lastWord > 0 && typed[lastWord - 1] != ' ') {
      lastWord--;
    }
    boolean shortLastWord = lastWord > 0 && length - lastWord < MIN_LAST_WORD_LENGTH;
    fixedFrom = shortLastWord && !fallback ? lastWord : Integer.MAX_VALUE;
    return characters >= MIN_LENGTH_FOR_ONE_EDIT
        && (!fallback || maxEdits == 2 || firstLetterEditable || shortLastWord);
  }

  /** Allows no edit in the first characters of the prepared text. */
  void keepStart(int characters) {
    editableFrom = characters;
  }

  /** Whether the first letter may be edited. */
  boolean allowsFirstLetterEdit() {
    return firstLetterEditable;
  }

  // Digits are never inserted, deleted or moved, and no number is split or joined.
  // Each rule takes the position i in the typed text, and the key's character before the edit.

  boolean mayTranspose(int i) {
    return i >= editableFrom
        && i + 1 < length
        && typed[i] != typed[i + 1]
        && !isDigit(typed[i])
        && !isDigit(typed[i + 1]);
  }

  boolean mayDelete(int i, int before) {
    return maySubstitute(i, before)
        && !(isDigit(before) && i + 1 < length && isDigit(typed[i + 1]));
  }

  boolean maySubstitute(int i, int before) {
    return i >= editableFrom
        && i < Math.min(length, fixedFrom)
        && !isDigit(typed[i])
        && (before != START || firstLetterEditable);
  }

  boolean mayInsert(int i, int before) {
    return i >= editableFrom
        && i < fixedFrom
        && (before != START || firstLetterEditable)
        && !(isDigit(before) && i < length && isDigit(typed[i]));
  }

  /**
   * Whether an insertion or substitution may use this character. A new first letter must be of the
   * same alphabet.
   */
  boolean mayIntroduce(int character, int before) {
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

  /** Returns in how many ways a start of a key matches. The likeliest kind of edit comes first. */
  int match(byte[] candidate, int from, int to) {
    key = candidate;
    keyEnd = to;
    examined = from;
    endCount = 0;
    match(0, from, START, maxEdits);
    examined -= from;
    for (int i = 0; i < endCount; i++) {
      ends[i] -= from;
    }
    return endCount;
  }

  /** The length in bytes of one of the starts that have just matched. */
  int end(int i) {
    return ends[i];
  }

  /** A copy of all of them. */
  int[] ends() {
    return Arrays.copyOf(ends, endCount);
  }

  private void match(int typedFrom, int keyFrom, int previous, int editsLeft) {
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
    if (i == length && (!endsWithSpace || c == ' ' || c == END)) {
      addEnd(at);
      return;
    }
    if (editsLeft == 0) {
      return;
    }
    if (mayTranspose(i) && c == typed[i + 1]) {
      int second = characterAt(next);
      examined = Math.max(examined, next + Utf8.widthOf(second));
      if (second == typed[i]) {
        match(i + 2, next + Utf8.widthOf(second), second, editsLeft - 1);
      }
    }
    if (c != END && mayIntroduce(c, before)) {
      if (mayInsert(i, before)) {
        match(i, next, c, editsLeft - 1);
      }
      if (maySubstitute(i, before)) {
        match(i + 1, next, c, editsLeft - 1);
      }
    }
    if (mayDelete(i, before)) {
      match(i + 1, at, before, editsLeft - 1);
    }
  }

  private void addEnd(int at) {
    for (int i = 0; i < endCount; i++) {
      if (ends[i] == at) {
        return;
      }
    }
    ends[endCount++] = at;
  }

  private int characterAt(int at) {
    return at < keyEnd ? Utf8.codePointAt(key, at) : END;
  }

  private static int countWithoutPadding(String text) {
    String stripped = text.strip();
    return stripped.codePointCount(0, stripped.length());
  }
}
