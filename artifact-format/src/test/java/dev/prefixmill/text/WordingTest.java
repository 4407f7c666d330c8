package dev.prefixmill.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WordingTest {
  @ParameterizedTest
  @CsvSource({"32076, 32.1 kB", "1500000, 1.5 MB", "2400000000, 2.4 GB"})
  void aSizeHasOneDecimalAndTheLargestUnitThatFits(long bytes, String text) {
    assertThat(Wording.size(bytes)).isEqualTo(text);
  }
}
