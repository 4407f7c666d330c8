package dev.prefixmill.text.safety;

import dev.prefixmill.text.Folding;
import dev.prefixmill.text.KeySet;
import dev.prefixmill.text.Plurals;
import dev.prefixmill.text.WordTokenizer;
import java.util.List;
import java.util.stream.Stream;

/**
 * Texts that are innocent although a built-in rule would catch them. An entry excuses its own words
 * and no others, with hyphens or spaces between them, so the rest of a query is still judged. An
 * entry that starts with = excuses only the query that equals it.
 */
public final class Allowlist {
  /** Stands for the excused words, so that their neighbours do not join into a phrase. */
  private static final String GAP = " 0 ";

  private final KeySet entries;

  private Allowlist(KeySet entries) {
    this.entries = entries;
  }

  public static Allowlist of(List<String> lines, Folding folding) {
    return of(lines.stream(), folding);
  }

  public static Allowlist of(Stream<String> lines, Folding folding) {
    return new Allowlist(KeySet.of(lines.map(line -> folding.key(line).replace('-', ' '))));
  }

  public long heapBytes() {
    return entries.heapBytes();
  }

  /** What is left of a key without its allowed words and phrases. */
  public String remainder(String key) {
    String spaced = key.replace('-', ' ');
    if (entries.contains("=" + spaced)) {
      return "";
    }
    StringBuilder rest = new StringBuilder();
    for (int start = 0; start < key.length(); ) {
      int end = isBoundary(key, start) ? longestEntry(spaced, start) : start;
      rest.append(end > start ? GAP : key.substring(start, start + 1));
      start = Math.max(end, start + 1);
    }
    return rest.toString().strip().replaceAll(" {2,}", " ");
  }

  /** Whether nothing is left of a key without its allowed words and phrases. */
  public boolean coversAll(String key) {
    String rest = remainder(key);
    return !rest.equals(key) && rest.replace(GAP.strip(), "").isBlank();
  }

  /** Where the longest entry that begins at a place ends, in the singular or the plural. */
  private int longestEntry(String key, int start) {
    int longest = start;
    for (int end = start + 1; end <= key.length(); end++) {
      if (isBoundary(key, end)
          && (end == key.length() || !Character.isLowSurrogate(key.charAt(end)))) {
        String words = key.substring(start, end);
        longest = Plurals.isAmong(words, entries::contains) ? end : longest;
        if (!entries.anyStartsWith(words)) {
          break;
        }
      }
    }
    return longest;
  }

  private static boolean isBoundary(String key, int at) {
    return at == 0
        || at == key.length()
        || !isInWord(key.charAt(at - 1))
        || !isInWord(key.charAt(at));
  }

  private static boolean isInWord(char c) {
    return WordTokenizer.isLetterOrDigit(c) && !WordTokenizer.isUnspaced(c);
  }
}
