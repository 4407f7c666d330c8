package dev.prefixmill.job.ingest.value;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumberParserTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          1,200|1200
          1.200|1200
          1 200|1200
          1'200|1200
          1,20,000|120000
          1.200.300,0|1200300
          1,200.5|1200.5
          0.200|0.2
          1200.000|1200
          12,5|12.5
          1.2e+03|1200
          ١٢|12
          1,2,3|NaN
          1.2K|NaN
          -4|NaN
          5%|NaN
          """)
  void numbersAreReadInEveryNotation(String text, double value) {
    assertThat(Double.valueOf(NumberParser.parse(text, NumberParser.NO_MARK)))
        .isEqualTo(Double.valueOf(value));
  }
}
