package dev.prefixmill.shard.lexicon;

import dev.prefixmill.shard.pack.BitList;
import dev.prefixmill.shard.pack.ContainerWriter;
import dev.prefixmill.shard.pack.IntList;
import dev.prefixmill.shard.pack.TextList;
import java.io.IOException;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Writes the sections that {@link Lexicon} reads. It front-codes the texts, trains a symbol table
 * on the remaining suffixes, and encodes them with it.
 */
public final class LexiconWriter {
  private final byte[] heads;
  private final TextList suffixes;
  private final IntUnaryOperator values;
  private final int[] coded = new int[Lexicon.MAX_ENTRY_BYTES];
  private final BitList data = new BitList();

  private LexiconWriter(byte[] heads, TextList suffixes, IntUnaryOperator values) {
    this.heads = heads;
    this.suffixes = suffixes;
    this.values = values;
  }

  /**
   * Front-codes the entries, and returns a writer for them.
   *
   * @param texts sorted and distinct, with no byte below a space
   * @param payloads for each text, bytes other than zero to keep with it; most are empty
   * @param values for each text, a number that is not negative; small ones take less room
   */
  public static LexiconWriter frontCode(
      TextList texts, @Nullable TextList payloads, BitSet marks, IntUnaryOperator values) {
    byte[] heads = new byte[texts.size()];
    TextList suffixes = new TextList();
    byte[] suffix = new byte[Lexicon.MAX_ENTRY_BYTES];
    for (int i = 0; i < texts.size(); i++) {
      int shared =
          i % FrontCodedBlocks.SIZE == 0
              ? 0
              : Math.min(texts.shared(i), FrontCodedBlocks.MAX_SHARED);
      int head = shared << 1 | (marks.get(i) ? FrontCodedBlocks.MARKED : 0);
      int length = texts.length(i) - shared;
      System.arraycopy(texts.bytes(), texts.start(i) + shared, suffix, 0, length);
      if (payloads != null && payloads.length(i) > 0) {
        head |= FrontCodedBlocks.HAS_PAYLOAD;
        suffix[length++] = Lexicon.PAYLOAD_SEPARATOR;
        System.arraycopy(payloads.bytes(), payloads.start(i), suffix, length, payloads.length(i));
        length += payloads.length(i);
      }
      heads[i] = (byte) head;
      suffixes.add(suffix, 0, length);
    }
    return new LexiconWriter(heads, suffixes, values);
  }

  public void write(ContainerWriter out, String name, PrefixTrieBuilder trie) throws IOException {
    long[] symbols = SymbolTrainer.train(suffixes);
    SymbolCoder coder = SymbolCoder.of(symbols);
    long[] blocks = new long[(heads.length + FrontCodedBlocks.SIZE - 1) / FrontCodedBlocks.SIZE];
    for (int block = 0; block < blocks.length; block++) {
      blocks[block] =
          addBlock(block * FrontCodedBlocks.SIZE, coder, CodedSuffixes.codeWidth(symbols.length));
    }
    trie.write(out, name);
    out.writeWords(name + ".symbols", symbols);
    out.write(name + ".blocks", blocks.length, block -> blocks[block]);
    out.write(name + ".data", data);
  }

  /** Appends a block and returns its descriptor. The last block is padded with zeros. */
  private long addBlock(int first, SymbolCoder coder, int codeWidth) {
    int size = Math.min(FrontCodedBlocks.SIZE, heads.length - first);
    int[] counts = new int[FrontCodedBlocks.SIZE];
    IntList codes = new IntList();
    int valueWidth = 1;
    boolean wide = false;
    for (int i = 0; i < size; i++) {
      counts[i] =
          coder.encode(suffixes.bytes(), suffixes.start(first + i), suffixes.end(first + i), coded);
      for (int k = 0; k < counts[i]; k++) {
        codes.add(coded[k]);
      }
      wide |= counts[i] > FrontCodedBlocks.MAX_NARROW;
      valueWidth = Math.max(valueWidth, BitList.widthOf(values.applyAsInt(first + i)));
    }
    long offset = data.align();
    for (int i = 0; i < FrontCodedBlocks.SIZE; i++) {
      data.add(i < size ? heads[first + i] & 0xFF : 0, Byte.SIZE);
    }
    for (int i = 0; i < FrontCodedBlocks.SIZE; i++) {
      data.add(i < size ? values.applyAsInt(first + i) : 0, valueWidth);
    }
    for (int i = 0, total = 0; i < FrontCodedBlocks.SIZE; i++) {
      total += counts[i];
      data.add(wide ? total : counts[i], wide ? 16 : 4);
    }
    for (int i = 0; i < codes.size(); i++) {
      data.add(codes.get(i), codeWidth);
    }
    return offset << FrontCodedBlocks.OFFSET_SHIFT
        | (wide ? FrontCodedBlocks.WIDE : 0)
        | valueWidth;
  }
}
