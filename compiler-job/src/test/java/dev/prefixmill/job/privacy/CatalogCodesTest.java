package dev.prefixmill.job.privacy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.text.Folding;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CatalogCodesTest {
  private static final CatalogCodes CODES =
      CatalogCodes.fromBytes(
          CatalogCodes.of(
                  LongStream.concat(
                      CatalogCodes.hashesIn(
                          "Header (0790000001), 4 pins",
                          Stream.of("415-555-0132", "d41d8cd98f00b204e9800998", "Tr0ub4dor&3")),
                      CatalogCodes.hashesIn("For a price, call 13800138001", Stream.of())))
              .toBytes());

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0790000001",
        "header 0790000001 4 pins",
        "٠٧٩٠٠٠٠٠٠١",
        "4155550132",
        "415 555 0132",
        "连接器415.555.0132",
        "D41D8CD98F00B204E9800998",
        "Tr0ub4dor&3 bracket"
      })
  void aCodeOfTheCatalogueIsNotPrivateHoweverItIsTyped(String text) {
    assertThat(PrivateText.in(text)).isNotNull();
    assertThat(CODES.privateIn(text, Folding.WITHOUT_ACCENTS.key(text))).isNull();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "415-555-0133",
        "0790000001 020 7946 0958",
        "4155550132@example.com",
        "example.com/order?item=4155550132",
        "4155550132 Xk7#pQ2$mz",
        "13800138001"
      })
  void theRestOfATextIsStillJudged(String text) {
    assertThat(CODES.privateIn(text, Folding.WITHOUT_ACCENTS.key(text))).isNotNull();
  }
}
