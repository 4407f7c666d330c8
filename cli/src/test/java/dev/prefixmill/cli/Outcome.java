package dev.prefixmill.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PipedReader;
import java.io.PipedWriter;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a command did, run in this JVM or in one of its own. */
record Outcome(int code, String out, String err) {
  /** A command that goes on in this JVM until it is stopped. */
  record Running(Thread thread, String firstLine) {
    /** Waits for the first line of its output. */
    static Running start(String... arguments) throws IOException {
      PipedReader pipe = new PipedReader();
      PrintWriter out = new PrintWriter(new PipedWriter(pipe), true);
      StringWriter err = new StringWriter();
      Thread thread =
          new Thread(
              () -> {
                try (out) {
                  Main.run(out, new PrintWriter(err), arguments);
                }
              });
      thread.start();
      String firstLine = new BufferedReader(pipe).readLine();
      assertThat(firstLine).as("%s", err).isNotNull();
      return new Running(thread, firstLine);
    }

    /** The address that a server announced. */
    String url() {
      return firstLine.replaceAll(".*?(http://[.0-9]+:\\d+).*", "$1");
    }

    void stop() throws InterruptedException {
      thread.interrupt();
      thread.join();
    }
  }

  /** The examples in a command's help, each as the words that a shell would pass. */
  static List<List<String>> examples(String... command) {
    Pattern word = Pattern.compile("'[^']*'|\\S+");
    List<List<String>> examples =
        of(Stream.concat(Stream.of(command), Stream.of("--help")).toArray(String[]::new))
            .lines()
            .stream()
            .dropWhile(line -> !line.equals("Example:"))
            .skip(1)
            .takeWhile(line -> !line.isBlank())
            .map(
                line ->
                    word.matcher(line)
                        .results()
                        .map(found -> found.group().replace("'", ""))
                        .toList())
            .toList();
    assertThat(examples)
        .as("one whole command a line")
        .isNotEmpty()
        .allMatch(words -> words.get(0).equals("prefixmill"));
    return examples.stream().map(words -> words.subList(1, words.size())).toList();
  }

  static Outcome of(String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int code = Main.run(new PrintWriter(out), new PrintWriter(err), arguments);
    return new Outcome(code, out.toString(), err.toString());
  }

  static Outcome of(Path store, String command, String... arguments) {
    List<String> line = new ArrayList<>(List.of(command, "--store", store.toString()));
    line.addAll(List.of(arguments));
    return of(line.toArray(String[]::new));
  }

  static Outcome of(Process process) throws IOException, InterruptedException {
    process.getOutputStream().close();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
    return new Outcome(process.waitFor(), out, err);
  }

  static ProcessBuilder jvm(Class<?> main, Object... arguments) {
    List<String> line = new ArrayList<>();
    line.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    line.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData"));
    line.addAll(List.of("-XX:+UnlockDiagnosticVMOptions", "-XX:-BytecodeVerificationRemote"));
    line.addAll(
        List.of("-XX:+IgnoreUnrecognizedVMOptions", "--sun-misc-unsafe-memory-access=allow"));
    line.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    for (Object argument : arguments) {
      line.add(argument.toString());
    }
    ProcessBuilder builder = new ProcessBuilder(line);
    // The JVM would announce these on standard error.
    builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
    return builder;
  }

  /** The lines of a command that must have succeeded. */
  List<String> lines() {
    assertThat(code).as(err).isZero();
    return out.lines().toList();
  }

  void assertRefused(int expectedCode, String... words) {
    assertThat(code).as(err).isEqualTo(expectedCode);
    assertThat(err).hasLineCount(1).startsWith("prefixmill: ").contains(words);
  }
}
