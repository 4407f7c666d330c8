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
import java.io.InputStream;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * What release 1.0.0 promised, on a copy of the store that it wrote. Every later release must pass
 * this unchanged, so it goes through the commands, the routes and the Java API alone.
 */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ReleaseOneTest {
  private static final Path GOLDEN =
      Path.of(System.getProperty("project.root"), "cli/src/test/golden/1.0.0");

  @TempDir Path folder;
  private Path store;

  @BeforeEach
  void copyTheStore() throws IOException {
    store = folder.resolve("store");
    try (Stream<Path> files = Files.walk(GOLDEN.resolve("store"))) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(GOLDEN.relativize(file)));
      }
    }
  }

  @Test
  void theStoreOpensWhole() throws IOException {
    assertThat(Outcome.of(store, "inspect", "--verify").lines()).isNotEmpty();
    assertThat(Outcome.of(store, "inspect", "--dump").lines()).isEqualTo(golden("dump.tsv"));
    assertHolds(
        Json.parse(String.join("\n", Outcome.of(store, "inspect", "--json").lines())),
        Json.parse(String.join("\n", golden("inspect.json"))),
        "inspect");
  }

  @Test
  void theRoutesGiveTheSameReplies() throws Exception {
    Outcome.Running serve = Outcome.Running.start("serve", "--store=" + store, "--port=0");
    try {
      String server = serve.firstLine().replaceAll(".*(http://[.0-9]+:\\d+).*", "$1");
      for (Map.Entry<String, Object> reply : replies().entrySet()) {
        assertHolds(Json.parse(get(server + reply.getKey())), reply.getValue(), reply.getKey());
      }
      assertThat(get(server + "/metrics")).contains(golden("metrics.txt"));
      for (String path : List.of("/", "/prefixmill.js", "/opensearch.xml", "/v1/status")) {
        assertThat(get(server + path)).as(path).isNotEmpty();
      }
    } finally {
      serve.stop();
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
  void everyCommandKeepsItsOptions() throws IOException {
    for (String line : golden("options.txt")) {
      List<String> words = List.of(line.split(" ", -1));
      String help = String.join("\n", Outcome.of(words.get(0), "--help").lines());
      assertThat(help.split("[^a-z-]+", -1))
          .as(words.get(0))
          .containsAll(words.subList(1, words.size()));
    }
    assertThat(Outcome.of(folder.resolve("none"), "query", "a").code()).isEqualTo(1);
    assertThat(Outcome.of(store, "query", "--limit=51", "a").code()).isEqualTo(2);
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
    List<String> before = texts(golden("dump.tsv"));
    Path log =
        Files.writeString(
            folder.resolve("night.csv"),
            """
            time,user,query,results,clicks,country
            2026-06-21T09:00:00Z,a newcomer,heirloom quince,1,0,UK
            2026-06-21T09:00:00Z,g0,heirloom medlar,1,0,UK
            """);
    Outcome night =
        Outcome.of(store, "compile", "--incremental", "--column=context=country", log.toString());

    assertThat(night.code()).as(night.err()).isZero();
    // The fan's searches were after the base's --as-of, and g0 had searched for medlars before.
    assertThat(texts(Outcome.of(store, "inspect", "--dump").lines()))
        .containsAll(before)
        .contains("heirloom quince", "misting fan")
        .doesNotContain("heirloom medlar");
    assertThat(Outcome.of(store, "rollback").code()).isZero();
    assertThat(texts(Outcome.of(store, "inspect", "--dump").lines())).isEqualTo(before);
  }

  /** An object may have gained fields; all else is as it was. */
  private static void assertHolds(Object actual, Object promised, String where) {
    if (promised instanceof Map<?, ?> fields && actual instanceof Map<?, ?> found) {
      assertThat(found.keySet().containsAll(fields.keySet())).as("fields of %s", where).isTrue();
      fields.forEach((name, value) -> assertHolds(found.get(name), value, where + "." + name));
    } else if (promised instanceof List<?> items && actual instanceof List<?> found) {
      assertThat(found).as(where).hasSameSizeAs(items);
      for (int i = 0; i < items.size(); i++) {
        assertHolds(found.get(i), items.get(i), where + "[" + i + "]");
      }
    } else {
      assertThat(actual).as(where).isEqualTo(promised);
    }
  }

  private String first(String typed) {
    return texts(Outcome.of(store, "query", typed).lines()).stream().findFirst().orElse("");
  }

  private static List<String> texts(List<String> lines) {
    return lines.stream().map(line -> line.split("\t", -1)[0]).toList();
  }

  private static Map<String, Object> replies() throws IOException {
    Map<String, Object> replies = new LinkedHashMap<>();
    for (String line : golden("replies.tsv")) {
      String[] cells = line.split("\t", -1);
      replies.put(cells[0], Json.parse(cells[1]));
    }
    return replies;
  }

  private static List<String> golden(String name) throws IOException {
    List<String> lines = Files.readAllLines(GOLDEN.resolve(name));
    assertThat(lines).as(name).isNotEmpty();
    return lines;
  }

  private static String get(String url) throws IOException {
    try (InputStream in = URI.create(url).toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
