package dev.prefixmill.text.safety;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.text.Folding;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AllowlistTest {
  private final Allowlist allowed =
      Allowlist.of(
          List.of("blue tit", "blue tit nest box", "great tit", "𠮷野家"), Folding.WITHOUT_ACCENTS);

  @ParameterizedTest
  @CsvSource({
    "blue tit food, 0 food",
    "blue-tits food, 0 food",
    "blue tit nest boxes uk, 0 uk",
    "blue tit nest, 0 nest",
    "blue titan, blue titan",
    "blue great tit, blue 0",
    "近くの𠮷野家牛丼, 近くの 0 牛丼"
  })
  void excusesTheLongestEntryAtEachWord(String key, String rest) {
    assertThat(allowed.remainder(key)).isEqualTo(rest);
  }
}
