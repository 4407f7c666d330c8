package dev.prefixmill.job.runtime;

/** Arithmetic on counts, which stops at the greatest long instead of overflowing. */
public final class Saturating {
  private Saturating() {}

  /** Neither term may be negative. */
  public static long add(long a, long b) {
    return a + b < 0 ? Long.MAX_VALUE : a + b;
  }
}
