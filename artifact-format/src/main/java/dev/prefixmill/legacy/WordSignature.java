package dev.prefixmill.legacy;

import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.WordTokenizer;

/**
 * A small Bloom filter of the words in a key. An infix lookup walks the postings of the rarest
 * typed word, and decodes only the entries whose signature has the bits of all the typed words.
 */
enum WordSignature {
  /** For a table without tokens, as in format 1. A third prefix would saturate it. */
  NARROW(32, 2),
  /** For a table with tokens, which set bits too. */
  WIDE(56, 3);

  private final int width;

  /** How many prefixes of a word get a bit. */
  private final int prefixes;

  WordSignature(int width, int prefixes) {
    this.width = width;
    this.prefixes = prefixes;
  }

  /**
   * Sets a bit for each of the word's first few prefixes, and one for the whole if it is finished.
   */
  long of(byte[] word, int from, int to, boolean finished) {
    if (this == WIDE && word[from] < 0 && WordTokenizer.isUnspaced(Utf8.codePointAt(word, from))) {
      return ofRun(word, from, to);
    }
    long bits = 0;
    int hash = 0;
    for (int at = from, length = 1; at < to; at += Utf8.width(word[at]), length++) {
      hash = step(hash, Utf8.codePointAt(word, at));
      bits |= length <= prefixes ? bit(hash) : 0;
    }
    return finished ? bits | bit(step(hash, ' ')) : bits;
  }

  /** Sets two bits for each character, so that it does not matter where the run's words end. */
  private long ofRun(byte[] run, int from, int to) {
    long bits = 0;
    for (int at = from; at < to; at += Utf8.width(run[at])) {
      int hash = step(0, Utf8.codePointAt(run, at));
      bits |= bit(hash) | bit(step(hash, ' '));
    }
    return bits;
  }

  private static int step(int hash, int codePoint) {
    int mixed = (hash + codePoint) * 0x9E3779B1;
    return (mixed ^ mixed >>> 15) * 0x9E3779B1;
  }

  private long bit(int hash) {
    return 1L << ((Integer.toUnsignedLong(hash) * width) >>> Integer.SIZE);
  }
}
