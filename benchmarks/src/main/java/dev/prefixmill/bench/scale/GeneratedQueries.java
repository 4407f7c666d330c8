package dev.prefixmill.bench.scale;

import java.util.SplittableRandom;

/** Seeded queries of two to four made-up words, one for each rank of popularity. */
public final class GeneratedQueries {
  private static final String CONSONANTS = "bcdfghklmnprstvw";
  private static final String VOWELS = "aeiou";
  private static final String[] WORDS = words();

  private GeneratedQueries() {}

  public static String query(long rank) {
    SplittableRandom random = new SplittableRandom(rank);
    StringBuilder query = new StringBuilder();
    for (int left = 2 + random.nextInt(3); left > 0; left--) {
      query.append(word(random)).append(left > 1 ? " " : "");
    }
    return query.toString();
  }

  private static String word(SplittableRandom random) {
    double skew = random.nextDouble();
    return WORDS[(int) (skew * skew * WORDS.length)];
  }

  /** A rank from 1 to below {@code ranks}, by Zipf's law. */
  public static long draw(long ranks, SplittableRandom random) {
    return (long) Math.pow((double) ranks, random.nextDouble());
  }

  private static String[] words() {
    String[] words = new String[50_000];
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < words.length; i++) {
      StringBuilder word = new StringBuilder();
      for (int syllables = 2 + random.nextInt(3); syllables > 0; syllables--) {
        word.append(CONSONANTS.charAt(random.nextInt(CONSONANTS.length())));
        word.append(VOWELS.charAt(random.nextInt(VOWELS.length())));
      }
      words[i] = word.toString();
    }
    return words;
  }
}
