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

/** Times whole commands beside another release's, with every default. The two take turns. */
public final class ReleaseBenchmark {
  private static final int DAYS = 31;

  private final List<Launcher> launchers;
  private final List<Path> stores;

  private ReleaseBenchmark(List<Launcher> launchers, List<Path> stores) {
    this.launchers = launchers;
    this.stores = stores;
  }

  public static void main(String[] arguments) throws IOException, InterruptedException {
    if (arguments.length != 5) {
      System.err.println("Arguments: OTHER-LAUNCHER THIS-LAUNCHER SCRATCH-FOLDER SHOP-LOG ROWS");
      System.exit(2);
    }
    Path scratch = Path.of(arguments[2]);
    ReleaseBenchmark benchmark =
        new ReleaseBenchmark(
            List.of(new Launcher(arguments[0], scratch), new Launcher(arguments[1], scratch)),
            List.of(
                Files.createTempDirectory(scratch, "other"),
                Files.createTempDirectory(scratch, "this")));
    System.out.println(
        "| Command | Other release, s | This one, s | Times faster | In each turn |");
    System.out.println("|---|---|---|---|---|");
    benchmark.compare("compile of the shop's log", 5, "compile", List.of(arguments[3]));
    benchmark.compare(
        "trend on it",
        5,
        "trend",
        List.of(arguments[3], "--as-of=2011-10-30T00:00:00Z", "--window=1h"));
    long rows = Long.parseLong(arguments[4]);
    if (rows > 0) {
      List<String> hot =
          new ArrayList<>(
              new GeneratedLog(rows, 0, 0.5)
                  .write(scratch.resolve("hot"), GeneratedLog.START, DAYS, Duration.ofDays(1)));
      hot.add("--force");
      benchmark.compare("compile where one query is half the rows", 1, "compile", hot);
    }
  }

  private void compare(String what, int turns, String command, List<String> arguments)
      throws IOException, InterruptedException {
    double[][] seconds = new double[2][turns];
    for (int turn = 0; turn < turns; turn++) {
      for (int side : turn % 2 == 0 ? List.of(0, 1) : List.of(1, 0)) {
        seconds[side][turn] = launchers.get(side).run(command, stores.get(side), arguments);
      }
    }
    double[] ratios =
        IntStream.range(0, turns).mapToDouble(i -> seconds[0][i] / seconds[1][i]).toArray();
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

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }
}
