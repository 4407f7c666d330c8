package dev.prefixmill.job.analysis;

import com.ibm.icu.text.Transliterator;
import dev.prefixmill.text.analysis.RunVariants;
import java.util.List;

/** Learns which form of each Han character, traditional or simplified, a log prefers. */
final class HanVariants {
  private HanVariants() {}

  /** The pairs that {@link RunVariants} reads. There are none for characters that no key has. */
  static String learn(List<String> keys) {
    int[] uses = new int[RunVariants.LAST + 1];
    boolean hasHan = false;
    for (String key : keys) {
      for (int at = 0; at < key.length(); at++) {
        if (isHan(key.charAt(at))) {
          uses[key.charAt(at)]++;
          hasHan = true;
        }
      }
    }
    if (!hasHan) {
      return "";
    }
    Transliterator simplify = Transliterator.getInstance("Traditional-Simplified");
    char[] simplified = new char[uses.length];
    char[] usual = new char[uses.length];
    for (char c = RunVariants.FIRST; c <= RunVariants.LAST; c++) {
      String other = simplify.transliterate(String.valueOf(c));
      simplified[c] = other.length() == 1 && isHan(other.charAt(0)) ? other.charAt(0) : c;
      if (uses[c] > uses[usual[simplified[c]]]) {
        usual[simplified[c]] = c;
      }
    }
    StringBuilder pairs = new StringBuilder();
    for (char c = RunVariants.FIRST; c <= RunVariants.LAST; c++) {
      if (usual[simplified[c]] != 0 && usual[simplified[c]] != c) {
        pairs.append(c).append(usual[simplified[c]]);
      }
    }
    return pairs.toString();
  }

  private static boolean isHan(char c) {
    return c >= RunVariants.FIRST && c <= RunVariants.LAST;
  }
}
