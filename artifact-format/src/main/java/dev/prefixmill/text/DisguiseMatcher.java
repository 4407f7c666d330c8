package dev.prefixmill.text;

import static dev.prefixmill.text.LiteralMatcher.isSpacedLetter;
import static dev.prefixmill.text.WordTokenizer.isDigit;
import static dev.prefixmill.text.WordTokenizer.isLetterOrDigit;

import java.util.stream.IntStream;

/**
 * Decides whether a key holds one blocklist entry in disguise, at one place. It aligns the two
 * letter by letter, and counts the liberties that this takes. The shorter the entry, the fewer it
 * is allowed, because a short entry is one step from many innocent words.
 */
final class DisguiseMatcher {
  static final int NO_MATCH = -1;

  // The least length of an entry for each kind of disguise.
  private static final int FOR_ENDINGS = 3;
  private static final int FOR_JOINING = 4;
  private static final int FOR_DIGITS = 4;
  private static final int FOR_ANOTHER_SCRIPT = 5;
  private static final int FOR_SPLITTING = 6;

  private final int[] entry;
  private final byte[] key;
  private final int to;
  private int at;

  private int letters;
  private int unchanged;
  private int digitsForLetters;
  private int lookAlikes;
  private int gaps;
  private boolean split;
  private boolean joined;
  private boolean stretched;

  private DisguiseMatcher(int[] entry, byte[] key, int start, int to) {
    this.entry = entry;
    this.key = key;
    this.at = start;
    this.to = to;
  }

  /** Where the entry ends if it begins at {@code start} of the key, or {@link #NO_MATCH}. */
  static int end(String entry, byte[] key, int from, int start, int to) {
    boolean openStart = entry.startsWith("*");
    boolean openEnd = entry.endsWith("*");
    int first = openStart ? 1 : 0;
    int[] words = new int[entry.codePointCount(first, entry.length() - (openEnd ? 1 : 0))];
    for (int i = 0, at = first; i < words.length; i++) {
      int c = entry.codePointAt(at);
      if (c != ' ' && !isLetterOrDigit(c)) {
        return NO_MATCH; // An exact entry, or one with symbols, means just what it says.
      }
      words[i] = c;
      at += Character.charCount(c);
    }
    DisguiseMatcher matcher = new DisguiseMatcher(words, key, start, to);
    if (!matcher.align() || !matcher.isPlausible()) {
      return NO_MATCH;
    }
    boolean starts = matcher.startsWord(from, start);
    boolean ends = matcher.endsWord();
    boolean matches = matcher.split ? starts && ends : (starts || openStart) && (ends || openEnd);
    return matches ? matcher.at : NO_MATCH;
  }

  private boolean align() {
    for (int i = 0; i < entry.length; i++) {
      if (entry[i] == ' ') {
        continue;
      }
      if ((i > 0 && !crossGap(i)) || !take(i)) {
        return false;
      }
      passRepeats(i);
    }
    return true;
  }

  /** Passes the key's separators before a letter of the entry, whether or not the entry has any. */
  private boolean crossGap(int i) {
    int before = at;
    while (at < to && !isLetterOrDigit(peek()) && !LookAlikes.substitutes(peek(), entry[i])) {
      at += Utf8.width(key[at]);
    }
    boolean inKey = at > before;
    boolean inEntry = entry[i - 1] == ' ';
    gaps += inKey ? 1 : 0;
    split |= inKey && !inEntry;
    joined |= inEntry && !inKey;
    // "1.5" is not "15", and "he'll" is not "hell".
    boolean betweenDigits = isDigit(entry[i]) && isDigit(entry[inEntry ? i - 2 : i - 1]);
    return inKey == inEntry || !(betweenDigits || (inKey && key[before] == '\''));
  }

  private boolean take(int i) {
    int c = peek();
    if (c == entry[i] || isYOfPlural(i)) {
      unchanged++;
    } else if (LookAlikes.substitutes(c, entry[i]) && !isDigit(entry[i])) {
      digitsForLetters += isDigit(c) ? 1 : 0;
    } else if (!isDigit(entry[i]) && LookAlikes.latin(c) == LookAlikes.latin(entry[i])) {
      lookAlikes++;
    } else {
      return false;
    }
    letters++;
    at += Utf8.width(key[at]);
    return true;
  }

  /**
   * Passes a stretched letter. That takes three in a row, since two often spell another word, and a
   * word of one letter is never stretched, since "aaa" is not "aa" and "iii" is not "ii".
   */
  private void passRepeats(int i) {
    int c = entry[i];
    int first = i;
    while (first > 0 && entry[first - 1] == c) {
      first--;
    }
    boolean endsWord = i + 1 == entry.length || entry[i + 1] == ' ';
    int next = endsWord ? i + 2 : i + 1;
    if (isDigit(c)
        || (next < entry.length && entry[next] == c)
        || (endsWord && (first == 0 || entry[first - 1] == ' '))) {
      return;
    }
    int end = at;
    int run = i - first + 1;
    for (; end < to && Utf8.codePointAt(key, end) == c; run++) {
      end += Utf8.width(key[end]);
    }
    if (run >= 3 && end > at) {
      at = end;
      stretched = true;
    }
  }

  private boolean isPlausible() {
    boolean spelledOut = gaps == letters - 1 && letters >= FOR_ENDINGS;
    // "b00b" is a word, but "an41" is a model.
    boolean fewDigits = 2 * digitsForLetters + (isDigit(key[at - 1]) ? 1 : 0) <= letters;
    return (!split || spelledOut || letters >= FOR_SPLITTING || Character.isIdeographic(entry[0]))
        && (!joined || letters >= FOR_JOINING)
        && (!stretched || letters >= FOR_ENDINGS)
        && (digitsForLetters == 0 || (letters >= FOR_DIGITS && fewDigits))
        && (unchanged > 0 || (lookAlikes > 0 && letters >= FOR_ANOTHER_SCRIPT));
  }

  /** Whether nothing but digits stands between the start of a word and the entry. */
  private boolean startsWord(int from, int start) {
    int first = start;
    while (first > from
        && isDigit(key[first - 1])
        && letters >= FOR_ENDINGS
        && !isDigit(entry[0])) {
      first--;
    }
    int before = first - 1;
    while (before > from && (key[before] & 0xC0) == 0x80) {
      before--;
    }
    return first == from
        || !isSpacedLetter(entry[0])
        || !isSpacedLetter(Utf8.codePointAt(key, before));
  }

  /** Passes a plural ending and attached digits, and returns whether the word ends there. */
  private boolean endsWord() {
    int last = entry[entry.length - 1];
    if (hasEndings() && !isDigit(last)) {
      boolean takesEs =
          "sxzho".indexOf(last) >= 0 || key[at - 1] != last || letters >= FOR_SPLITTING;
      if (takesEs && follows("es") && (last != 'y' || key[at - 1] == 'i')) {
        at += 2;
      } else if (last != 's' && follows("s")) {
        at++;
      }
      while (isDigit(peek())) {
        at++;
      }
    }
    return !isSpacedLetter(last) || !isSpacedLetter(peek());
  }

  /** Whether the entry's last word is long enough to be known with something attached. */
  private boolean hasEndings() {
    int length = entry.length;
    return length >= FOR_ENDINGS && entry[length - 2] != ' ' && entry[length - 3] != ' ';
  }

  private boolean isYOfPlural(int i) {
    return i == entry.length - 1 && entry[i] == 'y' && hasEndings() && follows("ies");
  }

  private boolean follows(String ascii) {
    return to - at >= ascii.length()
        && IntStream.range(0, ascii.length()).allMatch(i -> key[at + i] == ascii.charAt(i));
  }

  /** The next character of the key, or a space at its end. */
  private int peek() {
    return at < to ? Utf8.codePointAt(key, at) : ' ';
  }
}
