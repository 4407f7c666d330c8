package dev.prefixmill.shard;

import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.WordTokenizer;

/**
 * A 32-bit Bloom filter of the words in a key. An infix lookup walks the postings of the rarest
 * typed word, and decodes only the entries whose signature has the bits of all the typed words.
 */
public final class WordSignature {
  /** How many prefixes of a word get a bit. A third would saturate the signatures of long keys. */
  private static final int PREFIX_CHARACTERS = 2;

  private WordSignature() {}

  /**
   * Sets a bit for the word's first character, one for its first two, and one for the whole word if
   * it is finished.
   */
  public static int of(byte[] word, int from, int to, boolean finished) {
    int bits = 0;
    int hash = 0;
    for (int at = from, length = 1; at < to; at += Utf8.width(word[at]), length++) {
      hash = step(hash, Utf8.codePointAt(word, at));
      bits |= length <= PREFIX_CHARACTERS ? bit(hash) : 0;
    }
    return finished ? bits | bit(step(hash, ' ')) : bits;
  }

  /**
   * Sets a bit for each character of a script without spaces, so that it does not matter where the
   * words end.
   */
  public static int ofUnspaced(String text) {
    int bits = 0;
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      bits |= c > 0x7F && WordTokenizer.isUnspaced(c) ? bit(step(0, c)) : 0;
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
