package dev.prefixmill.job.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TitlesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          Men&#39;s Gloves &amp; Hat | Men's Gloves & Hat
          Deck&nbsp;Belt&#10;Kit | Deck Belt Kit
          Tom &amp;amp; Jerry &amp Co | Tom & Jerry & Co
          R&D black&notched | R&D black&notched
          Deck Belt-DISCONTINUED | Deck Belt
          Lamp (2-Pack) - Discontinued | Lamp (2-Pack)
          Discontinued | Discontinued
          """)
  void entitiesAreDecodedAndAStatusMarkIsDropped(String exported, String shown) {
    assertThat(Titles.withoutStatus(Titles.decode(exported))).isEqualTo(shown);
  }
}
