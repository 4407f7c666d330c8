package dev.prefixmill.bench.compile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs whole commands of one release, from a cold start and in a 4 GB heap. */
record Launcher(String path, Path scratch) {
  /** Returns how many seconds the command took. */
  double run(String command, Path store, List<String> arguments)
      throws IOException, InterruptedException {
    List<String> line = new ArrayList<>(List.of(path, command, "--store=" + store));
    line.addAll(arguments);
    Path output = scratch.resolve("output.txt");
    ProcessBuilder process =
        new ProcessBuilder(line).redirectErrorStream(true).redirectOutput(output.toFile());
    process.environment().put("PREFIXMILL_JAVA_OPTS", "-Xmx4g");
    long started = System.nanoTime();
    if (process.start().waitFor() != 0) {
      throw new IllegalStateException(command + " failed: " + Files.readString(output));
    }
    return (double) (System.nanoTime() - started) / 1e9;
  }

  /** The lines of the last command's output that start so. */
  List<String> said(String start) throws IOException {
    return Files.readAllLines(scratch.resolve("output.txt")).stream()
        .filter(line -> line.startsWith(start))
        .toList();
  }
}
