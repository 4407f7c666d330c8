package dev.prefixmill.shard.lexicon;

import dev.prefixmill.shard.pack.BitList;
import dev.prefixmill.shard.pack.EightBytes;
import dev.prefixmill.shard.pack.PackedInts;

/**
 * Decodes the suffixes that front coding leaves. Each is a sequence of fixed-width codes into the
 * table that {@link SymbolTrainer} built. Decoding a symbol is one load and one eight-byte store.
 * This is the innermost loop of every lookup.
 */
final class CodedSuffixes {
  private final FrontCodedBlocks blocks;
  private final PackedInts data;
  private final PackedInts symbols;
  private final int width;
  private final int mask;

  CodedSuffixes(FrontCodedBlocks blocks, PackedInts symbols) {
    this.blocks = blocks;
    this.symbols = symbols;
    data = blocks.data();
    width = codeWidth(symbols.size());
    mask = -1 >>> -width;
  }

  static int codeWidth(int symbols) {
    return BitList.widthOf(Math.max(0, symbols - 1));
  }

  /**
   * Decodes a suffix into {@code out} at {@code from}, and returns where it ends. It stops early
   * once it has reached {@code stopAt}.
   */
  int read(long block, int entry, byte[] out, int from, int stopAt) {
    long codes = blocks.codes(block, entry, width);
    int at = from;
    for (long bit = codes >>> 16, end = bit + (codes & 0xFFFF) * width;
        bit < end && at < stopAt;
        bit += width) {
      long symbol = symbolAt(bit);
      EightBytes.store(out, at, symbol);
      at += Symbols.length(symbol);
    }
    return at;
  }

  /**
   * Compares a suffix with a range of {@code text} without decoding it. Returns the position at
   * which they first differ or either ends, or -1 if the suffix is greater at that position.
   */
  int compare(long block, int entry, byte[] text, int from, int to) {
    long codes = blocks.codes(block, entry, width);
    int at = from;
    for (long bit = codes >>> 16, end = bit + (codes & 0xFFFF) * width; bit < end; bit += width) {
      long symbol = symbolAt(bit);
      long wanted = EightBytes.load(text, at);
      int size = Symbols.length(symbol);
      int equal = Long.numberOfTrailingZeros(symbol ^ wanted) >>> 3;
      if (equal < size) {
        int shift = 8 * equal;
        int greater = ((int) (wanted >>> shift & 0xFF) - (int) (symbol >>> shift & 0xFF)) >> 31;
        return at + equal >= to ? to : (at + equal) | greater;
      }
      at += size;
      if (at >= to) {
        return to;
      }
    }
    return at;
  }

  /** Whether each symbol has at least one byte, and no zero byte before its end. */
  boolean hasValidSymbols() {
    for (int code = 0; code < symbols.size(); code++) {
      long symbol = symbols.getWord(code);
      do {
        if ((symbol & 0xFF) == 0) {
          return false;
        }
        symbol >>>= 8;
      } while (symbol != 0);
    }
    return true;
  }

  private long symbolAt(long bit) {
    return symbols.getWord((int) data.getBits(bit) & mask);
  }
}
