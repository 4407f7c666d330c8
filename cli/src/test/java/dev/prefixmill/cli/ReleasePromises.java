package dev.prefixmill.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.json.Json;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * What a release promised, on a copy of the store that it wrote. Every later release must pass
 * these tests and those of each subclass, so they go through the commands, the routes and the Java
 * API alone.
 */
@Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class ReleasePromises {
  final Path recorded;
  @TempDir Path folder;
  Path store;

  ReleasePromises(String release) {
    recorded = Path.of(System.getProperty("project.root"), "cli/src/test/golden", release);
  }

  /** Checks the routes that have no recorded reply. */
  abstract void assertOtherRoutes(String server) throws IOException;

  @BeforeEach
  void copyTheStore() throws IOException {
    store = folder.resolve("store");
    FileUtils.copyDirectory(recorded.resolve("store").toFile(), store.toFile());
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
      String server = serve.url();
      for (Map.Entry<String, Object> reply : replies().entrySet()) {
        assertHolds(Json.parse(get(server + reply.getKey())), reply.getValue(), reply.getKey());
      }
      assertOtherRoutes(server);
      assertThat(get(server + "/metrics")).contains(golden("metrics.txt"));
    } finally {
      serve.stop();
    }
  }

  @Test
  void everyCommandKeepsItsOptions() throws IOException {
    for (String line : golden("options.txt")) {
      List<String> words = List.of(line.split(" ", -1));
      String[] help =
          Stream.concat(
                  words.stream().takeWhile(word -> !word.startsWith("--")), Stream.of("--help"))
              .toArray(String[]::new);
      assertThat(String.join("\n", Outcome.of(help).lines()).split("[^a-z-]+", -1))
          .as(line)
          .containsAll(words.subList(help.length - 1, words.size()));
    }
    assertThat(Outcome.of(folder.resolve("none"), "query", "a").code()).isEqualTo(1);
    assertThat(Outcome.of(store, "query", "--limit=51", "a").code()).isEqualTo(2);
  }

  /**
   * Compiles one more night. Each of its two queries had two users, and g0 had searched for medlars
   * before, so only the quince has a third.
   */
  void addANight(String... options) throws IOException {
    Path log =
        Files.writeString(
            folder.resolve("night.csv"),
            """
            time,user,query,results,clicks,country
            2026-06-21T09:00:00Z,a newcomer,heirloom quince,1,0,UK
            2026-06-21T09:00:00Z,g0,heirloom medlar,1,0,UK
            """);
    Stream<String> usual = Stream.of("--incremental", "--column=context=country", log.toString());
    Outcome night =
        Outcome.of(
            store, "compile", Stream.concat(Stream.of(options), usual).toArray(String[]::new));

    assertThat(night.code()).as(night.err()).isZero();
    // The fan's searches were after the base's --as-of.
    Outcome dump = Outcome.of(store, "inspect", "--dump");
    assertThat(texts(dump.lines())).contains("garden hose", "heirloom quince", "misting fan");
    assertThat(dump.out()).doesNotContain("heirloom medlar");
  }

  void assertThatARollbackRestoresTheBase() throws IOException {
    assertThat(Outcome.of(store, "rollback").code()).isZero();
    assertThat(Outcome.of(store, "inspect", "--dump").lines()).isEqualTo(golden("dump.tsv"));
  }

  /** The report reads the counts' picks. */
  void assertThatTheReportHasThePicks() {
    Path report = folder.resolve("report.html");
    assertThat(Outcome.of(store, "report", "--out=" + report).code()).isZero();
    assertThat(report).content().contains("Position 2");
  }

  /** An object may have gained fields, and a likelihood is an estimate; all else is as it was. */
  static void assertHolds(Object actual, Object promised, String where) {
    if (promised instanceof Map<?, ?> fields && actual instanceof Map<?, ?> found) {
      assertThat(found.keySet().containsAll(fields.keySet())).as("fields of %s", where).isTrue();
      fields.forEach((name, value) -> assertHolds(found.get(name), value, where + "." + name));
    } else if (promised instanceof List<?> items && actual instanceof List<?> found) {
      assertThat(found).as(where).hasSameSizeAs(items);
      for (int i = 0; i < items.size(); i++) {
        assertHolds(found.get(i), items.get(i), where + "[" + i + "]");
      }
    } else if (where.endsWith(".likelihood") && actual instanceof Number likelihood) {
      assertThat(likelihood.doubleValue()).as(where).isBetween(0.0, 1.0);
    } else {
      assertThat(actual).as(where).isEqualTo(promised);
    }
  }

  /** The reply to each path. One that was a wrong result has its correction in a file beside it. */
  Map<String, Object> replies() throws IOException {
    Map<String, Object> replies = new LinkedHashMap<>();
    boolean corrected = Files.exists(recorded.resolve("corrected-replies.tsv"));
    for (String file :
        corrected ? List.of("replies.tsv", "corrected-replies.tsv") : List.of("replies.tsv")) {
      for (String line : golden(file)) {
        String[] cells = line.split("\t", -1);
        replies.put(cells[0], Json.parse(cells[1]));
      }
    }
    return replies;
  }

  List<String> golden(String name) throws IOException {
    List<String> lines = Files.readAllLines(recorded.resolve(name));
    assertThat(lines).as(name).isNotEmpty();
    return lines;
  }

  String first(String typed) {
    return texts(Outcome.of(store, "query", typed).lines()).stream().findFirst().orElse("");
  }

  static List<String> texts(List<String> lines) {
    return lines.stream().map(line -> line.split("\t", -1)[0]).toList();
  }

  static String get(String url) throws IOException {
    try (InputStream in = URI.create(url).toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
