package dev.prefixmill.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.TypeConversionException;

class MainTest {
  @TempDir Path folder;

  @Test
  void everyCommandHasHelpWithAnExampleAndIsInTheManual() throws Exception {
    String manual =
        Files.readString(Path.of(System.getProperty("project.root"), "docs/commands.md"));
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
