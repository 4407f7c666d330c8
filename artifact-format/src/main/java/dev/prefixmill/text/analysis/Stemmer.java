package dev.prefixmill.text.analysis;

import dev.prefixmill.text.Plurals;
import dev.prefixmill.text.spelling.Tokens;
import java.lang.Character.UnicodeScript;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;

/**
 * Reduces a word to its stems, so that its plural, its cases and its other spellings meet. A word
 * goes through the {@link StemFilters} of its script, and those of each language of that script
 * that the base has. A Latin word also loses an English plural ending. An instance is not
 * thread-safe.
 */
public final class Stemmer {
  private static final int LEAST_LATIN_STEM = 3;

  /** A plural ending, cut in two. */
  private record HalfEnding(String typed, char last, String rest) {
    static HalfEnding of(String typed, String rest) {
      return new HalfEnding(typed, typed.charAt(typed.length() - 1), rest);
    }
  }

  private final List<Language> languages;
  private final List<UnaryOperator<String>> latin;
  private final Map<UnicodeScript, List<UnaryOperator<String>>> byScript =
      new EnumMap<>(UnicodeScript.class);
  private final HalfEnding[] halfTyped;

  public Stemmer(Set<Language> languages) {
    this.languages = languages.stream().sorted().toList();
    latin = filtersOf(UnicodeScript.LATIN);
    Set<HalfEnding> halves = new TreeSet<>(Comparator.comparing(HalfEnding::toString));
    Plurals.HALF_ENDINGS.forEach((typed, rest) -> halves.add(HalfEnding.of(typed, rest)));
    for (Language language : this.languages) {
      for (String ending : language.endings()) {
        for (int cut = 1; cut < ending.length(); cut++) {
          halves.add(HalfEnding.of(ending.substring(0, cut), ending.substring(cut)));
        }
      }
    }
    halfTyped = halves.toArray(HalfEnding[]::new);
  }

  /** The stems that differ from the word, which is folded. */
  public List<String> stems(String word) {
    int first = word.codePointAt(0);
    boolean isLatin = first <= 0x2FF;
    List<String> singulars = isLatin ? Plurals.singulars(word) : List.of();
    if (isLatin && (latin.isEmpty() || !Tokens.isAlphabetic(word))) {
      return singulars;
    }
    List<String> stems = new ArrayList<>(singulars);
    for (UnaryOperator<String> filter :
        isLatin ? latin : byScript.computeIfAbsent(UnicodeScript.of(first), this::filtersOf)) {
      String stem = filter.apply(word);
      if (stem.length()
              >= (isLatin && !isWithEnding(word, stem)
                  ? LEAST_LATIN_STEM
                  : Math.min(2, word.length()))
          && !stem.equals(word)
          && !stems.contains(stem)) {
        stems.add(stem);
      }
    }
    return stems;
  }

  /**
   * The same for a word that is still being typed, and may be in the middle of a plural ending. So
   * "batterie" gets "battery", and that row does not vanish on the way to "batteries".
   */
  public List<String> stemsOfStart(String start) {
    List<String> stems = stems(start);
    char last = start.charAt(start.length() - 1);
    for (int i = 0; i < halfTyped.length && start.length() > 2; i++) {
      HalfEnding ending = halfTyped[i];
      if (ending.last == last && start.endsWith(ending.typed)) {
        stems = with(stems, stems(start + ending.rest), start);
      }
    }
    return stems;
  }

  /** Whether a stem of the start of a word is also the start of the whole word's stem. */
  public static boolean keepsEnd(String start, String stem) {
    char first = start.charAt(0);
    boolean isTransliterated = first > 0x2FF && stem.charAt(0) < 0x80;
    return start.endsWith(stem) || isTransliterated || (first >= '\u0900' && first <= '\u09FF');
  }

  /** A stem of two letters is trusted only before a whole plural ending, as in "evler". */
  private boolean isWithEnding(String word, String stem) {
    return stem.length() < LEAST_LATIN_STEM
        && word.length() > 4
        && languages.stream()
            .flatMap(each -> each.endings().stream())
            .anyMatch(ending -> word.equals(stem + ending));
  }

  /** The start itself finds whatever goes on from it. */
  private static List<String> with(List<String> stems, List<String> more, String start) {
    List<String> all = stems;
    for (String stem : more) {
      if (!stem.startsWith(start) && !all.contains(stem)) {
        all = new ArrayList<>(all);
        all.add(stem);
      }
    }
    return all;
  }

  private List<UnaryOperator<String>> filtersOf(UnicodeScript script) {
    List<UnaryOperator<String>> filters = new ArrayList<>(StemFilters.of(script));
    for (Language language : languages) {
      if (StemFilters.scriptOf(language) == script) {
        filters.addAll(StemFilters.of(language));
      }
    }
    return filters;
  }
}
