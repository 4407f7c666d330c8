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
 * Writes the sections that {@link Lexicon} reads. It front-codes the texts, then codes what is left
 * of each with symbols trained on it.
 */
public final class LexiconWriter {
  private final byte[] heads;
  private final TextList suffixes = new TextList();
  private final IntUnaryOperator values;
  private final int[] coded = new int[Lexicon.MAX_ENTRY_BYTES];
  private final BitList data = new BitList();

  /**
   * Takes the entries.
   *
   * @param texts sorted and distinct, with no byte below a space
   * @param notes for each text, bytes other than zero to keep with it; most are empty
   * @param values for each text, a number that is not negative; small ones take less room
   */
  public LexiconWriter(
      TextList texts, @Nullable TextList notes, BitSet marks, IntUnaryOperator values) {
    this.values = values;
    heads = new byte[texts.size()];
    byte[] suffix = new byte[Lexicon.MAX_ENTRY_BYTES];
    for (int i = 0; i < texts.size(); i++) {
      int shared =
          i % FrontCodedBlocks.SIZE == 0
              ? 0
              : Math.min(texts.shared(i), FrontCodedBlocks.MAX_SHARED);
      int head = shared << 1 | (marks.get(i) ? FrontCodedBlocks.MARKED : 0);
      int length = texts.length(i) - shared;
      System.arraycopy(texts.bytes(), texts.start(i) + shared, suffix, 0, length);
      if (notes != null && notes.length(i) > 0) {
        head |= FrontCodedBlocks.HAS_NOTE;
        suffix[length++] = Lexicon.BEFORE_NOTE;
        System.arraycopy(notes.bytes(), notes.start(i), suffix, length, notes.length(i));
        length += notes.length(i);
      }
      heads[i] = (byte) head;
      suffixes.add(suffix, 0, length);
    }
  }

  public void write(ContainerWriter out, String name, PrefixTrieBuilder outline)
      throws IOException {
    long[] symbols = SymbolTrainer.train(suffixes);
    SymbolCoder coder = new SymbolCoder(symbols);
    long[] blocks = new long[(heads.length + FrontCodedBlocks.SIZE - 1) / FrontCodedBlocks.SIZE];
    for (int block = 0; block < blocks.length; block++) {
      blocks[block] =
          addBlock(block * FrontCodedBlocks.SIZE, coder, CodedSuffixes.codeWidth(symbols.length));
    }
    outline.write(out, name);
    out.writeWords(name + ".symbols", symbols);
    out.write(name + ".blocks", blocks.length, block -> blocks[block]);
    out.write(name + ".data", data);
  }

  /** Returns the block's name. The last block is filled up with zeros. */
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
    long place = data.align();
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
    return place << FrontCodedBlocks.PLACE_SHIFT | (wide ? FrontCodedBlocks.WIDE : 0) | valueWidth;
  }
}
