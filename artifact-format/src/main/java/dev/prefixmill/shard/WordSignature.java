package dev.prefixmill.shard;

import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.WordTokenizer;

/**
 * A small Bloom filter of the words in a key. An infix lookup walks the postings of the rarest
 * typed word, and decodes only the entries whose signature has the bits of all the typed words.
 */
public final class WordSignature {
  /** How many prefixes of a word get a bit. A third would saturate the signatures of long keys. */
  private static final int PREFIX_CHARACTERS = 2;

  /** A section is at most 57 bits wide. */
  private static final int HIGH_BITS = 25;

  private WordSignature() {}

  /**
   * Sets a bit for the word's first character, one for its first two, and one for the whole word if
   * it is finished.
   */
  public static long of(byte[] word, int from, int to, boolean finished) {
    int bits = 0;
    int hash = 0;
    for (int at = from, length = 1; at < to; at += Utf8.width(word[at]), length++) {
      hash = step(hash, Utf8.codePointAt(word, at));
      bits |= length <= PREFIX_CHARACTERS ? bit(hash) : 0;
    }
    return Integer.toUnsignedLong(finished ? bits | bit(step(hash, ' ')) : bits);
  }

  /**
   * Sets two bits for each character of a script without spaces, so that it does not matter where
   * the words end. One is above the first 32, so only a table with such text pays for it.
   */
  public static long ofUnspaced(String text) {
    long bits = 0;
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      if (c > 0x7F && WordTokenizer.isUnspaced(c)) {
        int hash = step(0, c);
        bits |=
            Integer.toUnsignedLong(bit(hash))
                | 1L << (Integer.SIZE + (hash >>> 8 & 0xFFFF) % HIGH_BITS);
      }
    }
    return bits;
  }

  private static int step(int hash, int codePoint) {
    int mixed = (hash + codePoint) * 0x9E3779B1;
    return (mixed ^ mixed >>> 15) * 0x9E3779B1;
  }

  private static int bit(int hash) {
    return 1 << (hash >>> 27);
  }
}
