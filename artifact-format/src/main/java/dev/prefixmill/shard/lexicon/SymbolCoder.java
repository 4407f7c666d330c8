package dev.prefixmill.shard.lexicon;

import dev.prefixmill.shard.pack.EightBytes;

/** Cuts text into the fewest symbols of a table that has every single byte of it. */
final class SymbolCoder {
  /** Per symbol, twice (code + 1); the low bit says that a longer symbol starts this way. */
  private final SymbolMap known = new SymbolMap();

  private final int[] fewest = new int[Lexicon.MAX_ENTRY_BYTES + 1];
  private final int[] choice = new int[Lexicon.MAX_ENTRY_BYTES];
  private final long[] table;

  SymbolCoder(long[] table) {
    this.table = table;
    for (int code = 0; code < table.length; code++) {
      known.add(table[code], (code + 1) << 1);
      for (int length = 1; length < Symbols.length(table[code]); length++) {
        long start = Symbols.first(table[code], length);
        known.add(start, ~known.get(start) & 1);
      }
    }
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
