package dev.prefixmill.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Follows docs/tutorial.md as a reader would. Each {@code sh} block is run in Bash, and its
 * standard output must equal the block that follows it, or be empty if none does. The only change
 * to the commands is that the server takes a free port.
 */
@DisabledOnOs(OS.WINDOWS)
@Timeout(value = 400, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TutorialIT {
  private static final Path ROOT = Path.of(System.getProperty("project.root"));
  private static final Pattern CODE_BLOCK = Pattern.compile("(?ms)^```(\\w*)\\n(.*?)^```$");
  private static final Pattern SCRIPT_SOURCE = Pattern.compile("<script [^>]*src=\"([^\"]+)\"");
  private static final String TUTORIAL_PORT = "8080";
  private static final Duration TIME_TO_SWAP = Duration.ofSeconds(20);

  /**
   * A version's name, an overlay's expiry and a job's times come from the clock, so no two runs
   * agree on them.
   */
  private static final Pattern FROM_THE_CLOCK =
      Pattern.compile("\\d{8}-\\d{6}-\\d{3}|(?<=expires at )\\S+Z|(?m)(?<=^Took ).*");

  /** The checkout's own launcher would start Maven, so this one runs the classes under test. */
  private static final String LAUNCHER =
      """
      #!/usr/bin/env bash
      exec "$JAVA_HOME/bin/java" "@$SPARK_OPTIONS" -XX:TieredStopAtLevel=1 %s "$@"
      """
          .formatted(Main.class.getName());

  private record Step(String command, String output) {}

  private final List<Process> started = new ArrayList<>();
  @TempDir Path folder;

  /** Until the server has started there is no port to ask, and 0 reaches nobody else's server. */
  private String port = "0";

  @AfterEach
  void stop() throws InterruptedException {
    for (Process process : started) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().waitFor();
    }
  }

  @Test
  void everyCommandPrintsWhatTheTutorialShows() throws Exception {
    List<Step> steps = steps(Files.readString(ROOT.resolve("docs/tutorial.md")));
    assertThat(String.join("", steps.stream().map(Step::command).toList()))
        .containsSubsequence(" compile ", " serve ", "data-prefixmill", " trend ", " block ");
    prepareCheckout();

    for (Step step : steps) {
      String printed;
      if (step.command().startsWith("./prefixmill serve ")) {
        printed = serve(step.command());
      } else if (step.command().startsWith("curl ")) {
        printed = runUntilSwapped(step);
      } else {
        printed = run(step.command());
      }
      assertThat(comparable(printed)).as(step.command()).isEqualTo(comparable(step.output()));
    }

    Matcher script = SCRIPT_SOURCE.matcher(Files.readString(folder.resolve("search.html")));
    assertThat(script.find()).as("the page loads a script").isTrue();
    assertThat(run("curl --fail --include '" + script.group(1) + "'"))
        .as("a page of another origin can load the search box")
        .contains("Access-Control-Allow-Origin: *", "data-prefixmill");
  }

  private static List<Step> steps(String tutorial) {
    List<Step> steps = new ArrayList<>();
    for (Matcher block = CODE_BLOCK.matcher(tutorial); block.find(); ) {
      if (block.group(1).equals("sh")) {
        steps.add(new Step(block.group(2), ""));
      } else {
        Step last = steps.remove(steps.size() - 1);
        steps.add(new Step(last.command(), last.output() + block.group(2)));
      }
    }
    return steps;
  }

  private void prepareCheckout() throws IOException {
    Path log = Path.of("sample-data", "searches.csv");
    Files.createDirectory(folder.resolve("sample-data"));
    Files.copy(ROOT.resolve(log), folder.resolve(log));
    Path launcher = Files.writeString(folder.resolve("prefixmill"), LAUNCHER);
    Files.setPosixFilePermissions(launcher, PosixFilePermissions.fromString("rwx------"));
  }

  /** Leaves the server running, and returns the line in which it gives its address. */
  private String serve(String command) throws IOException {
    assertThat(command).contains("--port " + TUTORIAL_PORT);
    Path errors = folder.resolve("serve.err");
    String line = start(command, errors).inputReader(UTF_8).readLine();
    assertThat(line).as("%s", Files.readString(errors)).isNotNull();
    port = String.valueOf(URI.create(line.substring(line.indexOf("http://"))).getPort());
    return line;
  }

  /** A reader is slower than the server's next poll of the store, but a test may not be. */
  private String runUntilSwapped(Step step) throws IOException, InterruptedException {
    Instant deadline = Instant.now().plus(TIME_TO_SWAP);
    String printed = run(step.command());
    while (!comparable(printed).equals(comparable(step.output()))
        && Instant.now().isBefore(deadline)) {
      Thread.sleep(100);
      printed = run(step.command());
    }
    return printed;
  }

  private String run(String command) throws IOException, InterruptedException {
    Path errors = folder.resolve("command.err");
    Process process = start(command, errors);
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    int code = process.waitFor();
    assertThat(code).as("%s%n%s", command, Files.readString(errors)).isZero();
    return printed;
  }

  private Process start(String command, Path errors) throws IOException {
    ProcessBuilder bash = new ProcessBuilder("bash", "-ec", withPort(command));
    Map<String, String> environment = bash.environment();
    environment.put("JAVA_HOME", System.getProperty("java.home"));
    environment.put("CLASSPATH", System.getProperty("java.class.path"));
    environment.put("SPARK_OPTIONS", ROOT.resolve("cli/spark.jvm-options").toString());
    environment.put("no_proxy", "127.0.0.1");
    Process process = bash.directory(folder.toFile()).redirectError(errors.toFile()).start();
    started.add(process);
    process.getOutputStream().close();
    return process;
  }

  private String comparable(String output) {
    return withPort(FROM_THE_CLOCK.matcher(output).replaceAll("<time>")).strip();
  }

  private String withPort(String text) {
    return text.replaceAll("\\b" + TUTORIAL_PORT + "\\b", port);
  }
}
