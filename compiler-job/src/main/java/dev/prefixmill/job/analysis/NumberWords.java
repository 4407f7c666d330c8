package dev.prefixmill.job.analysis;

import com.ibm.icu.text.RuleBasedNumberFormat;
import com.ibm.icu.util.ULocale;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.spelling.Tokens;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The small numbers as words, ordinals and Roman numerals, as ICU spells them. It is immutable. */
final class NumberWords {
  private static final int ALL_UP_TO = 20;
  private static final int TENS_UP_TO = 90;

  /** Larger numerals are as often sizes or words, as "xl" and "mix" are, and so is "xx". */
  private static final int ROMAN_UP_TO = 19;

  private record Key(List<ULocale> locales, Folding folding) {}

  private static final Map<Key, NumberWords> KNOWN = new ConcurrentHashMap<>();

  /** From "three" to "3", and from "third" to "3rd". */
  private final Map<String, String> digits = new HashMap<>();

  private final Map<String, List<String>> words = new HashMap<>();
  private final Map<String, String> digitsOfRoman = new HashMap<>();
  private final Map<String, String> romans = new HashMap<>();

  private NumberWords(Key key) {
    var ordinal = new RuleBasedNumberFormat(ULocale.US, RuleBasedNumberFormat.ORDINAL);
    var numeral = new RuleBasedNumberFormat(ULocale.ROOT, RuleBasedNumberFormat.NUMBERING_SYSTEM);
    for (ULocale locale : key.locales) {
      var spelled = new RuleBasedNumberFormat(locale, RuleBasedNumberFormat.SPELLOUT);
      for (int n = 1; n <= TENS_UP_TO; n += n < ALL_UP_TO ? 1 : 10) {
        String word = key.folding.key(spelled.format(n));
        if (locale.equals(ULocale.US)) {
          add(word, Integer.toString(n));
          add(spelled.format(n, "%spellout-ordinal"), ordinal.format(n));
        } else if (n > 1 && !FunctionWords.contains(word)) {
          add(word, Integer.toString(n));
        }
      }
    }
    for (int n = 1; n <= ROMAN_UP_TO; n++) {
      romans.put(Integer.toString(n), numeral.format(n, "%roman-lower"));
      digitsOfRoman.put(numeral.format(n, "%roman-lower"), Integer.toString(n));
    }
  }

  static NumberWords of(List<ULocale> locales, Folding folding) {
    return KNOWN.computeIfAbsent(new Key(locales, folding), NumberWords::new);
  }

  @Nullable String digitsOf(String word) {
    return digits.get(word);
  }

  List<String> wordsFor(String number) {
    return words.getOrDefault(number, List.of());
  }

  @Nullable String digitsOfRoman(String word) {
    return digitsOfRoman.get(word);
  }

  @Nullable String romanFor(String number) {
    return romans.get(number);
  }

  private void add(String word, String number) {
    if (Tokens.isAlphabetic(word) && digits.putIfAbsent(word, number) == null) {
      words.computeIfAbsent(number, unused -> new ArrayList<>()).add(word);
    }
  }
}
