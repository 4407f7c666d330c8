package dev.prefixmill.text.analysis;

import java.util.BitSet;
import java.util.List;
import java.util.Objects;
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

  /** Which characters have a commoner form. Few typed ones do, and this stays in the cache. */
  private final BitSet unusual = new BitSet();

  private final String pairs;

  /** Takes each character that has a commoner form, followed by that form. */
  RunVariants(@Nullable String listed) {
    pairs = listed == null ? "" : listed;
    for (int at = 0; at + 1 < pairs.length(); at += 2) {
      unusual.set(pairs.charAt(at));
    }
  }

  /** The ways in which the usual form of a run may start. A last ヴ may still become any of five. */
  public List<String> usualStartsOf(String run) {
    if (run.equals("ゔ")) {
      return B_ROW.chars().mapToObj(Character::toString).toList();
    }
    String certain = run.endsWith("ゔ") ? run.substring(0, run.length() - 1) : run;
    String usual = Objects.requireNonNullElse(usualFormOf(certain), certain);
    return usual.equals(run) ? List.of() : List.of(usual);
  }

  /** Takes a folded run, and returns null if it is written in the usual way. */
  public @Nullable String usualFormOf(String run) {
    int at = 0;
    while (at < run.length() && run.charAt(at) != 'ゔ' && !unusual.get(run.charAt(at))) {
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
        out.append(unusual.get(c) ? pairs.charAt(pairs.indexOf(c) + 1) : c);
      }
    }
    return out.toString();
  }
}
