package dev.prefixmill.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.codec.language.DoubleMetaphone;

/**
 * How a key sounds: each word's Double Metaphone code and a space. Words with digits, symbols or
 * other scripts stand for themselves, so they must be typed exactly. One instance serves one
 * thread.
 */
public final class PhoneticEncoder {
  /** An index keeps this many bytes of a sound. Longer typed text is checked against the key. */
  public static final int INDEXED_BYTES = 10;

  /** Fewer typed letters than this say too little about a sound. */
  private static final int MIN_LETTERS = 4;

  /** A shorter sound than this starts too many words, so it must be a whole word's. */
  private static final int MIN_UNFINISHED = 4;

  private final DoubleMetaphone metaphone = new DoubleMetaphone();
  private final int[] bounds = new int[2 * WordTokenizer.MOST];

  public PhoneticEncoder() {
    metaphone.setMaxCodeLen(32);
  }

  /** The starts of a key's primary and alternate sounds, as an index keeps them. */
  public List<byte[]> indexed(byte[] key, int from, int to) {
    List<byte[]> starts = new ArrayList<>(2);
    for (String sound : of(key, from, to, INDEXED_BYTES)) {
      byte[] bytes = Utf8.bytes(sound);
      byte[] start = Arrays.copyOf(bytes, indexedLength(bytes));
      if (starts.isEmpty() || !Arrays.equals(start, starts.get(0))) {
        starts.add(start);
      }
    }
    return starts;
  }

  /** How much of a sound an index keeps, in whole characters. */
  public static int indexedLength(byte[] sound) {
    int length = Math.min(sound.length, INDEXED_BYTES);
    while (length < sound.length && Utf8.isContinuation(sound[length])) {
      length++;
    }
    return length;
  }

  /** The sounds that a query may start with to match typed text; none if too little was typed. */
  public List<String> typed(byte[] key, int length) {
    int letters = 0;
    for (int at = 0; at < length; at++) {
      letters += key[at] >= 'a' && key[at] <= 'z' ? 1 : 0;
    }
    List<String> starts = new ArrayList<>(2);
    if (letters >= MIN_LETTERS) {
      for (String sound : of(key, 0, length, Integer.MAX_VALUE)) {
        boolean unfinished =
            key[length - 1] != ' ' && sound.replace(" ", "").length() >= MIN_UNFINISHED;
        starts.add(unfinished ? sound.substring(0, sound.length() - 1) : sound);
      }
    }
    return starts;
  }

  /** Whether a key sounds as if it started with one of {@link #typed}'s sounds. */
  public boolean matches(List<String> typed, byte[] key, int from, int to) {
    for (String sound : of(key, from, to, Integer.MAX_VALUE)) {
      if (typed.stream().anyMatch(sound::startsWith)) {
        return true;
      }
    }
    return false;
  }

  /** No sound for a key that starts in another script, which Double Metaphone knows nothing of. */
  private List<String> of(byte[] key, int from, int to, int enough) {
    int count = WordTokenizer.split(key, from, to, bounds);
    if (count == 0 || key[bounds[0]] < 0) {
      return List.of();
    }
    StringBuilder primary = new StringBuilder();
    StringBuilder alternate = new StringBuilder();
    for (int i = 0; i < count && Math.min(primary.length(), alternate.length()) < enough; i++) {
      String word = Utf8.string(key, bounds[2 * i], bounds[2 * i + 1]);
      primary.append(code(word, false)).append(' ');
      alternate.append(code(word, true)).append(' ');
    }
    return primary.compareTo(alternate) == 0
        ? List.of(primary.toString())
        : List.of(primary.toString(), alternate.toString());
  }

  private String code(String word, boolean alternate) {
    for (int i = 0; i < word.length(); i++) {
      char c = word.charAt(i);
      if ((c < 'a' || c > 'z') && c != '\'') {
        return word;
      }
    }
    // Its sign for "th" is a zero, which must not meet a real digit.
    String code =
        metaphone.doubleMetaphone(word.replace("'", ""), alternate).replace('0', 'Q').strip();
    return code.isEmpty() ? word : code;
  }
}
