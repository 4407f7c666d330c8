/**
 * A symbol is one to eight bytes in a long, first byte lowest. Texts contain no zero byte, so a
 * symbol's length follows from its leading zeros, and decoding it is a single store.
 */
package dev.prefixmill.shard.lexicon;

/**
 * A symbol is one to eight bytes in a long, first byte lowest. Coded text has no zero byte, so the
 * zeros above a symbol give its length, and decoding it is one store.
 */
final class Symbols {
  private Symbols() {}

  static int length(long symbol) {
    return 8 - (Long.numberOfLeadingZeros(symbol) >>> 3);
  }

  static long first(long word, int length) {
    return word & -1L >>> (64 - 8 * length);
  }
}
