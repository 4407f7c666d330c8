package dev.prefixmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.api.CatalogItem;
import dev.prefixmill.api.SuggestOptions;
import dev.prefixmill.api.Suggester;
import dev.prefixmill.api.Suggestion;
import dev.prefixmill.json.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ReleaseOneTwoTest extends ReleasePromises {
  ReleaseOneTwoTest() {
    super("1.2.0");
  }

  @Override
  void assertOtherRoutes(String server) throws IOException {
    assertThat(get(server + "/v1/picked?q=gar&text=garden+hose&position=2")).isEmpty();
    assertThat(get(server + "/openapi.json")).contains("categories", "likelihood");
  }

  @Test
  void aSiteIsServedUnderItsName() throws Exception {
    Outcome.Running serve =
        Outcome.Running.start("serve", "--site=shop=" + store, "--reply-cache=0", "--port=0");
    try {
      String server = serve.url();
      String path = "/v1/suggest?q=gar";
      assertHolds(Json.parse(get(server + "/shop" + path)), replies().get(path), path);
    } finally {
      serve.stop();
    }
  }

  @Test
  void aProgramOnTheJavaApiStillCompilesAndRuns() throws IOException {
    try (Suggester suggester = Suggester.open(store)) {
      assertThat(suggester.suggest("send b").get(0).url()).contains("/help/returns");
      Suggestion reel =
          suggester.suggest("garden hose r", SuggestOptions.DEFAULTS.withCategories(1)).get(0);
      assertThat(reel.categories()).containsExactly("Watering");
      assertThat(reel.likelihood()).isBetween(0.0, 1.0);
      CatalogItem item = suggester.items("hose reel", 1, SuggestOptions.DEFAULTS).get(0);
      assertThat(List.of(item.brand(), item.price(), item.category()))
          .allMatch(Optional::isPresent);
    }
  }

  @Test
  void itsRulesFileAndConfigFileStillApply() throws IOException {
    Path config =
        Files.writeString(folder.resolve("site.toml"), "store = 'store'\n[query]\nlimit = 1\n");
    assertThat(Outcome.of("rules", "export", "--config=" + config).out())
        .contains("Legal asked for it.", "/help/returns");
    assertThat(Outcome.of(store, "unpin", "Garden sale").code()).isZero();
    assertThat(first("gar")).isNotEqualTo("Garden sale");

    Outcome.of("rules", "apply", "--config=" + config, recorded.resolve("rules.toml").toString())
        .lines();

    assertThat(texts(Outcome.of("query", "--config=" + config, "gar").lines()))
        .containsExactly("Garden sale");
  }

  /** Both heirloom queries lie dormant in the archive of the counts. */
  @Test
  void theNextNightAddsToTheCounts() throws IOException {
    addANight("--catalog=" + recorded.resolve("catalog.csv"));

    // Only dormant queries have this phrase.
    assertThat(first("walnut pick")).isEqualTo("walnut picker");
    assertThatTheReportHasThePicks();
    assertThatARollbackRestoresTheBase();
  }
}
