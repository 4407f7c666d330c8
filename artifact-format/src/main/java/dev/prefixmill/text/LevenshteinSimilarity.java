/**
 * Tests whether two keys are similar: one minus their Levenshtein distance over the longer one's
 * length, in code points. It fills only a band of the dynamic programming table, so the cost is the
 * length times the allowed distance.
 */
package dev.prefixmill.text;

/** One minus the Levenshtein distance of two keys over the longer one's length, in characters. */
final class LevenshteinSimilarity {
  private final int[] first = new int[SurfaceForm.MAX_KEY_BYTES];
  private final int[] second = new int[SurfaceForm.MAX_KEY_BYTES];
  private final int[] row = new int[SurfaceForm.MAX_KEY_BYTES + 1];

  boolean reaches(double ratio, byte[] keys, int a, int aEnd, int b, int bEnd) {
    int rows = decode(keys, a, aEnd, first);
    int columns = decode(keys, b, bEnd, second);
    int allowed = (int) ((1 - ratio) * Math.max(rows, columns) + 1e-9);
    if (Math.abs(rows - columns) > allowed) {
      return false;
    }
    int outOfBand = allowed + 1;
    for (int j = 0; j <= columns; j++) {
      row[j] = Math.min(j, outOfBand);
    }
    // Only the band around the diagonal can stay within the allowed distance.
    for (int i = 1; i <= rows; i++) {
      int start = Math.max(1, i - allowed);
      int diagonal = row[start - 1];
      row[start - 1] = start == 1 ? i : outOfBand;
      int least = row[start - 1];
      for (int j = start; j <= Math.min(columns, i + allowed); j++) {
        int replaced = diagonal + (first[i - 1] == second[j - 1] ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
        least = Math.min(least, row[j]);
      }
      if (least > allowed) {
        return false;
      }
    }
    return row[columns] <= allowed;
  }

  private static int decode(byte[] keys, int from, int to, int[] out) {
    int count = 0;
    for (int at = from; at < to; at += Utf8.width(keys[at])) {
      out[count++] = Utf8.codePointAt(keys, at);
    }
    return count;
  }
}
