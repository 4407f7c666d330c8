package dev.prefixmill.bench.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.bench.lookup.Queries;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Runs wrk on the second core, asking for the same paths in the same order each time. */
public final class Wrk {
  /** Where the load goes, and what is added to each path. */
  public record Target(ServerProcess server, String suffix) {}

  /** The processor time is the server's, for each request. */
  public record Run(
      double perSecond,
      long replyBytes,
      long failed,
      double processorMicros,
      double medianMillis,
      double p99Millis,
      double maxMillis) {}

  private final Path script;
  private final Path paths;

  private Wrk(Path script, Path paths) {
    this.script = script;
    this.paths = paths;
  }

  /** Asks for so many prefixes, drawn by popularity. */
  static Wrk forPrefixes(Path folder, Queries queries, int count) throws IOException {
    Random random = new Random(1);
    return forTexts(folder, Stream.generate(() -> queries.prefix(random)).limit(count).toList());
  }

  /** Asks for the suggestions of each typed text. */
  public static Wrk forTexts(Path folder, List<String> typed) throws IOException {
    return prepare(
        folder,
        typed.stream().map(text -> "/v1/suggest?q=" + URLEncoder.encode(text, UTF_8)).toList());
  }

  /** Writes wrk's script and the paths to request into a folder. */
  public static Wrk prepare(Path folder, List<String> paths) throws IOException {
    Path script = folder.resolve("load.lua");
    try (InputStream in = Wrk.class.getResourceAsStream("load.lua")) {
      Files.copy(in, script, StandardCopyOption.REPLACE_EXISTING);
    }
    return new Wrk(script, Files.write(folder.resolve("paths.txt"), paths));
  }

  /** Each connection waits {@code pauseMillis} on average between a reply and its next request. */
  public Run run(Target target, int connections, int pauseMillis, int seconds) throws IOException {
    Duration before = target.server().processorTime();
    Process wrk =
        new ProcessBuilder(
                "taskset",
                "-c",
                "1",
                "wrk",
                "-t1",
                "-c" + connections,
                "-d" + seconds,
                "-s",
                script.toString(),
                target.server().url,
                "--",
                paths.toString(),
                target.suffix(),
                Integer.toString(pauseMillis))
            .redirectErrorStream(true)
            .start();
    String output = new String(wrk.getInputStream().readAllBytes(), UTF_8);
    Duration used = target.server().processorTime().minus(before);
    String line =
        output
            .lines()
            .filter(each -> each.startsWith("result "))
            .findFirst()
            .orElseThrow(() -> new IOException("wrk did not run; is it installed?\n" + output));
    double[] fields =
        Arrays.stream(line.split(" ", -1)).skip(1).mapToDouble(Double::parseDouble).toArray();
    double requests = fields[0];
    return new Run(
        requests / fields[1] * 1e6,
        Math.round(fields[2] / requests),
        (long) fields[3],
        used.toNanos() / 1e3 / requests,
        fields[4] / 1e3,
        fields[5] / 1e3,
        fields[6] / 1e3);
  }
}
