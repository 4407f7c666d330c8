/** Quantizes a weight for storage, and converts it to the score in a reply. */
package dev.prefixmill.shard;

public final class Weights {
  private static final int SIGNIFICANT_BITS = 11;

  private Weights() {}

  /**
   * Rounds to 11 significant bits or to a whole number, whichever is finer, and then to a float.
   * Counts up to 16 million stay exact, and decayed weights take few enough distinct values for
   * their ranks to be short.
   */
  public static double round(double weight) {
    double step = Math.min(1, Math.scalb(1.0, Math.getExponent(weight) + 1 - SIGNIFICANT_BITS));
    double rounded = weight < Float.MIN_NORMAL ? Float.MIN_NORMAL : Math.rint(weight / step) * step;
    return (float) Math.min(rounded, Float.MAX_VALUE);
  }

  public static double score(double weight) {
    return Math.log(1 + weight);
  }
}
