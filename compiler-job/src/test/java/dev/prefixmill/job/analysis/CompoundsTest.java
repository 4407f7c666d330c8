package dev.prefixmill.job.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.prefixmill.text.analysis.Language;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CompoundsTest {
  private static final Map<String, Long> ENGLISH =
      Map.of(
          "car",
          90L,
          "pet",
          90L,
          "carpet",
          5L,
          "lunch",
          9L,
          "box",
          9L,
          "lunchbox",
          2L,
          "rein",
          1L,
          "stall",
          2L,
          "reinstall",
          30L);

  @Test
  void aShortPartNeedsTheTwoWordsSideBySide() {
    assertThat(Compounds.learn(ENGLISH, List.of("car", "lunch box"), Set.of()))
        .containsOnly(entry("lunchbox", "lunch box"));
    assertThat(Compounds.learn(ENGLISH, List.of(), Set.of())).isEmpty();
  }

  @Test
  void germanHasLinksShortEndsAndThreeParts() {
    Map<String, Long> words = new HashMap<>();
    Stream.of(
            "arbeit",
            "schuhe",
            "damen",
            "rad",
            "kinder",
            "wagen",
            "decke",
            "arbeitsschuhe",
            "damenrad",
            "kinderwagendecke")
        .forEach(word -> words.put(word, 3L));
    assertThat(Compounds.learn(words, List.of(), Set.of(Language.GERMAN)))
        .containsOnly(
            entry("arbeitsschuhe", "arbeit schuhe"),
            entry("damenrad", "damen rad"),
            entry("kinderwagendecke", "kinder wagen decke"));
  }
}
