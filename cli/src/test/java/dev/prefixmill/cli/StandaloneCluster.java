package dev.prefixmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A Spark master and two workers, each a process on loopback, started from the Maven jars. */
final class StandaloneCluster implements AutoCloseable {
  static final Path ROOT = Path.of(System.getProperty("project.root"));

  private static final String QUICK_START =
      "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote";

  private final Path home;
  private final String url;
  private final List<Process> started = new ArrayList<>();
  private final List<Process> workers = new ArrayList<>();

  /** Lays out a Spark home without Prefixmill's jars, so that executors have only what is sent. */
  StandaloneCluster(Path home) throws IOException {
    this.home = home;
    Path jars = Files.createDirectories(home.resolve("jars"));
    Files.createFile(home.resolve("RELEASE"));
    for (String name : libraries().split(File.pathSeparator, -1)) {
      Path jar = Path.of(name);
      if (!jar.getParent().endsWith("target") && !name.contains("picocli")) {
        Files.createSymbolicLink(jars.resolve(jar.getFileName()), jar);
      }
    }
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      url = "spark://127.0.0.1:" + free.getLocalPort();
    }
  }

  /** The launcher's class path, less the command's own jar. */
  static String libraries() throws IOException {
    return Files.readString(ROOT.resolve("cli/target/all.classpath")).strip();
  }

  String url() {
    return url;
  }

  void start() throws IOException, InterruptedException {
    String port = url.substring(url.lastIndexOf(':') + 1);
    Process master = daemon("master", "master.Master", "--port", port);
    for (String name : List.of("worker1", "worker2")) {
      String work = home.resolve(name).toString();
      workers.add(daemon(name, "worker.Worker", "-c", "1", "-m", "1g", "-d", work, url));
    }
    while (log("master").lines().filter(line -> line.contains("Registering worker")).count() < 2) {
      assertThat(master.isAlive()).as(log("master")).isTrue();
      assertThat(workers).as(log("worker1") + log("worker2")).allMatch(Process::isAlive);
      Thread.sleep(200);
    }
  }

  /** What {@code bin/spark-submit} runs. */
  Process submit(String name, Path jar, String... arguments) throws IOException {
    List<String> line = new ArrayList<>(List.of("--master", url, jar.toString()));
    line.addAll(List.of(arguments));
    return java(name, home + "/jars/*", "org.apache.spark.deploy.SparkSubmit", line);
  }

  Process java(String name, String classPath, String main, List<String> arguments)
      throws IOException {
    List<String> line = new ArrayList<>();
    line.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    line.addAll(List.of(QUICK_START.split(" ", -1)));
    line.addAll(
        List.of(
            "@" + ROOT.resolve("cli/spark.jvm-options"),
            "-Xmx1g",
            "-Dspark.master.rest.enabled=false",
            "-Dspark.driver.host=127.0.0.1",
            "-Dspark.executor.extraJavaOptions=" + QUICK_START,
            "-cp",
            classPath,
            main));
    line.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(line).directory(home.toFile());
    Map<String, String> environment = builder.environment();
    environment.put("SPARK_HOME", home.toString());
    environment.put("SPARK_SCALA_VERSION", "2.13");
    environment.put("SPARK_LOCAL_IP", "127.0.0.1"); // The web pages bind to this too.
    environment.put("SPARK_LOCAL_DIRS", Files.createTempDirectory(home, name).toString());
    builder.redirectErrorStream(true).redirectOutput(home.resolve(name + ".log").toFile());
    Process process = builder.start();
    started.add(process);
    return process;
  }

  Stream<ProcessHandle> executors() {
    return workers.stream().flatMap(Process::children);
  }

  String log(String name) throws IOException {
    return Files.readString(home.resolve(name + ".log"));
  }

  @Override
  public void close() {
    for (Process process : started) {
      List<ProcessHandle> children = process.descendants().toList();
      process.destroyForcibly().onExit().join();
      children.forEach(ProcessHandle::destroyForcibly);
    }
  }

  private Process daemon(String name, String main, String... arguments) throws IOException {
    List<String> line = new ArrayList<>(List.of("--host", "127.0.0.1", "--webui-port", "0"));
    line.addAll(List.of(arguments));
    return java(name, home + "/jars/*", "org.apache.spark.deploy." + main, line);
  }
}
