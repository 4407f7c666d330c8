package dev.prefixmill.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.api.SuggestOptions;
import dev.prefixmill.api.Suggester;
import dev.prefixmill.api.Suggestion;
import dev.prefixmill.json.Json;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * What release 1.1.0 promised, on a copy of the store that it wrote. Every later release must pass
 * this unchanged, so it goes through the commands, the routes and the Java API alone.
 */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ReleaseOneOneTest {
  private static final Path GOLDEN =
      Path.of(System.getProperty("project.root"), "cli/src/test/golden/1.1.0");

  @TempDir Path folder;
  private Path store;

  @BeforeEach
  void copyTheStore() throws IOException {
    store = folder.resolve("store");
    FileUtils.copyDirectory(GOLDEN.resolve("store").toFile(), store.toFile());
  }

  @Test
  void theStoreOpensWhole() throws IOException {
    assertThat(Outcome.of(store, "inspect", "--verify").lines()).isNotEmpty();
    assertThat(Outcome.of(store, "inspect", "--dump").lines()).isEqualTo(golden("dump.tsv"));
    assertThat(leaves(String.join("\n", Outcome.of(store, "inspect", "--json").lines())))
        .containsAll(leaves(String.join("\n", golden("inspect.json"))));
  }

  @Test
  void theRoutesGiveTheSameReplies() throws Exception {
    Outcome.Running serve = Outcome.Running.start("serve", "--store=" + store, "--port=0");
    try {
      String server = serve.firstLine().replaceAll(".*(http://[.0-9]+:\\d+).*", "$1");
      Map<String, String> replies = new LinkedHashMap<>();
      for (String file : List.of("replies.tsv", "corrected-replies.tsv")) {
        golden(file).stream()
            .map(line -> line.split("\t", -1))
            .forEach(cells -> replies.put(cells[0], cells[1]));
      }
      for (Map.Entry<String, String> reply : replies.entrySet()) {
        assertThat(leaves(get(server + reply.getKey())))
            .as(reply.getKey())
            .containsAll(leaves(reply.getValue()));
      }
      assertThat(get(server + "/v1/picked?q=gar&text=garden+hose&position=2")).isEmpty();
      assertThat(get(server + "/openapi.json")).contains("/v1/picked");
      assertThat(get(server + "/metrics")).contains(golden("metrics.txt"));
    } finally {
      serve.stop();
    }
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
  void everyCommandKeepsItsOptions() throws IOException {
    for (String line : golden("options.txt")) {
      List<String> words = List.of(line.split(" ", -1));
      assertThat(Outcome.of(words.get(0), "--help").out().split("[^a-z-]+", -1))
          .as(words.get(0))
          .containsAll(words.subList(1, words.size()));
    }
  }

  @Test
  void theNextNightAddsToTheCounts() throws IOException {
    Path log =
        Files.writeString(
            folder.resolve("night.csv"),
            """
   time,user,query,results,clicks,country
   2026-06-21T09:00:00Z,a newcomer,heirloom quince,1,0,UK
   2026-06-21T09:00:00Z,g0,heirloom medlar,1,0,UK
   """);
    Outcome night =
        Outcome.of(
            store,
            "compile",
            "--incremental",
            "--column=context=country",
            "--catalog=" + GOLDEN.resolve("catalog.csv"),
            log.toString());
    assertThat(night.code()).as(night.err()).isZero();
    // The user g0 had searched for medlars before.
    assertThat(Outcome.of(store, "inspect", "--dump").out())
        .contains("garden hose\t", "heirloom quince\t", "misting fan\t")
        .doesNotContain("heirloom medlar");
    Path report = folder.resolve("report.html");
    assertThat(Outcome.of(store, "report", "--out=" + report).code()).isZero();
    assertThat(report).content().contains("Position 2");
    assertThat(Outcome.of(store, "rollback").code()).isZero();
    assertThat(Outcome.of(store, "inspect", "--dump").lines()).isEqualTo(golden("dump.tsv"));
  }

  /** Each value and the length of each array, with its path. An object may so gain fields. */
  private static List<String> leaves(String json) {
    List<String> leaves = new ArrayList<>();
    addLeaves("", Json.parse(json), leaves);
    return leaves;
  }

  private static void addLeaves(String path, Object value, List<String> leaves) {
    if (value instanceof Map<?, ?> fields) {
      fields.forEach((name, field) -> addLeaves(path + "." + name, field, leaves));
    } else if (value instanceof List<?> items) {
      leaves.add(path + " has " + items.size());
      for (int i = 0; i < items.size(); i++) {
        addLeaves(path + "[" + i + "]", items.get(i), leaves);
      }
    } else {
      leaves.add(path + " = " + value);
    }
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
