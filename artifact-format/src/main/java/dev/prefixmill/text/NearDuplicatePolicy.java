package dev.prefixmill.text;

import dev.prefixmill.error.Failure;

/**
 * Which queries count as the same suggestion.
 *
 * @param ratio the least similarity of two near-duplicates; used only by {@link Rule#RATIO}
 * @param ignoresOrder whether {@link Rule#FOLD} takes every other order of the words for a twin, as
 *     it does in format 1
 */
public record NearDuplicatePolicy(Rule rule, double ratio, boolean ignoresOrder) {
  public static final NearDuplicatePolicy FOLD = new NearDuplicatePolicy(Rule.FOLD, 0, false);
  public static final NearDuplicatePolicy KEEP = new NearDuplicatePolicy(Rule.KEEP, 0, false);

  /** The three forms of {@code --near-duplicates}. */
  public enum Rule {
    FOLD,
    KEEP,
    RATIO
  }

  /** Reads {@code fold}, {@code keep} or a ratio, as {@link #toString} writes them. */
  public static NearDuplicatePolicy parse(String text) {
    if (text.equalsIgnoreCase("fold")) {
      return FOLD;
    }
    if (text.equalsIgnoreCase("keep")) {
      return KEEP;
    }
    double ratio = text.matches("[01]?\\.[0-9]+|1") ? Double.parseDouble(text) : 0;
    if (ratio < 0.5 || ratio > 1) {
      throw Failure.usage(
          "'"
              + SurfaceForm.clean(text)
              + "' is not a near-duplicates rule; use fold, keep, or a ratio from 0.5 to 1 such as 0.82");
    }
    return new NearDuplicatePolicy(Rule.RATIO, ratio, false);
  }

  public NearDuplicatePolicy ignoringOrder(boolean ignores) {
    return new NearDuplicatePolicy(rule, ratio, ignores && rule == Rule.FOLD);
  }

  @Override
  public String toString() {
    return switch (rule) {
      case FOLD -> "fold";
      case KEEP -> "keep";
      case RATIO -> Double.toString(ratio);
    };
  }
}
