package dev.prefixmill.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.assertj.core.util.Throwables;
import org.junit.jupiter.api.function.Executable;

/**
 * Runs a class in a network namespace that has loopback alone, so that no default can reach
 * outside.
 */
final class LoopbackNamespace {
  private LoopbackNamespace() {}

  /** Runs its main method, and fails with its output unless it ends well. */
  static void run(Class<?> scenario, Path folder, List<String> moreJars, Object... arguments)
      throws Exception {
    assumeTrue(
        System.getenv("CI") != null
            || new ProcessBuilder("sh", "-c", "unshare -rn ip link")
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start()
                    .waitFor()
                == 0,
        "unshare and ip cannot make a network namespace here");
    ProcessBuilder builder =
        Outcome.jvm(scenario, Stream.concat(Stream.of(folder), Stream.of(arguments)).toArray());
    List<String> line = builder.command();
    int classPath = line.indexOf("-cp") + 1;
    moreJars.forEach(jar -> line.set(classPath, line.get(classPath) + File.pathSeparator + jar));
    line.addAll(
        1,
        List.of(
            "@" + StandaloneCluster.ROOT.resolve("cli/spark.jvm-options"),
            "-Dproject.root=" + StandaloneCluster.ROOT,
            "-Xmx2g"));
    line.addAll(0, List.of("unshare", "-rn", "sh", "-c", "ip link set lo up && exec \"$@\"", "sh"));
    Path log = folder.resolve("scenario.log");
    Process process =
        builder
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      int code = process.waitFor();
      assertThat(code).as(Files.readString(log, ISO_8859_1)).isZero();
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }

  /** The main method of a scenario. It refuses to start outside, and ends all that it started. */
  static void inside(Executable scenario) {
    int code = 0;
    try {
      assertThat(Collections.list(NetworkInterface.getNetworkInterfaces()))
          .allMatch(network -> network.getName().equals("lo"));
      scenario.execute();
    } catch (Throwable e) {
      System.err.println(Throwables.getStackTrace(e));
      code = 1;
    }
    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
    Runtime.getRuntime().halt(code);
  }
}
