package dev.prefixmill.shard.lexicon;

import dev.prefixmill.shard.pack.EightBytes;

/**
 * Encodes a text as the fewest possible symbols, by dynamic programming from its end. The table
 * must have a symbol for every single byte that occurs in the text.
 */
final class SymbolCoder {
  /**
   * Maps a symbol to {@code (code + 1) << 1}. The low bit is set if some longer symbol starts with
   * these bytes.
   */
  private final SymbolMap known;

  private final int[] fewest = new int[Lexicon.MAX_ENTRY_BYTES + 1];
  private final int[] choice = new int[Lexicon.MAX_ENTRY_BYTES];
  private final long[] table;

  private SymbolCoder(long[] table, SymbolMap known) {
    this.table = table;
    this.known = known;
  }

  static SymbolCoder of(long[] table) {
    SymbolMap known = new SymbolMap();
    for (int code = 0; code < table.length; code++) {
      known.add(table[code], (code + 1) << 1);
      for (int length = 1; length < Symbols.length(table[code]); length++) {
        long start = Symbols.first(table[code], length);
        known.add(start, ~known.get(start) & 1);
      }
    }
    return new SymbolCoder(table, known);
  }

  /** Writes the codes into {@code codes} and returns how many there are. */
  int encode(byte[] text, int from, int to, int[] codes) {
    int size = to - from;
    fewest[size] = 0;
    for (int at = size - 1; at >= 0; at--) {
      long word = EightBytes.load(text, from + at);
      int best = Integer.MAX_VALUE;
      int found = 1;
      for (int length = 1; (found & 1) != 0 && at + length <= size; length++) {
        found = known.get(Symbols.first(word, length));
        if (found > 1 && fewest[at + length] <= best) {
          best = fewest[at + length];
          choice[at] = (found >>> 1) - 1;
        }
      }
      fewest[at] = best + 1;
    }
    int count = 0;
    for (int at = 0; at < size; at += Symbols.length(table[choice[at]])) {
      codes[count++] = choice[at];
    }
    return count;
  }
}
