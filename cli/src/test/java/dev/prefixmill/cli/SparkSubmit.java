package dev.prefixmill.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The spark-submit script of an installed Spark. */
record SparkSubmit(Path home, Path folder, List<String> options) {
  static SparkSubmit local(String release, Path folder, String... options) throws IOException {
    List<String> all =
        new ArrayList<>(
            List.of(
                "--master",
                "local[2]",
                "--driver-java-options",
                "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"));
    all.addAll(List.of(options));
    return new SparkSubmit(Installed.spark(release), folder, all);
  }

  Outcome run(Object... arguments) throws IOException, InterruptedException {
    List<String> line =
        new ArrayList<>(List.of("bash", home.resolve("bin/spark-submit").toString()));
    line.addAll(options);
    line.add(Installed.JOB_JAR.toString());
    Stream.of(arguments).map(Object::toString).forEach(line::add);
    Path err = Files.createTempFile(folder, "submit", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(line).directory(folder.toFile()).redirectError(err.toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "SPARK_HOME",
                home.toString(),
                "SPARK_LOCAL_IP",
                "127.0.0.1",
                "HADOOP_CONF_DIR",
                folder.toString(),
                "JAVA_HOME",
                System.getProperty("java.home")));
    Outcome outcome = Outcome.of(builder.start());
    return new Outcome(outcome.code(), outcome.out(), Files.readString(err, ISO_8859_1));
  }
}
