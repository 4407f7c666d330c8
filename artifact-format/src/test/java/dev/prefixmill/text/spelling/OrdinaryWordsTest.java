package dev.prefixmill.text.spelling;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class OrdinaryWordsTest {
  @Test
  void everyListedWordIsFound() throws IOException {
    try (InputStream in = OrdinaryWords.class.getResourceAsStream("english.txt")) {
      assertThat(new String(in.readAllBytes(), UTF_8).lines())
          .contains("food", "black")
          .allMatch(OrdinaryWords::contains);
    }
  }

  @Test
  void slipsAndStartsAreNot() {
    assertThat(List.of("", "gardn", "blac", "zzzz", "aaaa", "水"))
        .noneMatch(OrdinaryWords::contains);
  }
}
