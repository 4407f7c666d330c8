package dev.prefixmill.shard.lexicon;

import dev.prefixmill.shard.pack.EightBytes;
import dev.prefixmill.shard.pack.TextList;
import dev.prefixmill.text.Utf8;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Trains a symbol table for a list of texts, in the manner of FSST (Fast Static Symbol Table
 * compression). Each round encodes a sample with the current table, and keeps the most frequent
 * symbols and concatenations of adjacent symbols. FSST has 255 symbols, whereas this table has up
 * to 32,768, because Chinese alone needs thousands.
 */
final class SymbolTrainer {
  private static final int ROUNDS = 5;
  private static final int SAMPLE_BYTES = 3 << 20;
  private static final int MAX_SYMBOLS = 1 << 15;

  /** A symbol takes eight bytes to store, so the table gets one symbol for about this much text. */
  private static final int TEXT_BYTES_PER_SYMBOL = 128;

  private final TextList texts;
  private final int stride;
  private final int capacity;
  private final long[] singleBytes;

  private SymbolTrainer(TextList texts, long[] singleBytes) {
    this.texts = texts;
    this.singleBytes = singleBytes;
    int bytes = texts.start(texts.size());
    // An odd stride avoids sampling only the first texts of blocks, which are longer.
    stride = bytes / SAMPLE_BYTES | 1;
    capacity =
        Math.max(256, Math.min(MAX_SYMBOLS, Integer.highestOneBit(bytes / TEXT_BYTES_PER_SYMBOL)));
  }

  /** Returns the table. The most frequent symbols are adjacent, so that they share cache lines. */
  static long[] train(TextList texts) {
    SymbolTrainer trainer = new SymbolTrainer(texts, distinctBytes(texts));
    long[] table = trainer.choose(trainer.countCharacters());
    for (int round = 0; round < ROUNDS; round++) {
      table = trainer.choose(trainer.countSymbols(table));
    }
    return table;
  }

  private static long[] distinctBytes(TextList texts) {
    boolean[] seen = new boolean[256];
    for (int at = 0, end = texts.start(texts.size()); at < end; at++) {
      seen[texts.bytes()[at] & 0xFF] = true;
    }
    return LongStream.range(1, 256).filter(b -> seen[(int) b]).toArray();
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
    SymbolCoder coder = SymbolCoder.of(table);
    SymbolMap counts = new SymbolMap();
    int[] codes = new int[Lexicon.MAX_ENTRY_BYTES];
    for (int i = 0; i < texts.size(); i += stride) {
      int count = coder.encode(texts.bytes(), texts.start(i), texts.end(i), codes);
      for (int k = 0; k < count; k++) {
        long symbol = table[codes[k]];
        // A pair counts for less than a symbol in use, because overlapping pairs are overcounted.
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
    // Packing the negated count above the index sorts the most frequent first, without boxing.
    LongStream longer =
        IntStream.range(0, useful.length)
            .mapToLong(place -> (long) -counts.get(useful[place]) << 32 | place)
            .sorted()
            .limit(capacity - (long) singleBytes.length)
            .map(ranked -> useful[(int) ranked]);
    return LongStream.concat(Arrays.stream(singleBytes), longer).toArray();
  }
}
