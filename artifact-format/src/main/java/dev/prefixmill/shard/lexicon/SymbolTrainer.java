package dev.prefixmill.shard.lexicon;

import dev.prefixmill.shard.pack.EightBytes;
import dev.prefixmill.shard.pack.TextList;
import dev.prefixmill.text.Utf8;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Chooses the symbols for a list of texts. Each round codes a sample with the table so far, and
 * keeps the symbols and the joined neighbours that were most useful. This is the idea of FSST, with
 * thousands of symbols where it has 255, because Chinese alone needs that many.
 */
final class SymbolTrainer {
  private static final int ROUNDS = 5;
  private static final int SAMPLE_BYTES = 3 << 20;
  private static final int MAX_SYMBOLS = 1 << 15;

  /** A symbol takes eight bytes to store, so it must stand for about this much text to pay. */
  private static final int TEXT_BYTES_A_SYMBOL = 128;

  private final TextList texts;
  private final int stride;
  private final int capacity;
  private final long[] singleBytes;

  private SymbolTrainer(TextList texts) {
    this.texts = texts;
    int bytes = texts.start(texts.size());
    // An odd stride does not fall in step with the blocks, whose first texts are longer.
    stride = bytes / SAMPLE_BYTES | 1;
    capacity =
        Math.max(256, Math.min(MAX_SYMBOLS, Integer.highestOneBit(bytes / TEXT_BYTES_A_SYMBOL)));
    boolean[] seen = new boolean[256];
    for (int at = 0; at < bytes; at++) {
      seen[texts.bytes()[at] & 0xFF] = true;
    }
    singleBytes = LongStream.range(1, 256).filter(b -> seen[(int) b]).toArray();
  }

  /** The table, with the commonest symbols together so that they share cache lines. */
  static long[] train(TextList texts) {
    SymbolTrainer trainer = new SymbolTrainer(texts);
    long[] table = trainer.choose(trainer.countCharacters());
    for (int round = 0; round < ROUNDS; round++) {
      table = trainer.choose(trainer.countSymbols(table));
    }
    return table;
  }

  private SymbolMap countCharacters() {
    SymbolMap counts = new SymbolMap();
    byte[] bytes = texts.bytes();
    for (int i = 0; i < texts.size(); i += stride) {
      for (int at = texts.start(i), width; at < texts.end(i); at += width) {
        width = Math.min(Utf8.width(bytes[at]), texts.end(i) - at);
        counts.add(Symbols.first(EightBytes.load(bytes, at), width), 4);
      }
    }
    return counts;
  }

  private SymbolMap countSymbols(long[] table) {
    SymbolCoder coder = new SymbolCoder(table);
    SymbolMap counts = new SymbolMap();
    int[] codes = new int[Lexicon.MAX_ENTRY_BYTES];
    for (int i = 0; i < texts.size(); i += stride) {
      int count = coder.encode(texts.bytes(), texts.start(i), texts.end(i), codes);
      for (int k = 0; k < count; k++) {
        long symbol = table[codes[k]];
        // A symbol in use has proved itself; a pair overlaps its neighbours and promises too much.
        counts.add(symbol, 4);
        int length = Symbols.length(symbol);
        if (k + 1 < count && length + Symbols.length(table[codes[k + 1]]) <= 8) {
          counts.add(symbol | table[codes[k + 1]] << (8 * length), 3);
        }
      }
    }
    return counts;
  }

  private long[] choose(SymbolMap counts) {
    long[] useful =
        Arrays.stream(counts.symbols())
            .filter(
                symbol -> Symbols.length(symbol) > 1 && (long) counts.get(symbol) * stride >= 16)
            .sorted()
            .toArray();
    // A negated count above a place sorts the commonest first, without boxing.
    LongStream longer =
        IntStream.range(0, useful.length)
            .mapToLong(place -> (long) -counts.get(useful[place]) << 32 | place)
            .sorted()
            .limit(capacity - (long) singleBytes.length)
            .map(ranked -> useful[(int) ranked]);
    return LongStream.concat(Arrays.stream(singleBytes), longer).toArray();
  }
}
