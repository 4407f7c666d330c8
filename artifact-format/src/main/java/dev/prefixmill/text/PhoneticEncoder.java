package dev.prefixmill.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.codec.language.DoubleMetaphone;

/**
 * Computes the phonetic code of a key: the Double Metaphone code of each word, followed by a space.
 * Double Metaphone gives a primary and an alternate code, and both are used. A word with digits,
 * symbols or letters of other scripts is its own code, so it must be typed exactly. An instance is
 * not thread-safe.
 */
public final class PhoneticEncoder {
  /**
   * The index stores this many bytes of a code. Matches on longer typed text are confirmed against
   * the key.
   */
  public static final int INDEXED_BYTES = 10;

  /** Typed text with fewer letters than this is not matched phonetically. */
  private static final int MIN_LETTERS = 4;

  /** A code shorter than this is a prefix of too many words, so it must match a whole word. */
  private static final int MIN_UNFINISHED = 4;

  private final DoubleMetaphone metaphone = new DoubleMetaphone();
  private final int[] bounds = new int[2 * WordTokenizer.MAX_WORDS];

  public PhoneticEncoder() {
    metaphone.setMaxCodeLen(32);
  }

  /** Returns the terms under which a key is indexed: its primary and alternate codes, truncated. */
  public List<byte[]> indexTerms(byte[] key, int from, int to) {
    List<byte[]> starts = new ArrayList<>(2);
    for (String code : encode(key, from, to, INDEXED_BYTES)) {
      byte[] bytes = Utf8.bytes(code);
      byte[] start = Arrays.copyOf(bytes, indexedLength(bytes));
      if (starts.isEmpty() || !Arrays.equals(start, starts.get(0))) {
        starts.add(start);
      }
    }
    return starts;
  }

  /** How many bytes of a code the index stores, rounded up to a whole character. */
  public static int indexedLength(byte[] code) {
    int length = Math.min(code.length, INDEXED_BYTES);
    while (length < code.length && Utf8.isContinuation(code[length])) {
      length++;
    }
    return length;
  }

  /** Returns the prefixes that a matching key's code may have, or none if too little was typed. */
  public List<String> searchPrefixes(byte[] key, int length) {
    int letters = 0;
    for (int at = 0; at < length; at++) {
      letters += key[at] >= 'a' && key[at] <= 'z' ? 1 : 0;
    }
    List<String> starts = new ArrayList<>(2);
    if (letters >= MIN_LETTERS) {
      for (String code : encode(key, 0, length, Integer.MAX_VALUE)) {
        boolean unfinished =
            key[length - 1] != ' ' && code.replace(" ", "").length() >= MIN_UNFINISHED;
        starts.add(unfinished ? code.substring(0, code.length() - 1) : code);
      }
    }
    return starts;
  }

  /** Whether one of a key's codes starts with one of the {@link #searchPrefixes}. */
  public boolean matches(List<String> prefixes, byte[] key, int from, int to) {
    int longest = 0;
    for (String prefix : prefixes) {
      longest = Math.max(longest, prefix.length());
    }
    for (String code : encode(key, from, to, longest)) {
      if (prefixes.stream().anyMatch(code::startsWith)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the distinct codes of a key. A key that starts in a non-Latin script has none. */
  private List<String> encode(byte[] key, int from, int to, int wantedLength) {
    int count = WordTokenizer.split(key, from, to, bounds);
    if (count == 0 || key[bounds[0]] < 0) {
      return List.of();
    }
    StringBuilder primary = new StringBuilder();
    StringBuilder alternate = new StringBuilder();
    for (int i = 0;
        i < count && Math.min(primary.length(), alternate.length()) < wantedLength;
        i++) {
      String word = Utf8.string(key, bounds[2 * i], bounds[2 * i + 1]);
      primary.append(encodeWord(word, false)).append(' ');
      alternate.append(encodeWord(word, true)).append(' ');
    }
    return primary.compareTo(alternate) == 0
        ? List.of(primary.toString())
        : List.of(primary.toString(), alternate.toString());
  }

  private String encodeWord(String word, boolean alternate) {
    for (int i = 0; i < word.length(); i++) {
      char c = word.charAt(i);
      if ((c < 'a' || c > 'z') && c != '\'') {
        return word;
      }
    }
    // Double Metaphone writes "th" as a zero, which would collide with a real digit.
    String code =
        metaphone.doubleMetaphone(word.replace("'", ""), alternate).replace('0', 'Q').strip();
    return code.isEmpty() ? word : code;
  }
}
