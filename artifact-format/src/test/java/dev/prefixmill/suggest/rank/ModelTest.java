package dev.prefixmill.suggest.rank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ModelTest {
  @Test
  void aCurveIsStraightBetweenItsKnotsAndFlatBeyondThem() {
    Model model = new Model("RUN CONSTANT -1\nRUN ADDED_WORDS 1 3 2\n");

    assertThat(logOdds(model, 0.5)).isCloseTo(1, within(1e-6));
    assertThat(logOdds(model, 9)).isCloseTo(1, within(1e-6));
    assertThat(model.likelihood(new Features(RowKind.RUN))).isEqualTo(0.5);
  }

  @Test
  void aCurveOfAnotherLengthIsRefused() {
    assertThatThrownBy(() -> new Model("RUN ADDED_WORDS 1 3")).hasMessageContaining("ADDED_WORDS");
  }

  @ParameterizedTest
  @EnumSource
  void theShippedModelIsFittedAndItsTermsAddUp(RowKind kind) {
    Features row = new Features(kind).set(Feature.ADDED_LETTERS, 2);

    assertThat(Model.SHIPPED.terms(row).stream().mapToDouble(Model.Term::logOdds).sum())
        .isNotZero()
        .isCloseTo(Math.log(Model.SHIPPED.odds(row)), within(1e-4));
  }

  private static double logOdds(Model model, double words) {
    return Math.log(model.odds(new Features(RowKind.RUN).set(Feature.ADDED_WORDS, words)));
  }
}
