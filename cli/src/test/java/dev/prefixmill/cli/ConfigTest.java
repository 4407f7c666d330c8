package dev.prefixmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigTest {
  @TempDir Path folder;

  @BeforeEach
  void publish() {
    new VersionBuilder()
        .add("tea", 9)
        .add("tent", 5)
        .add("test", 3)
        .publish(Store.local(folder.resolve("$$ {store}")), Layer.BASE);
  }

  private Outcome run(String toml, String command, String... arguments) throws IOException {
    Path file = Files.writeString(folder.resolve("site.toml"), "store = '$$ {store}'\n" + toml);
    return Outcome.of(
        Stream.concat(Stream.of(command, "--config", file.toString()), Stream.of(arguments))
            .toArray(String[]::new));
  }

  @Test
  void theCommandLineWinsOverATableAndATableOverTheTop() throws IOException {
    assertThat(run("limit = 1\nmin-users = 4", "query", "te").lines()).containsExactly("tea");
    assertThat(run("limit = 1\n[query]\nlimit = 2", "query", "te").lines()).hasSize(2);
    assertThat(run("[query]\nlimit = 2", "query", "--limit=3", "te").lines()).hasSize(3);
  }

  @Test
  void aFlagThatIsGivenTwiceStaysOnAndCanBeTurnedOff() throws IOException {
    assertThat(run("json = true", "query", "tea").out()).startsWith("{");
    assertThat(run("json = true", "query", "--json", "tea").out()).startsWith("{");
    assertThat(run("json = true", "query", "--json=false", "tea").out()).startsWith("tea");
  }

  @Test
  void listsHoldPathsBesideTheFileAndAreReplacedByTheCommandLine() throws IOException {
    Files.writeString(folder.resolve("log.csv"), "query,count\nrake,9\n");
    Files.writeString(folder.resolve("a.txt"), "casino\n");
    String toml = "logs = ['log.csv']\n[compile]\nblocklist = ['a.txt', 'gone.txt']";

    run(toml, "compile", "--dry-run").assertRefused(1, folder.resolve("gone.txt").toString());
    assertThat(run(toml, "compile", "--dry-run", "--blocklist", folder + "/a.txt").out())
        .contains("rake");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          min_user = 5                | 2 | 'min-users'
          [compil]                    | 2 | 'compile'
          [compile];blocklists = []   | 3 | 'blocklist'
          [compile];min-users = 'x'   | 3 | 'x' is not an int
          [compile];min-users = 0     | 3 | from 1 to
          [compile];min-users = [1]   | 3 | one value
          [compile];force = 'yes'     | 3 | true or false
          [compile];offensive = 'hid' | 3 | nearest is 'hide'
          match = ['prefix', 'tpyo']  | 2 | nearest is 'typo'
          format = 'jsno'             | 2 | nearest is 'json'
          as-of = 'soon'              | 2 | ISO 8601
          ;keep = = 1                 | 3 | not valid TOML
          store = 'again'             | 2 | not valid TOML
          """)
  void aFaultIsNamedWithItsLine(String toml, int line, String advice) throws IOException {
    run(toml.replace(';', '\n'), "compile", "log.csv")
        .assertRefused(2, "site.toml, line " + line + ":", advice);
  }

  @Test
  void aSecretIsRefusedAndNotRepeated() throws IOException {
    Outcome outcome = run("counts = 'nosuch://me:hunter2@127.0.0.1/a'", "compile", "log.csv");
    outcome.assertRefused(2, "line 2", "password");
    assertThat(outcome.err()).doesNotContain("hunter2");
  }

  @Test
  void aFileThatIsMissingOrNotUtf8IsRefusedButHelpIsGiven() throws IOException {
    Path file = folder.resolve("wide.toml");
    Outcome.of("inspect", "--config=" + file).assertRefused(2, "no file");
    Files.writeString(file, "store = 'a'", StandardCharsets.UTF_16);
    Outcome.of("inspect", "--config=" + file).assertRefused(2, "UTF-8");
    assertThat(Outcome.of("inspect", "--config=" + file, "--help").lines()).isNotEmpty();
  }

  @Test
  void theSuppliedFileIsValid() {
    String file = System.getProperty("project.root") + "/deploy/prefixmill.toml";
    assertThat(Outcome.of(folder.resolve("$$ {store}"), "query", "--config", file, "tea").lines())
        .contains("tea");
  }
}
