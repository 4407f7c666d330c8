package dev.prefixmill.text.analysis;

import dev.prefixmill.text.Plurals;
import dev.prefixmill.text.spelling.Tokens;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.lucene.analysis.ar.ArabicNormalizationFilter;
import org.apache.lucene.analysis.ar.ArabicStemFilter;
import org.apache.lucene.analysis.bn.BengaliNormalizationFilter;
import org.apache.lucene.analysis.de.GermanMinimalStemFilter;
import org.apache.lucene.analysis.es.SpanishPluralStemFilter;
import org.apache.lucene.analysis.fr.FrenchMinimalStemFilter;
import org.apache.lucene.analysis.hi.HindiNormalizationFilter;
import org.apache.lucene.analysis.in.IndicNormalizationFilter;
import org.apache.lucene.analysis.it.ItalianLightStemFilter;
import org.apache.lucene.analysis.pt.PortugueseMinimalStemFilter;
import org.apache.lucene.analysis.ru.RussianLightStemFilter;

/**
 * Reduces a word to its stems, so that its plural, its cases and its other spellings meet. The
 * script chooses among Lucene's light stemmers and normalizers. A Latin word loses a regular plural
 * ending, and also goes through the stemmer of each language that the base has. An instance is not
 * thread-safe.
 */
public final class Stemmer {
  private static final int LEAST_LATIN_STEM = 3;

  private final Set<Language> languages;
  private final List<TermFilter> latin = new ArrayList<>();
  private final Map<Character.UnicodeScript, Optional<TermFilter>> byScript =
      new EnumMap<>(Character.UnicodeScript.class);

  public Stemmer(Set<Language> languages) {
    this.languages = languages;
    languages.stream().sorted().forEach(language -> filterOf(language).ifPresent(latin::add));
  }

  public Set<Language> languages() {
    return languages;
  }

  /** The stems that differ from the word, which is folded. */
  public List<String> stems(String word) {
    int first = word.codePointAt(0);
    if (first > 0x2FF) {
      String stem =
          byScript
              .computeIfAbsent(Character.UnicodeScript.of(first), Stemmer::filterOf)
              .map(filter -> filter.apply(word))
              .orElse(word);
      return stem.equals(word) || stem.length() < 2 ? List.of() : List.of(stem);
    }
    List<String> singulars = Plurals.singulars(word);
    if (latin.isEmpty() || !Tokens.isAlphabetic(word)) {
      return singulars;
    }
    List<String> stems = new ArrayList<>(singulars);
    for (TermFilter filter : latin) {
      String stem = filter.apply(word);
      if (stem.length() >= LEAST_LATIN_STEM && !stem.equals(word) && !stems.contains(stem)) {
        stems.add(stem);
      }
    }
    return stems;
  }

  /** Whether a stem of the start of a word is also the start of the whole word's stem. */
  public static boolean keepsEnd(String start, String stem) {
    return start.endsWith(stem) || (start.charAt(0) >= '\u0900' && start.charAt(0) <= '\u09FF');
  }

  private static Optional<TermFilter> filterOf(Language language) {
    return switch (language) {
      case GERMAN -> Optional.of(new TermFilter(GermanMinimalStemFilter::new));
      case SPANISH -> Optional.of(new TermFilter(SpanishPluralStemFilter::new));
      case FRENCH -> Optional.of(new TermFilter(FrenchMinimalStemFilter::new));
      case ITALIAN -> Optional.of(new TermFilter(ItalianLightStemFilter::new));
      case PORTUGUESE -> Optional.of(new TermFilter(PortugueseMinimalStemFilter::new));
      case CHINESE, JAPANESE -> Optional.empty();
    };
  }

  private static Optional<TermFilter> filterOf(Character.UnicodeScript script) {
    return switch (script) {
      case CYRILLIC -> Optional.of(new TermFilter(RussianLightStemFilter::new));
      case ARABIC ->
          Optional.of(
              new TermFilter(in -> new ArabicStemFilter(new ArabicNormalizationFilter(in))));
      case DEVANAGARI ->
          Optional.of(
              new TermFilter(in -> new HindiNormalizationFilter(new IndicNormalizationFilter(in))));
      case BENGALI ->
          Optional.of(
              new TermFilter(
                  in -> new BengaliNormalizationFilter(new IndicNormalizationFilter(in))));
      default -> Optional.empty();
    };
  }
}
