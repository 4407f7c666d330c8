package dev.prefixmill.shard;

import dev.prefixmill.shard.pack.CorruptShardException;
import dev.prefixmill.shard.pack.PackedInts;
import dev.prefixmill.shard.pack.TextList;
import dev.prefixmill.text.Utf8;
import java.util.function.IntConsumer;

/**
 * A Bloom filter of the keys' prefixes at a few lengths. A typo search has hundreds of corrections
 * to try; one load from this rules out nearly all of them.
 *
 * <p>A prefix hashes to the sum of each code point times a factor for its place, so trying another
 * character in one place takes one multiplication. Most corrections are near the start, where there
 * are most arcs. Those places play no part in choosing the prefix's window of the filter, so the
 * loads fall on the same few cache lines.
 */
public final class PrefixBloomFilter {
  public static final int LONGEST = 20;

  /** For each length in code points that is kept, a bit for each place that its window ignores. */
  private static final int[] IGNORED = {
    0, 0, 0, 2, 2, 3, 3, 0, 7, 0, 0, 15, 0, 0, 0, 63, 0, 0, 0, 0, 255
  };

  private static final int WINDOW_BITS = 4;
  private static final int WINDOW_WORDS = 1 << WINDOW_BITS;
  private static final int PREFIXES_A_WORD = 8;
  private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;
  private static final long[] FACTORS = new long[LONGEST];
  private static final int[] TESTED = new int[LONGEST + 1];

  static {
    for (int i = 0; i < LONGEST; i++) {
      FACTORS[i] = i == 0 ? MULTIPLIER : FACTORS[i - 1] * MULTIPLIER;
      TESTED[i + 1] = IGNORED[i + 1] != 0 ? i + 1 : TESTED[i];
    }
  }

  private final PackedInts words;

  PrefixBloomFilter(PackedInts words) {
    CorruptShardException.unless(words.size() >= WINDOW_WORDS, "the prefix filter is too short");
    this.words = words;
  }

  /** How many of a text's first code points are tested, or 0 if it is too short for the filter. */
  public static int testedLength(int codePoints) {
    return TESTED[Math.min(codePoints, LONGEST)];
  }

  /** False if no key starts with these code points. */
  public boolean mayHave(int[] text, int length) {
    int tested = testedLength(length);
    return tested == 0 || missing(window(text, tested, words.size()), sum(text, tested, 0)) == 0;
  }

  /**
   * Keeps the choices with which a key may start with the text, when they stand at a place in it.
   * This is the hot loop of a typo search, so no branch depends on what it loads.
   *
   * @return how many were kept, at the start of {@code choices}
   */
  public int keepPossible(int[] text, int length, int place, int[] choices, int count) {
    int tested = testedLength(length);
    if (place >= tested) {
      return mayHave(text, length) ? count : 0;
    }
    long factor = FACTORS[place];
    long hash = sum(text, tested, 1 << place);
    long rest = sum(text, tested, 1 << place | IGNORED[tested]);
    long windowFactor = (IGNORED[tested] >>> place & 1) != 0 ? 0 : factor;
    int size = words.size();
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int choice = choices[i];
      long missing = missing(window(rest + choice * windowFactor, size), hash + choice * factor);
      choices[kept] = choice;
      kept += Long.numberOfTrailingZeros(missing) / Long.SIZE;
    }
    return kept;
  }

  static long[] build(TextList keys) {
    int[] text = new int[LONGEST];
    long[] count = {0};
    forEachPrefix(keys, text, length -> count[0]++);
    long[] words = new long[(int) (count[0] / PREFIXES_A_WORD) + WINDOW_WORDS];
    forEachPrefix(
        keys,
        text,
        length -> {
          long mixed = mix(sum(text, length, 0));
          words[window(text, length, words.length) + word(mixed)] |= bits(mixed);
        });
    return words;
  }

  /** Puts each distinct prefix that is kept into {@code text}, and gives its length. */
  private static void forEachPrefix(TextList keys, int[] text, IntConsumer lengths) {
    byte[] bytes = keys.bytes();
    for (int i = 0; i < keys.size(); i++) {
      int fresh = keys.start(i) + keys.shared(i);
      for (int at = keys.start(i), length = 0;
          at < keys.end(i) && length < LONGEST;
          at += Utf8.width(bytes[at])) {
        text[length++] = Utf8.codePointAt(bytes, at);
        if (at >= fresh && IGNORED[length] != 0) {
          lengths.accept(length);
        }
      }
    }
  }

  /** The bits of a prefix that the filter lacks. */
  private long missing(int window, long hash) {
    long mixed = mix(hash);
    return bits(mixed) & ~words.getWord(window + word(mixed));
  }

  private static long sum(int[] text, int length, int ignored) {
    long sum = 0;
    for (int places = ~ignored & ((1 << length) - 1); places != 0; places &= places - 1) {
      int place = Integer.numberOfTrailingZeros(places);
      sum += text[place] * FACTORS[place];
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
