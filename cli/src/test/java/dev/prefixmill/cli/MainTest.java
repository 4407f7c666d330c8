package dev.prefixmill.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.store.VersionName;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.TypeConversionException;

class MainTest {
  private final Map<String, String> ports = new HashMap<>();
  @TempDir Path folder;

  @Test
  void everyCommandHasHelpWithAnExampleAndIsInTheManual() throws Exception {
    String manual =
        Files.readString(Path.of(System.getProperty("project.root"), "docs/reference/commands.md"));
    List<String> commands =
        Outcome.of("--help").lines().stream()
            .filter(line -> line.matches("  [a-z]+  .*"))
            .map(line -> line.strip().replaceFirst(" .*", ""))
            .toList();
    assertThat(commands).contains("compile", "query", "rollback");
    for (String command : commands) {
      String help = String.join("\n", Outcome.of(command, "--help").lines());
      assertThat(help).containsPattern("(?s)Examples?:.*prefixmill " + command);
      assertThat(manual).contains("`" + command);
    }
  }

  /** In the order of the list of commands, on one store. JobProcessesTest runs the demo's. */
  @Test
  @Timeout(value = 400, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void everyExampleWorks() throws Exception {
    String log =
        "query,count,time\ngarden hose,9,2026-02-28T10:00:00Z\ngarden hose,4,2026-03-01T10:00:00Z\n";
    Files.writeString(folder.resolve("searches.csv"), log);
    Files.writeString(folder.resolve("banned.txt"), "casino\n");
    Path zipped = Files.createDirectory(folder.resolve("logs")).resolve("a.csv.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(zipped))) {
      out.write(log.getBytes(UTF_8));
    }
    Outcome.examples().forEach(this::runExample);
    for (String command : Main.COMMANDS) {
      if (!command.equals("demo")) {
        runExamples(Outcome.examples(command));
      }
    }
  }

  /** Those that do not end by themselves run side by side, and are stopped after the last. */
  private void runExamples(List<List<String>> examples) throws Exception {
    List<Outcome.Running> running = new ArrayList<>();
    try {
      for (List<String> words : examples) {
        if (List.of("serve", "route").contains(words.get(0))) {
          List<String> anyPort = words.contains("--port") ? List.of() : List.of("--port=0");
          running.add(
              Outcome.Running.start(
                  localized(Stream.concat(words.stream(), anyPort.stream()).toList())));
        } else if (words.contains("--every")) {
          running.add(Outcome.Running.start(localized(words)));
        } else {
          runExample(words);
        }
      }
      if (!running.isEmpty()) {
        assertWorking(running.get(running.size() - 1).firstLine());
      }
    } finally {
      for (Outcome.Running command : running) {
        command.stop();
      }
    }
  }

  private static void assertWorking(String firstLine) throws Exception {
    if (!firstLine.startsWith("Serving on ")) {
      assertThat(firstLine).contains("window");
      return;
    }
    URL suggest =
        URI.create(firstLine.substring("Serving on ".length()) + "/v1/suggest?q=gar").toURL();
    // On a busy machine a part may miss the router's first probe.
    while (((HttpURLConnection) suggest.openConnection()).getResponseCode() != 200) {
      Thread.sleep(100);
    }
    try (InputStream reply = suggest.openStream()) {
      assertThat(reply.readAllBytes()).asString(UTF_8).contains("garden hose");
    }
  }

  private void runExample(List<String> words) {
    int redirection = words.contains("<") ? words.indexOf("<") : words.size();
    InputStream keyboard = System.in;
    System.setIn(new ByteArrayInputStream("gar\n".getBytes(UTF_8)));
    try {
      assertThat(Outcome.of(localized(words.subList(0, redirection))).lines())
          .as("%s", words)
          .isNotEmpty();
    } finally {
      System.setIn(keyboard);
    }
  }

  /** With this test's paths, ports and version in place of the example's. */
  private String[] localized(List<String> words) {
    return words.stream().map(this::localized).toArray(String[]::new);
  }

  private String localized(String word) {
    if (word.matches("store|trial|logs/.*|\\w+\\.(csv|txt)")) {
      return folder + "/" + word;
    }
    if (VersionName.isValid(word)) {
      return Store.local(folder.resolve("store")).versions(Layer.BASE).get(1);
    }
    return Pattern.compile("\\b(808\\d|9090)$")
        .matcher(word)
        .replaceAll(port -> ports.computeIfAbsent(port.group(), unused -> freePort()));
  }

  private static String freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return Integer.toString(socket.getLocalPort());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void tellsItsRelease() {
    assertThat(Outcome.of("--version").out()).matches("prefixmill \\d+\\.\\d+\\S*\\s*");
  }

  @Test
  void wrongUsageIsOneLineAndCodeTwo() {
    assertThat(Outcome.of().code()).isEqualTo(2);
    Outcome.of("quary").assertRefused(2, "'quary' is not a command; try query");
    Outcome.of(folder, "serve", "--prot", "1").assertRefused(2, "'--prot' is not an option");
    Outcome.of(folder, "rollback", "now").assertRefused(2, "'now' is not expected here");
    Outcome.of("quary", "--help").assertRefused(2, "quary");
    Outcome.of("query", "gar").assertRefused(2, "--store", "prefixmill query --help");
    Outcome.of(folder, "query", "--limit", "many").assertRefused(2, "--limit", "many");
    Outcome.of(folder, "query", "--limit", "51", "a").assertRefused(2, "1 to 50");
    Outcome.of(folder, "query", "--match", "fuzzy", "a").assertRefused(2, "fuzzy");
    Outcome.of(folder, "inspect", "--dump", "--json").assertRefused(2, "--dump");
    Outcome.of(folder, "block").assertRefused(2, "TEXT");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "nosuch://me:hunter2@127.0.0.1/a",
        "nosuch://me:x/hunter2@127.0.0.1/a",
        "nosuch://127.0.0.1/a?v=1&sig=hunter2"
      })
  void anAddressWithASecretIsRefusedAndNotRepeated(String address) {
    for (Outcome outcome :
        List.of(
            Outcome.of("query", "--store", address),
            Outcome.of("serve", "--store", address),
            Outcome.of(folder, "trend", "a.csv", address),
            Outcome.of(folder, "compile", "--counts", address, "a.csv"),
            Outcome.of(folder, "evaluate", "--master", address, "a.csv"))) {
      outcome.assertRefused(2, "password or token");
      assertThat(outcome.err()).doesNotContain("hunter2");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "hdfs://nn:8020/user/me@corp/day=2026-0?-01",
        "abfs://logs@account/a",
        "hdfs://[::1]:8020/a@b",
        "kafka://a:9092,b:9092/t?config=/home/me@corp/k",
        "a:b@c.csv"
      })
  void anAddressThatOnlyLooksLikeALoginIsTaken(String address) {
    assertThat(new Address().convert(address)).isEqualTo(address);
  }

  @Test
  void explainSaysOnceThatTheCountsAreOfALaterRelease() throws IOException {
    String base =
        new VersionBuilder().add("tea", 9).publish(Store.local(folder), Layer.BASE).version();
    Path counts = Files.createDirectories(folder.resolve("counts").resolve(base));
    Files.writeString(counts.resolve("_ledger.json"), "{\"format\": 2}");
    Outcome outcome = Outcome.of(folder, "query", "--explain", "t", "te");
    assertThat(outcome.lines()).contains("tea");
    assertThat(outcome.err()).hasLineCount(1).contains("Warning", "has format 2", "upgrade");
  }

  @Test
  void aMistypedStoreIsNamedAndNotCreated() {
    Path missing = folder.resolve("no\u001B[31mstore");
    Outcome.of(missing, "block", "a").assertRefused(1, "no store", "no[31mstore");
    Outcome.of(folder, "query", "a").assertRefused(1, "no base", "compile");
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({"30s,PT30S", "5m,PT5M", "1.5h,PT1H30M", "7d,P7D", "1h30m,PT1H30M", "250ms,PT0.25S"})
  void readsDurations(String text, Duration expected) {
    assertThat(TimeText.duration(text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "2012-02-29,2012-02-29T00:00:00Z",
    "2012-02-29T20:00,2012-02-29T20:00:00Z",
    "2012-02-29 20:00:01.5,2012-02-29T20:00:01.5Z",
    "2012-02-29T20:00:00+01:00,2012-02-29T19:00:00Z",
    "2012-02-29T20:00:00-0530,2012-03-01T01:30:00Z"
  })
  void readsTimes(String text, Instant expected) {
    assertThat(TimeText.instant(text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "5", "-5m", "1M", "5 minutes", "999999999d", "2011-02-29", "1/2/2012"})
  void refusesWhatIsNeitherADurationNorATime(String text) {
    assertThatThrownBy(() -> TimeText.duration(text)).isInstanceOf(TypeConversionException.class);
    assertThatThrownBy(() -> TimeText.instant(text)).isInstanceOf(TypeConversionException.class);
  }
}
