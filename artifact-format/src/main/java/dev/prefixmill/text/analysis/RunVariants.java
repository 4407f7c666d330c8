package dev.prefixmill.text.analysis;

import org.jspecify.annotations.Nullable;

/**
 * Writes a run of Chinese or Japanese in one way where there are several: each Han character in the
 * form, traditional or simplified, that the log prefers, and ヴァ as バ. It is immutable.
 */
public final class RunVariants {
  /** Its key in a table of the dictionary. */
  public static final String KEY = "han";

  // Every character between these has three bytes, so a variant leaves all offsets as they are.
  public static final char FIRST = '\u3400';
  public static final char LAST = '\u9FFF';

  private static final String SMALL_VOWELS = "ぁぃぅぇぉ";
  private static final String B_ROW = "ばびぶべぼ";

  /** For each character from the first, its usual form, or 0. */
  private final char[] usual;

  /** Takes each character that has a commoner form, followed by that form. */
  RunVariants(@Nullable String pairs) {
    usual = new char[pairs == null ? 0 : LAST - FIRST + 1];
    for (int at = 0; pairs != null && at + 1 < pairs.length(); at += 2) {
      if (pairs.charAt(at) >= FIRST && pairs.charAt(at) <= LAST) {
        usual[pairs.charAt(at) - FIRST] = pairs.charAt(at + 1);
      }
    }
  }

  /** Takes a folded run, and returns null if it is written in the usual way. */
  public @Nullable String usualFormOf(String run) {
    int at = 0;
    while (at < run.length() && run.charAt(at) != 'ゔ' && usualFormOf(run.charAt(at)) == 0) {
      at++;
    }
    if (at == run.length()) {
      return null;
    }
    StringBuilder out = new StringBuilder(run.length()).append(run, 0, at);
    for (; at < run.length(); at++) {
      char c = run.charAt(at);
      if (c == 'ゔ') {
        int vowel = at + 1 < run.length() ? SMALL_VOWELS.indexOf(run.charAt(at + 1)) : -1;
        out.append(vowel < 0 ? 'ぶ' : B_ROW.charAt(vowel));
        at += vowel < 0 ? 0 : 1;
      } else {
        out.append(usualFormOf(c) == 0 ? c : usualFormOf(c));
      }
    }
    return out.toString();
  }

  private char usualFormOf(char c) {
    return c >= FIRST && c - FIRST < usual.length ? usual[c - FIRST] : 0;
  }
}
