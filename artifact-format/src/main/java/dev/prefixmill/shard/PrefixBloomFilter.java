package dev.prefixmill.shard;

import dev.prefixmill.shard.pack.CorruptShardException;
import dev.prefixmill.shard.pack.PackedInts;
import dev.prefixmill.shard.pack.TextList;
import dev.prefixmill.text.Utf8;
import java.util.function.IntConsumer;

/**
 * A blocked Bloom filter of the keys' prefixes at a few fixed lengths. A fuzzy search has hundreds
 * of corrections to try, and one load from this filter rules out nearly all of them.
 *
 * <p>The hash is polynomial: the sum of each code point times a factor for its position.
 * Substituting one character therefore takes one multiplication. A prefix sets four bits of one
 * word, within a window of sixteen words. Most corrections fall near the start of the text, where
 * the trie has the most arcs, so those positions are ignored when choosing the window. The loads
 * for all such corrections then hit the same few cache lines.
 */
public final class PrefixBloomFilter {
  public static final int MAX_PREFIX_LENGTH = 20;

  /**
   * For each prefix length, a bit for each position that is ignored when choosing the window.
   * Lengths with 0 are not stored.
   */
  private static final int[] IGNORED = {
    0, 0, 0, 2, 2, 3, 3, 0, 7, 0, 0, 15, 0, 0, 0, 63, 0, 0, 0, 0, 255
  };

  private static final int WINDOW_BITS = 4;
  private static final int WINDOW_WORDS = 1 << WINDOW_BITS;
  private static final int PREFIXES_PER_WORD = 8;
  private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;
  private static final long[] FACTORS = new long[MAX_PREFIX_LENGTH];
  private static final int[] TESTED = new int[MAX_PREFIX_LENGTH + 1];

  static {
    for (int i = 0; i < MAX_PREFIX_LENGTH; i++) {
      FACTORS[i] = i == 0 ? MULTIPLIER : FACTORS[i - 1] * MULTIPLIER;
      TESTED[i + 1] = IGNORED[i + 1] != 0 ? i + 1 : TESTED[i];
    }
  }

  private final PackedInts words;

  PrefixBloomFilter(PackedInts words) {
    CorruptShardException.unless(words.size() >= WINDOW_WORDS, "the prefix filter is too short");
    this.words = words;
  }

  /**
   * The longest stored prefix length that fits in a text, or 0 if the text is too short for the
   * filter.
   */
  public static int testedLength(int codePoints) {
    return TESTED[Math.min(codePoints, MAX_PREFIX_LENGTH)];
  }

  /** Returns false only if no key starts with these code points. */
  public boolean mayContain(int[] text, int length) {
    int tested = testedLength(length);
    return tested == 0 || missing(window(text, tested, words.size()), sum(text, tested, 0)) == 0;
  }

  /**
   * Tries each substitute at one position of the text, and keeps those with which some key may
   * start. This is the hot loop of a fuzzy search, so no branch depends on a loaded value.
   *
   * @return how many were kept; they are moved to the start of {@code substitutes}
   */
  public int retainPossible(int[] text, int length, int position, int[] substitutes, int count) {
    int tested = testedLength(length);
    if (position >= tested) {
      return mayContain(text, length) ? count : 0;
    }
    long factor = FACTORS[position];
    long hash = sum(text, tested, 1 << position);
    long rest = sum(text, tested, 1 << position | IGNORED[tested]);
    long windowFactor = (IGNORED[tested] >>> position & 1) != 0 ? 0 : factor;
    int size = words.size();
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int substitute = substitutes[i];
      long missing =
          missing(window(rest + substitute * windowFactor, size), hash + substitute * factor);
      substitutes[kept] = substitute;
      kept += Long.numberOfTrailingZeros(missing) / Long.SIZE;
    }
    return kept;
  }

  static long[] build(TextList keys) {
    int[] text = new int[MAX_PREFIX_LENGTH];
    long[] count = {0};
    forEachPrefix(keys, text, length -> count[0]++);
    long[] words = new long[(int) (count[0] / PREFIXES_PER_WORD) + WINDOW_WORDS];
    forEachPrefix(
        keys,
        text,
        length -> {
          long mixed = mix(sum(text, length, 0));
          words[window(text, length, words.length) + word(mixed)] |= bits(mixed);
        });
    return words;
  }

  /**
   * Writes each distinct prefix of a stored length into {@code text}, and passes its length to the
   * consumer.
   */
  private static void forEachPrefix(TextList keys, int[] text, IntConsumer lengths) {
    byte[] bytes = keys.bytes();
    for (int i = 0; i < keys.size(); i++) {
      int fresh = keys.start(i) + keys.shared(i);
      for (int at = keys.start(i), length = 0;
          at < keys.end(i) && length < MAX_PREFIX_LENGTH;
          at += Utf8.width(bytes[at])) {
        text[length++] = Utf8.codePointAt(bytes, at);
        if (at >= fresh && IGNORED[length] != 0) {
          lengths.accept(length);
        }
      }
    }
  }

  /** Returns the bits of a hash that are not set in the filter. */
  private long missing(int window, long hash) {
    long mixed = mix(hash);
    return bits(mixed) & ~words.getWord(window + word(mixed));
  }

  private static long sum(int[] text, int length, int ignored) {
    long sum = 0;
    for (int positions = ~ignored & ((1 << length) - 1);
        positions != 0;
        positions &= positions - 1) {
      int position = Integer.numberOfTrailingZeros(positions);
      sum += text[position] * FACTORS[position];
    }
    return sum;
  }

  private static int window(int[] text, int length, int words) {
    return window(sum(text, length, IGNORED[length]), words);
  }

  private static int window(long sum, int words) {
    return (int) (((mix(sum) >>> 32) * (words - WINDOW_WORDS + 1)) >>> 32);
  }

  private static long mix(long hash) {
    return (hash ^ hash >>> 32) * MULTIPLIER;
  }

  private static int word(long mixed) {
    return (int) (mixed >>> -WINDOW_BITS);
  }

  private static long bits(long mixed) {
    return 1L << (mixed >>> 32)
        | 1L << (mixed >>> 38)
        | 1L << (mixed >>> 44)
        | 1L << (mixed >>> 50);
  }
}
