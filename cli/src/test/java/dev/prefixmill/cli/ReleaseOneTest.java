package dev.prefixmill.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.prefixmill.api.Match;
import dev.prefixmill.api.SuggestOptions;
import dev.prefixmill.api.Suggester;
import dev.prefixmill.api.Suggestion;
import dev.prefixmill.json.Json;
import java.io.IOException;
import java.net.URLDecoder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReleaseOneTest extends ReleasePromises {
  ReleaseOneTest() {
    super("1.0.0");
  }

  @Override
  void assertOtherRoutes(String server) throws IOException {
    for (String path : List.of("/", "/prefixmill.js", "/opensearch.xml", "/v1/status")) {
      assertThat(get(server + path)).as(path).isNotEmpty();
    }
  }

  @Test
  void queryGivesTheSameReplies() throws IOException {
    Map<String, Object> plain = new LinkedHashMap<>();
    replies()
        .forEach(
            (path, reply) -> {
              if (path.matches("/v1/suggest\\?q=[^&]*")) {
                plain.put(URLDecoder.decode(path.split("=", -1)[1], UTF_8), reply);
              }
            });
    String[] arguments =
        Stream.concat(Stream.of("--json", "--"), plain.keySet().stream()).toArray(String[]::new);
    assertThat(plain).hasSize(38);
    assertHolds(
        Outcome.of(store, "query", arguments).lines().stream().map(Json::parse).toList(),
        List.copyOf(plain.values()),
        "query");
  }

  @Test
  void aProgramOnTheJavaApiStillCompilesAndRuns() throws IOException {
    SuggestOptions options =
        SuggestOptions.DEFAULTS
            .withLimit(2)
            .withMatch(Match.PREFIX, Match.WORD, Match.TYPO, Match.SOUND)
            .withContext("Germany")
            .withHighlights();
    try (Suggester suggester = Suggester.open(store)) {
      List<Suggestion> found = suggester.suggest("gar", options);
      assertThat(found).map(Suggestion::text).containsExactly("Garden sale", "Gartenschlauch");
      assertThat(found).map(Suggestion::pinned).containsExactly(true, false);
      assertThat(found.get(1).highlights()).containsExactly(new Suggestion.Range(0, 3));
      Suggestion trend = suggester.suggest("mis").get(0);
      assertThat(trend.trending()).isTrue();
      assertThat(trend.match()).isEqualTo(Match.PREFIX);
      assertThat(trend.score()).isCloseTo(6.402, within(0.001));
    }
  }

  @Test
  void theRulesCanBeEdited() {
    assertThat(first("garden glo")).isNotEqualTo("garden gloves");
    assertThat(Outcome.of(store, "unblock", "gloves").code()).isZero();
    assertThat(first("garden glo")).isEqualTo("garden gloves");
    assertThat(first("gar")).isEqualTo("Garden sale");
  }

  @Test
  void theNextNightAddsToTheCounts() throws IOException {
    addANight();

    assertThat(texts(Outcome.of(store, "inspect", "--dump").lines()))
        .containsAll(texts(golden("dump.tsv")));
    assertThatARollbackRestoresTheBase();
  }
}
