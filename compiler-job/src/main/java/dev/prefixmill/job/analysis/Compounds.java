package dev.prefixmill.job.analysis;

import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.analysis.Language;
import dev.prefixmill.text.spelling.Tokens;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Splits the compounds of a log into other words of the log, by the rule of Koehn and Knight
 * (2003): the parts must be, by their geometric mean, in at least as many texts as the whole. A
 * short part needs more, or "carpet" would be a kind of pet: the log must also have the two words
 * side by side.
 */
public final class Compounds {
  private static final int SHORTEST_PART = 3;
  private static final int SAFE_PART = 4;
  private static final int LONGEST_WORD = 40;

  /** What German and its neighbours put between the parts. */
  private static final List<String> LINKS = List.of("", "s", "n", "en", "es");

  private record Split(String words, double texts) {}

  private final Map<String, Long> texts;
  private final Set<String> spaced;
  private final boolean german;

  private Compounds(Map<String, Long> texts, Set<String> spaced, boolean german) {
    this.texts = texts;
    this.spaced = spaced;
    this.german = german;
  }

  /**
   * Returns the words of each compound, with spaces between.
   *
   * @param texts how many texts have each word that may be shown
   * @param keys a sample of those texts
   */
  public static Map<String, String> learn(
      Map<String, Long> texts, List<String> keys, Set<Language> languages) {
    Set<String> spaced = new HashSet<>();
    for (String key : keys) {
      String[] words = Tokens.words(key);
      for (int i = 1; i < words.length; i++) {
        if (texts.containsKey(words[i - 1] + words[i])) {
          spaced.add(words[i - 1] + ' ' + words[i]);
        }
      }
    }
    Compounds splitter = new Compounds(texts, spaced, languages.contains(Language.GERMAN));
    Map<String, String> compounds = new HashMap<>();
    texts.forEach(
        (word, count) -> {
          Split split =
              word.length() <= LONGEST_WORD && Tokens.isAlphabetic(word)
                  ? splitter.split(word, count, true)
                  : null;
          if (split != null) {
            compounds.put(word, split.words());
          }
        });
    return compounds;
  }

  /** The best split in two, the second of which may be split once more. */
  private @Nullable Split split(String word, long own, boolean again) {
    Split best = null;
    for (int at = SHORTEST_PART; at <= word.length() - SHORTEST_PART; at++) {
      String first = word.substring(0, at);
      for (int link = 0; link < LINKS.size() && isPart(first); link++) {
        Split next =
            word.startsWith(LINKS.get(link), at)
                ? join(first, word.substring(at + LINKS.get(link).length()), link > 0, own, again)
                : null;
        best = next != null && (best == null || next.texts() > best.texts()) ? next : best;
      }
    }
    return best;
  }

  private @Nullable Split join(String first, String rest, boolean linked, long own, boolean again) {
    if (!linked && isPart(rest) && spaced.contains(first + ' ' + rest)) {
      return new Split(first + ' ' + rest, Double.POSITIVE_INFINITY);
    }
    int safe = german ? SHORTEST_PART : SAFE_PART;
    int letters =
        Character.UnicodeScript.of(first.charAt(0)) == Character.UnicodeScript.HANGUL
            ? SAFE_PART + 1
            : safe;
    if (first.length() < Math.max(letters, linked && !german ? SAFE_PART + 2 : SAFE_PART)
        || rest.length() < letters) {
      return null;
    }
    Split second =
        isPart(rest)
            ? new Split(rest, (double) texts.getOrDefault(rest, 0L))
            : again && german ? split(rest, own, false) : null;
    double mean =
        second == null ? 0 : Math.sqrt((double) texts.getOrDefault(first, 0L) * second.texts());
    return second == null || mean < (double) own
        ? null
        : new Split(first + ' ' + second.words(), mean);
  }

  private boolean isPart(String word) {
    return word.length() >= SHORTEST_PART
        && texts.containsKey(word)
        && !FunctionWords.contains(word);
  }
}
