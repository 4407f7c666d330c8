package dev.prefixmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.api.SuggestOptions;
import dev.prefixmill.api.Suggester;
import dev.prefixmill.api.Suggestion;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class ReleaseOneOneTest extends ReleasePromises {
  ReleaseOneOneTest() {
    super("1.1.0");
  }

  @Override
  void assertOtherRoutes(String server) throws IOException {
    assertThat(get(server + "/v1/picked?q=gar&text=garden+hose&position=2")).isEmpty();
    assertThat(get(server + "/openapi.json")).contains("/v1/picked");
  }

  @Test
  void aProgramOnTheJavaApiStillCompilesAndRuns() throws IOException {
    try (Suggester suggester = Suggester.open(store)) {
      Suggestion composed = suggester.suggest("purple watering c", SuggestOptions.DEFAULTS).get(0);
      assertThat(composed.text()).isEqualTo("purple watering can");
      assertThat(composed.composed()).isTrue();
      assertThat(suggester.items("hose reel", 2, SuggestOptions.DEFAULTS))
          .hasSize(2)
          .allMatch(item -> item.title().contains("Hose Reel"));
    }
  }

  @Test
  void theNextNightAddsToTheCounts() throws IOException {
    addANight("--catalog=" + recorded.resolve("catalog.csv"));

    assertThatTheReportHasThePicks();
    assertThatARollbackRestoresTheBase();
  }
}
