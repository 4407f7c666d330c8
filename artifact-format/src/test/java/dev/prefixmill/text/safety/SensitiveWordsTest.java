package dev.prefixmill.text.safety;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.text.Folding;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** In each text, a bar stands before the word that the visitor has not finished. */
class SensitiveWordsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "jane doe |arrested",
        "jane doe is a |fraud",
        "jane doe |naked",
        "jane doe |cancer",
        "jane doe is |gay",
        "jews are |cool",
        "women are |tall",
        "black people |music",
        "kill |time",
        "juan perez |detenido",
        "|张三被捕"
      })
  void aTextThatCouldHurtIsNotWritten(String text) {
    assertThat(allows(text)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"cancer |research", "black |shoes", "women |shoes", "weed |sprayer", "|sussex"})
  void anOrdinaryTextIs(String text) {
    assertThat(allows(text)).isTrue();
  }

  @Test
  void theAllowlistExcusesAWord() {
    assertThat(allows("card |fraud", "fraud")).isTrue();
    assertThat(allows("card |scam", "fraud")).isFalse();
  }

  private static boolean allows(String text, String... allowed) {
    return SensitiveWords.builtIn()
        .allows(
            text.replace("|", ""),
            text.indexOf('|'),
            Allowlist.of(Stream.of(allowed), Folding.WITHOUT_ACCENTS));
  }
}
