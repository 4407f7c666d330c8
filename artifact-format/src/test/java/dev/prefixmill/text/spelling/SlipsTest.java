package dev.prefixmill.text.spelling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SlipsTest {
  @Test
  void commonSlipsCostLessThanRareOnes() {
    assertThat(
            Stream.of(
                    "mattress",
                    "mat tress",
                    "matress",
                    "mattrses",
                    "mettress",
                    "mattess",
                    "mattrwss",
                    "mattrpss",
                    "kattress",
                    "metress")
                .map(typed -> Slips.cost(typed, "mattress"))
                .toList())
        .startsWith(0.0)
        .isSorted()
        .doesNotHaveDuplicates();
  }

  @Test
  void theRestOfAMeantTextIsFree() {
    assertThat(Slips.costOfStart("graden h", "garden hose reel"))
        .isEqualTo(Slips.cost("graden", "garden"))
        .isPositive();
    assertThat(Slips.costOfStart("gard", "garden")).isZero();
  }

  @Test
  void aBoundChangesNoCostWithinIt() {
    Random random = new Random(1);
    Supplier<String> texts =
        () ->
            random
                .ints(1 + random.nextInt(9), 0, 7)
                .mapToObj(i -> "aesd -ы".substring(i, i + 1))
                .collect(Collectors.joining());
    for (int i = 0; i < 5000; i++) {
      String typed = texts.get();
      String meant = texts.get();
      double cost = Slips.costOfStart(typed, meant);

      assertThat(Slips.costOfStart(typed, meant, cost)).as("%s/%s", typed, meant).isEqualTo(cost);
      assertThat(Slips.costOfStart(typed, meant, cost - 0.1)).isInfinite();
    }
  }

  @Test
  void slipsInALongTextCostWhatTheyDoAlone() {
    String between = " with a very long stretch of words that are all typed rightly ";
    double alone = Slips.cost("a matress", "a mattress") + Slips.cost("a graden", "a garden");

    assertThat(Slips.cost("a matress" + between + "graden", "a mattress" + between + "garden"))
        .isCloseTo(alone, within(1e-9));
    assertThat(Slips.cost("a", "a" + between)).isFinite();
  }

  @Test
  void correctionsUncoverOthersAndKeepPunctuation() {
    Map<String, String> learned =
        Map.of("feild", "field", "battle ", "", "battle field", "battlefield");

    assertThat(Corrections.apply("new battle feild: 3 (feild)", learned::get))
        .isEqualTo("new battlefield: 3 (field)");
    assertThat(Corrections.apply("battle ", learned::get)).isEqualTo("battle ");
  }
}
