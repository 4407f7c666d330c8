package dev.prefixmill.text;

import java.util.Arrays;

/**
 * Decides whether one query hides another, lower-ranked one as a near-duplicate. Under {@code fold}
 * it hides {@link QueryVariants} and much rarer misspellings. Under a ratio it uses {@link
 * LevenshteinSimilarity}.
 *
 * <p>The decision depends only on the two queries and their weights, so it is the same within a
 * shard, across shards and across layers. An instance is not thread-safe.
 */
public final class NearDuplicateDetector {
  /** A query hides a misspelling only if it weighs at least this many times as much. */
  private static final int DOMINANCE_RATIO = 10;

  private static final int MIN_MISSPELLED_LETTERS = 6;

  /**
   * A pseudo-random number for each byte, or zero for the bytes in which variants of a query may
   * differ.
   */
  private static final int[] SKETCH = new int[256];

  static {
    for (int b = 0; b < SKETCH.length; b++) {
      int mixed = (b + 1) * 0x9E3779B1;
      SKETCH[b] =
          (QueryVariants.SEPARATORS + Plurals.LETTERS + "'").indexOf(b) >= 0
              ? 0
              : (mixed ^ mixed >>> 15) * 0x85EBCA6B;
    }
  }

  private final NearDuplicatePolicy nearDuplicates;
  private final LevenshteinSimilarity similarity = new LevenshteinSimilarity();

  public NearDuplicateDetector(NearDuplicatePolicy nearDuplicates) {
    this.nearDuplicates = nearDuplicates;
  }

  public NearDuplicatePolicy nearDuplicates() {
    return nearDuplicates;
  }

  /**
   * An order-independent hash that is equal for keys that differ only in spacing, plurals or word
   * order. Comparing sketches rules out most pairs cheaply.
   */
  public static int sketch(byte[] key, int from, int to) {
    int sum = 0;
    for (int at = from; at < to; at++) {
      sum += SKETCH[key[at] & 0xFF];
    }
    return sum;
  }

  /** A key's {@link #sketch}, above a bit for each of its characters. */
  public static long digest(byte[] key, int from, int to) {
    int characters = 0;
    for (int at = from; at < to; at++) {
      // The last byte of a character stands for it.
      characters |=
          key[at] < 0 && at + 1 < to && Utf8.isContinuation(key[at + 1]) ? 0 : 1 << key[at];
    }
    return (long) sketch(key, from, to) << Integer.SIZE | Integer.toUnsignedLong(characters);
  }

  /** Whether two digests are of keys with equal sketches. */
  public static boolean haveSameSketch(long digest, long other) {
    return (digest ^ other) >>> Integer.SIZE == 0;
  }

  /** False only if two keys are neither variants nor one edit apart, which is what fold hides. */
  public static boolean mayBeNear(long digest, long other) {
    return haveSameSketch(digest, other) || Integer.bitCount((int) (digest ^ other)) <= 2;
  }

  public static boolean dominates(double weight, double other) {
    return weight >= DOMINANCE_RATIO * other;
  }

  /** Whether one key hides another that ranks below it. */
  public boolean hides(String above, double weight, String below, double belowWeight) {
    byte[] keys = Utf8.bytes(above + below);
    int middle = Utf8.length(above);
    boolean sameSketch = sketch(keys, 0, middle) == sketch(keys, middle, keys.length);
    return hides(keys, 0, middle, middle, keys.length, sameSketch, dominates(weight, belowWeight));
  }

  /**
   * Whether key a hides key b, for callers that keep both in one array and cache their sketches.
   *
   * @param sameSketch whether their {@link #sketch} values are equal
   * @param dominant the result of {@link #dominates} for their weights
   */
  public boolean hides(
      byte[] keys, int a, int aEnd, int b, int bEnd, boolean sameSketch, boolean dominant) {
    if (nearDuplicates.rule() == NearDuplicatePolicy.Rule.FOLD) {
      return (dominant && isMisspelling(keys, a, aEnd, b, bEnd))
          || (sameSketch
              && areTwins(Utf8.string(keys, a, aEnd), Utf8.string(keys, b, bEnd), dominant));
    }
    return nearDuplicates.rule() == NearDuplicatePolicy.Rule.RATIO
        && similarity.reaches(nearDuplicates.ratio(), keys, a, aEnd, b, bEnd);
  }

  private boolean areTwins(String a, String b, boolean dominant) {
    return switch (QueryVariants.between(a, b)) {
      case SPACING, PLURAL -> true;
      case ORDER -> dominant || nearDuplicates.ignoresOrder();
      case DIRECTION -> nearDuplicates.ignoresOrder();
      case WORDS -> false;
    };
  }

  /** Whether b is a with one edit to the letters of one long word. */
  private static boolean isMisspelling(byte[] keys, int a, int aEnd, int b, int bEnd) {
    if (Math.abs(aEnd - a - (bEnd - b)) > 4) {
      return false;
    }
    int shorter = Math.min(aEnd - a, bEnd - b);
    int before = 0;
    while (before < shorter && keys[a + before] == keys[b + before]) {
      before++;
    }
    int after = 0;
    while (before + after < shorter && keys[aEnd - 1 - after] == keys[bEnd - 1 - after]) {
      after++;
    }
    if (shorter - before - after > 8) {
      return false;
    }
    while (before > 0 && keys[a + before - 1] != ' ') {
      before--;
    }
    while (after > 0 && keys[aEnd - after] != ' ') {
      after--;
    }
    int[] popular = letters(keys, a + before, aEnd - after);
    int[] rare = letters(keys, b + before, bEnd - after);
    return popular.length >= MIN_MISSPELLED_LETTERS && isOneEditApart(popular, rare);
  }

  private static boolean isOneEditApart(int[] a, int[] b) {
    int shorter = Math.min(a.length, b.length);
    int before = 0;
    while (before < shorter && a[before] == b[before]) {
      before++;
    }
    int after = 0;
    while (before + after < shorter && a[a.length - 1 - after] == b[b.length - 1 - after]) {
      after++;
    }
    int inA = a.length - before - after;
    int inB = b.length - before - after;
    return Math.max(inA, inB) == 1
        || (inA == 2 && inB == 2 && a[before] == b[before + 1] && a[before + 1] == b[before]);
  }

  /**
   * Returns the letters of a word, or none if it contains anything else. Hangul and scripts without
   * spaces are excluded, because one edit there more often makes a different word than a typo.
   */
  private static int[] letters(byte[] keys, int from, int to) {
    int[] letters = new int[to - from];
    int count = 0;
    for (int at = from; at < to; at += Utf8.width(keys[at])) {
      int c = Utf8.codePointAt(keys, at);
      if (!WordTokenizer.isLetterOrDigit(c)
          || WordTokenizer.isDigit(c)
          || WordTokenizer.isUnspaced(c)
          || HangulKeystrokes.isJamo(c)) {
        return new int[0];
      }
      letters[count++] = c;
    }
    return Arrays.copyOf(letters, count);
  }
}
