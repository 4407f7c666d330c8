package dev.prefixmill.job.analysis;

import com.ibm.icu.text.BreakIterator;
import com.ibm.icu.util.ULocale;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.analysis.Token;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.apache.lucene.analysis.ja.JapaneseTokenizer;
import org.apache.lucene.analysis.ja.tokenattributes.ReadingAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.jspecify.annotations.Nullable;

/**
 * Finds the words within the runs of scripts that have no spaces. Text with kana goes to Lucene's
 * Kuromoji, and all other to ICU's dictionaries. Both load only when a text needs them. They read
 * the text and not its key, in which katakana has become hiragana. An instance is not thread-safe.
 */
public final class Segmenter {
  private final Folding folding;
  private final byte[] folded = new byte[Folding.BUFFER_BYTES];
  private final int[] sources = new int[Folding.BUFFER_BYTES];
  private @Nullable BreakIterator icu;
  private @Nullable JapaneseTokenizer kuromoji;

  public Segmenter(Folding folding) {
    this.folding = folding;
  }

  /**
   * Splits the unspaced ones among a key's words.
   *
   * @param text one that folds to the key
   */
  public List<Token> segment(String key, String text, List<Token> words) {
    if (words.stream().noneMatch(Token::isUnspaced)) {
      return words;
    }
    BitSet breaks = new BitSet();
    if (hasKana(key)) {
      japanese(key, text).forEach(word -> breaks.set(word.from()));
    } else {
      icu = icu == null ? BreakIterator.getWordInstance(ULocale.ROOT) : icu;
      icu.setText(text);
      int[] offsets = keyOffsets(key, text);
      for (int at = icu.next(); at != BreakIterator.DONE; at = icu.next()) {
        breaks.set(offsets[at]);
      }
    }
    List<Token> segments = new ArrayList<>();
    for (Token word : words) {
      for (int from = word.from(), to; from < word.to(); from = to) {
        to = word.isUnspaced() ? breaks.nextSetBit(from + 1) : -1;
        to = to < 0 ? word.to() : Math.min(to, word.to());
        segments.add(Token.part(key, from, to));
      }
    }
    return segments;
  }

  /** For each offset in a text and for its end, the offset in its key. */
  public int[] keyOffsets(String key, String text) {
    int[] offsets = new int[text.length() + 1];
    int length = folding.fold(text, folded, sources);
    int filled = 0;
    for (int at = 0, inKey = 0; at < length && inKey < key.length(); at += Utf8.width(folded[at])) {
      while (filled <= sources[at] >>> 16) {
        offsets[filled++] = inKey;
      }
      inKey += Character.charCount(Utf8.codePointAt(folded, at));
    }
    Arrays.fill(offsets, filled, offsets.length, key.length());
    return offsets;
  }

  /**
   * The words of Japanese text. Each is a reading if the dictionary has one, and otherwise a part.
   */
  List<Token> japanese(String key, String text) {
    kuromoji =
        kuromoji == null
            ? new JapaneseTokenizer(null, true, JapaneseTokenizer.Mode.SEARCH)
            : kuromoji;
    OffsetAttribute span = kuromoji.getAttribute(OffsetAttribute.class);
    ReadingAttribute reading = kuromoji.getAttribute(ReadingAttribute.class);
    int[] offsets = keyOffsets(key, text);
    List<Token> words = new ArrayList<>();
    try (JapaneseTokenizer tokenizer = kuromoji) {
      tokenizer.setReader(new StringReader(text));
      tokenizer.reset();
      while (tokenizer.incrementToken()) {
        int from = offsets[span.startOffset()];
        int to = offsets[span.endOffset()];
        String kana = reading.getReading();
        if (from < to) {
          words.add(
              kana == null
                  ? Token.part(key, from, to)
                  : new Token(Token.Kind.READING, from, to, folding.key(kana)));
        }
      }
      tokenizer.end();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return words;
  }

  static boolean hasKana(String key) {
    return key.chars().anyMatch(c -> c >= 'ぁ' && c <= 'ゖ');
  }
}
