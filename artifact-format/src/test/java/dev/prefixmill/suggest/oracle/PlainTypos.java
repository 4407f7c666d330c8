package dev.prefixmill.suggest.oracle;

import java.util.Arrays;

/**
 * Fuzzy matching as the manual defines it. It fills the whole edit distance table between the typed
 * text and the key, leaving out the edits that the rules forbid.
 *
 * @param typed the folded text, without its trailing space
 * @param wholeWord whether a trailing space was typed
 * @param editFirst whether the first character may be edited other than by a swap
 * @param swapsOnlyFrom the position from which the typed text may be changed only by swaps
 */
record PlainTypos(
    String typed, boolean wholeWord, int maxEdits, boolean editFirst, int swapsOnlyFrom) {
  private static final int UNREACHABLE = 1000;

  /** The rules while the list has room: one edit, but not to a short start or a short last word. */
  static PlainTypos cautious(String folded, int characters) {
    String typed = folded.stripTrailing();
    String lastWord = typed.substring(typed.lastIndexOf(' ') + 1);
    boolean shortLastWord = typed.contains(" ") && length(lastWord) <= 2;
    int swapsOnlyFrom = shortLastWord ? length(typed) - length(lastWord) : Integer.MAX_VALUE;
    return new PlainTypos(typed, folded.endsWith(" "), 1, characters >= 5, swapsOnlyFrom);
  }

  /** The rules when nothing was found. An edit to the first character must be the only edit. */
  static PlainTypos bold(String folded, int characters) {
    return new PlainTypos(
        folded.stripTrailing(),
        folded.endsWith(" "),
        characters >= 8 ? 2 : 1,
        characters < 5,
        Integer.MAX_VALUE);
  }

  static int length(String text) {
    return text.codePointCount(0, text.length());
  }

  /** Whether the allowed edits turn the typed text into a prefix of the key. */
  boolean matches(String key) {
    int[] t = typed.codePoints().toArray();
    int[] k = key.codePoints().toArray();
    // A match covers the start that both have in common, so "garden x " does not find "garden
    // hose".
    int common = Arrays.equals(t, k) ? t.length : Arrays.mismatch(t, k);
    int columns = Math.min(k.length, t.length + maxEdits);
    // edits[i][j] turns the first i typed characters into the first j of the key.
    int[][] edits = new int[t.length + 3][columns + 3];
    Arrays.stream(edits).forEach(row -> Arrays.fill(row, UNREACHABLE));
    edits[0][0] = 0;
    for (int i = 0; i <= t.length; i++) {
      for (int j = 0; j <= columns; j++) {
        int spent = edits[i][j];
        if (spent > maxEdits) {
          continue;
        }
        boolean dropsWord = wholeWord && j == common && j < t.length && t[j] == ' ';
        if (i == t.length
            && j >= common
            && !dropsWord
            && (!wholeWord || j == k.length || k[j] == ' ')) {
          return true;
        }
        boolean editable = i < swapsOnlyFrom && (j > 0 || editFirst);
        boolean mayRemove = editable && i < t.length && !isDigit(t, i);
        boolean mayWrite =
            editable && j < k.length && !isDigit(k, j) && (j > 0 || sameAlphabet(t[0], k[0]));
        if (i < t.length && j < k.length && t[i] == k[j]) {
          lower(edits, i + 1, j + 1, spent);
        }
        if (mayRemove && mayWrite) {
          lower(edits, i + 1, j + 1, spent + 1);
        }
        if (mayRemove && !(isDigit(k, j - 1) && isDigit(t, i + 1))) {
          lower(edits, i + 1, j, spent + 1);
        }
        if (mayWrite && !(isDigit(k, j - 1) && isDigit(t, i))) {
          lower(edits, i, j + 1, spent + 1);
        }
        if (i + 1 < t.length
            && j + 1 < k.length
            && t[i] == k[j + 1]
            && t[i + 1] == k[j]
            && !isDigit(t, i)
            && !isDigit(t, i + 1)) {
          lower(edits, i + 2, j + 2, spent + 1);
        }
      }
    }
    return false;
  }

  private static void lower(int[][] edits, int i, int j, int count) {
    edits[i][j] = Math.min(edits[i][j], count);
  }

  private static boolean isDigit(int[] text, int at) {
    return at >= 0 && at < text.length && text[at] >= '0' && text[at] <= '9';
  }

  /** An alphabet is a to z, or a page of 256 code points below the Han characters. */
  private static boolean sameAlphabet(int typed, int other) {
    return typed < 0x80
        ? other >= 'a' && other <= 'z'
        : typed / 256 == other / 256 && other < 0x3400;
  }
}
