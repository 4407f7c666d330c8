package dev.prefixmill.bench.compile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Times {@code compile} beside another release's, through both launchers and so from a cold start.
 * The two take turns. Both index whole queries alone, since release 1.0.0 has no phrases.
 */
public final class ReleaseBenchmark {
  private static final int DAYS = 31;
  private static final int TURNS = 3;

  private final List<String> launchers;
  private final Path scratch;

  private ReleaseBenchmark(List<String> launchers, Path scratch) {
    this.launchers = launchers;
    this.scratch = scratch;
  }

  public static void main(String[] arguments) throws IOException, InterruptedException {
    if (arguments.length != 4) {
      System.err.println("Arguments: OTHER-LAUNCHER THIS-LAUNCHER SCRATCH-FOLDER ROWS");
      System.exit(2);
    }
    ReleaseBenchmark benchmark =
        new ReleaseBenchmark(List.of(arguments[0], arguments[1]), Path.of(arguments[2]));
    long rows = Long.parseLong(arguments[3]);
    List<String> usual = benchmark.generate("usual", new GeneratedLog(rows, 0, 0));
    List<String> hot = benchmark.generate("hot", new GeneratedLog(rows, 0, 0.5));
    System.out.println("| Log | Other release, s | This one, s | Ratio | Ratios of the turns |");
    System.out.println("|---|---|---|---|---|");
    benchmark.compare("The usual log", List.of(), usual);
    benchmark.compare("One query is half the rows", List.of(), hot);
    benchmark.compare(
        "The usual log's last day, with --incremental", usual.subList(0, DAYS - 1), usual);
  }

  private List<String> generate(String name, GeneratedLog log) throws IOException {
    return log.write(scratch.resolve(name), GeneratedLog.START, DAYS, Duration.ofDays(1));
  }

  /**
   * @param counted the logs that each store holds already
   */
  private void compare(String what, List<String> counted, List<String> logs)
      throws IOException, InterruptedException {
    double[][] seconds = new double[2][TURNS];
    Path[] stores = {
      Files.createTempDirectory(scratch, "other"), Files.createTempDirectory(scratch, "this")
    };
    for (int side = 0; side < 2 && !counted.isEmpty(); side++) {
      run(side, "compile", stores[side], counted);
    }
    for (int turn = 0; turn < TURNS; turn++) {
      for (int side : turn % 2 == 0 ? List.of(0, 1) : List.of(1, 0)) {
        List<String> arguments = new ArrayList<>(logs);
        arguments.add("--match=prefix,word,typo,sound");
        if (!counted.isEmpty()) {
          arguments.add("--incremental");
        }
        seconds[side][turn] = run(side, "compile", stores[side], arguments);
      }
      for (int side = 0; side < 2 && !counted.isEmpty(); side++) {
        run(side, "rollback", stores[side], List.of());
      }
    }
    double[] ratios =
        IntStream.range(0, TURNS).mapToDouble(i -> seconds[1][i] / seconds[0][i]).toArray();
    System.out.printf(
        Locale.ROOT,
        "| %s | %.1f | %.1f | %.2f | %s |%n",
        what,
        median(seconds[0]),
        median(seconds[1]),
        median(ratios),
        Arrays.stream(ratios)
            .mapToObj(r -> String.format(Locale.ROOT, "%.2f", r))
            .collect(Collectors.joining(", ")));
  }

  /** Runs a command of one release, and returns how many seconds it took. */
  private double run(int side, String command, Path store, List<String> arguments)
      throws IOException, InterruptedException {
    List<String> line = new ArrayList<>(List.of(launchers.get(side), command, "--store=" + store));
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

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }
}
