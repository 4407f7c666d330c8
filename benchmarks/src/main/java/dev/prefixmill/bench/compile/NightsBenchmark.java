package dev.prefixmill.bench.compile;

import dev.prefixmill.job.aggregate.CountingPeriod;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Times incremental nights beside a rebuild, as whole commands with every default. */
public final class NightsBenchmark {
  /** With so many queries to draw from, a third of the rows are distinct, as in a web log. */
  private static final long POOL = 1_000_000_000;

  private static final long USERS = 2_000_000;

  /**
   * The first open day lags the newest by one, and the archive moves when that day starts a
   * fortnight.
   */
  private static final int DAYS_TO_COMPACTION = 8;

  private final Launcher launcher;
  private final Path scratch;

  private NightsBenchmark(Launcher launcher, Path scratch) {
    this.launcher = launcher;
    this.scratch = scratch;
  }

  public static void main(String[] arguments) throws IOException, InterruptedException {
    if (arguments.length < 3) {
      System.err.println("Arguments: LAUNCHER SCRATCH-FOLDER DAYSxROWS-A-DAY...");
      System.exit(2);
    }
    Path scratch = Path.of(arguments[1]);
    NightsBenchmark benchmark = new NightsBenchmark(new Launcher(arguments[0], scratch), scratch);
    System.out.println(
        "| Days | Rows a day | Run | Seconds | Steps and result |\n|---|---|---|---|---|");
    for (String size : Arrays.asList(arguments).subList(2, arguments.length)) {
      String[] parts = size.split("x", -1);
      benchmark.run(Integer.parseInt(parts[0]), Long.parseLong(parts[1]));
    }
  }

  /**
   * The last day is in the middle of a fortnight, so the night has about the usual amount of work.
   */
  private void run(int days, long rows) throws IOException, InterruptedException {
    Instant last =
        Instant.ofEpochMilli(CountingPeriod.startOfFortnight(GeneratedLog.START.toEpochMilli()))
            .plus(Duration.ofDays(7));
    List<String> logs =
        new GeneratedLog(rows * (days + DAYS_TO_COMPACTION), POOL, USERS, 0, 0)
            .write(
                scratch.resolve(days + "x" + rows),
                last.minus(Duration.ofDays(days - 1)),
                days + DAYS_TO_COMPACTION,
                Duration.ofDays(1));
    Path store = Files.createTempDirectory(scratch, "store");
    time(days, rows, "A rebuild of all but the last day", store, logs.subList(0, days - 1));
    time(days, rows, "The last day", store, List.of("--incremental", logs.get(days - 1)));
    List<String> week = new ArrayList<>(logs.subList(days, logs.size() - 1));
    week.add("--incremental");
    launcher.run("compile", store, week);
    time(
        days,
        rows,
        "The night that begins the next fortnight",
        store,
        List.of("--incremental", logs.get(logs.size() - 1)));
  }

  private void time(int days, long rows, String what, Path store, List<String> arguments)
      throws IOException, InterruptedException {
    double seconds = launcher.run("compile", store, arguments);
    System.out.printf(
        Locale.ROOT,
        "| %d | %,d | %s | %.1f | %s %s |%n",
        days,
        rows,
        what,
        seconds,
        launcher.said("Took"),
        launcher.said("Published"));
  }
}
