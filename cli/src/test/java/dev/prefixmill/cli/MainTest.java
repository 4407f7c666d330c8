package dev.prefixmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MainTest {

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

  @Test
  void helpIsAlsoACommand() {
    assertThat(Outcome.of("help").lines()).isEqualTo(Outcome.of("--help").lines());
    assertThat(Outcome.of("help", "help").lines()).isEqualTo(Outcome.of("--help").lines());
    assertThat(Outcome.of("help", "pin").lines()).isEqualTo(Outcome.of("pin", "--help").lines());
    Outcome.of("help", "complie").assertRefused(2, "'complie' is not a command; try compile");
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

  @Test
  void explainSaysOnceThatTheCountsAreOfALaterRelease() throws IOException {
    String base =
        new VersionBuilder().add("tea", 9).publish(Store.local(folder), Layer.BASE).version();
    Path counts = Files.createDirectories(folder.resolve("counts").resolve(base));
    Files.writeString(counts.resolve("_ledger.json"), "{\"format\": 4}");
    Outcome outcome = Outcome.of(folder, "query", "--explain", "t", "te");
    assertThat(outcome.lines()).contains("tea");
    assertThat(outcome.err()).hasLineCount(1).contains("Warning", "has format 4", "upgrade");
  }

  @Test
  void aMistypedStoreIsNamedAndNotCreated() {
    Path missing = folder.resolve("no\u001B[31mstore");
    Outcome.of(missing, "block", "a").assertRefused(1, "no store", "no[31mstore");
    Outcome.of(folder, "query", "a").assertRefused(1, "no base", "compile");
    assertThat(folder).isEmptyDirectory();
  }
}
