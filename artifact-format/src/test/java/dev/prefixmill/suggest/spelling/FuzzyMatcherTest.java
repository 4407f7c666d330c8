package dev.prefixmill.suggest.spelling;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.suggest.query.TypedText;
import dev.prefixmill.suggest.rank.Tier;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.Utf8;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FuzzyMatcherTest {
  private static final String LETTERS = "abя京";

  private final TypedText typed = new TypedText();
  private final FuzzyMatcher edits = new FuzzyMatcher();

  @Test
  void oneEditMatchesExactlyWhatSomeEditOfTheTypedTextStarts() {
    Random random = new Random(11);
    int matches = 0;
    for (int i = 0; i < 5000; i++) {
      String text = "z" + letters(random, 2 + random.nextInt(3));
      String key = "z" + letters(random, random.nextInt(7));
      boolean expected = edited(text).stream().anyMatch(key::startsWith);
      assertThat(matches(Tier.TYPO, text, key)).as("%s in %s", text, key).isEqualTo(expected);
      matches += expected ? 1 : 0;
    }
    assertThat(matches).isBetween(500, 4500);
  }

  @ParameterizedTest
  @CsvSource({
    "TYPO, ga, go, false",
    "TYPO, gra, garden, true",
    "TYPO, agr, garden, true",
    "TYPO, hal, call of duty, false",
    "FAR_TYPO, hal, call of duty, true",
    "TYPO, harden, garden, true",
    "TYPO, 南京天气预报, 北京天气预报, false",
    "TYPO, gardn hse, garden hose, false",
    "FAR_TYPO, gardn hse, garden hose, true",
    "FAR_TYPO, grdn ho, garden hose, false",
    "TYPO, dead i, dead space, false",
    "TYPO, dead is, dead rising, false",
    "TYPO, dead isl, dead island, true",
    "TYPO, dead ils, dead island, true",
    "TYPO, call fo, call of duty, true",
    "TYPO, daed i, dead island, true",
    "FAR_TYPO, dead x, dead space, true",
    "TYPO, 'teh ', the end, true",
    "TYPO, 'teh ', the, true",
    "TYPO, 'tea ', teacher, false",
    "TYPO, iphon 15, iphone 15, true",
    "TYPO, iphone15, iphone 15, true",
    "TYPO, iphone 51, iphone 15, false",
    "TYPO, iphone 5, iphone 15, false",
    "FAR_TYPO, iphone 17, iphone 15, false",
    "TYPO, 15 volt, 1.5 volt, false",
    "TYPO, 1.5 volt, 15 volt, false",
    "TYPO, 삭, 산, false"
  })
  void theRulesOfEditsHold(Tier tier, String text, String query, boolean expected) {
    assertThat(matches(tier, text, Folding.WITHOUT_ACCENTS.key(query))).isEqualTo(expected);
  }

  private boolean matches(Tier tier, String text, String key) {
    typed.set(text, Folding.WITHOUT_ACCENTS);
    return edits.prepare(typed.key(), typed.length(), text, tier == Tier.FAR_TYPO)
        && edits.match(Utf8.bytes(key), 0, Utf8.length(key)) > 0;
  }

  /** The text, and all that one edit after its first letter makes of it. */
  private static Set<String> edited(String text) {
    Set<String> all = new HashSet<>(Set.of(text));
    for (int i = 1; i < text.length(); i++) {
      String before = text.substring(0, i);
      all.add(before + text.substring(i + 1));
      for (int c = 0; c < LETTERS.length(); c++) {
        all.add(before + LETTERS.charAt(c) + text.substring(i));
        all.add(before + LETTERS.charAt(c) + text.substring(i + 1));
      }
      if (i + 1 < text.length()) {
        all.add(before + text.charAt(i + 1) + text.charAt(i) + text.substring(i + 2));
      }
    }
    return all;
  }

  private static String letters(Random random, int count) {
    return random
        .ints(count, 0, LETTERS.length())
        .mapToObj(i -> LETTERS.substring(i, i + 1))
        .collect(Collectors.joining());
  }
}
