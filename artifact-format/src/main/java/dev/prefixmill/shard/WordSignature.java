package dev.prefixmill.shard;

import dev.prefixmill.text.Utf8;

/**
 * Thirty-two bits that tell which words a key may have. A word lookup walks the postings of the
 * rarest typed word, and decodes only the entries whose signature has the bits of all the others.
 */
public final class WordSignature {
  /** A third bit for the start of each word would fill the signatures of long keys. */
  private static final int STARTS = 2;

  private WordSignature() {}

  /** A bit each for a word's first one and two characters, and for all of it if it is finished. */
  public static int of(byte[] word, int from, int to, boolean finished) {
    int bits = 0;
    int hash = 0;
    for (int at = from, length = 1; at < to; at += Utf8.width(word[at]), length++) {
      hash = step(hash, Utf8.codePointAt(word, at));
      bits |= length <= STARTS ? bit(hash) : 0;
    }
    return finished ? bits | bit(step(hash, ' ')) : bits;
  }

  private static int step(int hash, int codePoint) {
    int mixed = (hash + codePoint) * 0x9E3779B1;
    return (mixed ^ mixed >>> 15) * 0x9E3779B1;
  }

  private static int bit(int hash) {
    return 1 << (hash >>> 27);
  }
}
