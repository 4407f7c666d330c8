package dev.prefixmill.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Finds what .ci/run installs. A test skips without it, except in CI, where it fails. */
final class Installed {
  static final Path TARGET = StandaloneCluster.ROOT.resolve("cli/target");
  static final Path JOB_JAR = TARGET.resolve("prefixmill-job.jar");

  private Installed() {}

  static Path program(String path) {
    return require(
        Path.of(
            System.getenv().getOrDefault("PREFIXMILL_TEST_PROGRAMS", "PREFIXMILL_TEST_PROGRAMS"),
            path));
  }

  static Path onPath(String name) {
    return require(
        Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
            .map(folder -> Path.of(folder, name))
            .filter(Files::isExecutable)
            .findFirst()
            .orElse(Path.of(name)));
  }

  /** The home of a release of Spark, wherever conda has put it in its environment. */
  static Path spark(String release) throws IOException {
    try (Stream<Path> files =
        Files.find(
            program("spark-" + release), 5, (path, attributes) -> path.endsWith("pyspark/jars"))) {
      return files.findFirst().orElseThrow().getParent();
    }
  }

  /** The jars of a connector, which Maven copies with -Pconnectors. */
  static List<String> connector(String name) throws IOException {
    try (Stream<Path> jars = Files.list(require(TARGET.resolve("connectors").resolve(name)))) {
      return jars.map(Path::toString).sorted().toList();
    }
  }

  static Path require(Path path) {
    assumeTrue(
        Files.exists(path) || System.getenv("CI") != null, path + " is not installed; see .ci/run");
    assertThat(path).as("what CI must have").exists();
    return path;
  }
}
