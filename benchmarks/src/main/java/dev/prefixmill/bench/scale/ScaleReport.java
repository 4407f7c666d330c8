package dev.prefixmill.bench.scale;

import dev.prefixmill.bench.http.ServerProcess;
import dev.prefixmill.bench.http.Wrk;
import dev.prefixmill.bench.lookup.Subject;
import dev.prefixmill.bench.lookup.Timer;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.store.Store;
import dev.prefixmill.text.MatchKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.openjdk.jmh.runner.RunnerException;

/** Lookups and serving as the index grows. A store that is already there is used again. */
public final class ScaleReport {
  private static final int PREFIXES = 100_000;
  private static final int CONNECTIONS = 64;
  private static final int WARM_UP_SECONDS = 30;
  private static final int SECONDS = 5;

  private static final List<GeneratedBase> BASES =
      List.of(new GeneratedBase(1_000_000), new GeneratedBase(10_000_000));

  private ScaleReport() {}

  public static void main(String[] arguments) throws IOException, RunnerException {
    if (arguments.length != 1) {
      System.err.println("Arguments: SCRATCH-FOLDER");
      System.exit(2);
    }
    Path folder = Files.createDirectories(Path.of(arguments[0]));
    for (GeneratedBase base : BASES) {
      Store store = Store.local(folder.resolve(name(base)));
      if (store.current(Layer.BASE) == null) {
        long start = System.nanoTime();
        base.compile(folder.resolve(name(base)));
        System.out.printf(
            Locale.ROOT,
            "Compiled %s in %.0f s.%n",
            name(base),
            (double) (System.nanoTime() - start) / 1e9);
      }
    }
    timeLookups(folder);
    System.out.println(
        "\n| Queries | Shards | Files, MB | Of which every server has | Requests a second in a 128 MB heap | p99, ms | Failed |");
    System.out.println("|---|---|---|---|---|---|---|");
    for (GeneratedBase base : BASES) {
      Path store = folder.resolve(name(base));
      Manifest manifest =
          Store.local(store)
              .manifest(Layer.BASE, Objects.requireNonNull(Store.local(store).current(Layer.BASE)));
      Wrk.Run served = serve(store, base.prefixes(PREFIXES), folder);
      System.out.printf(
          Locale.ROOT,
          "| %,d | %d | %,d | %,d | %,.0f | %.1f | %d |%n",
          manifest.queries(),
          manifest.shards().size(),
          manifest.bytes() / 1_000_000,
          manifest.supplement().files().stream().mapToLong(ShardFile::bytes).sum() / 1_000_000,
          served.perSecond(),
          served.p99Millis(),
          served.failed());
    }
  }

  private static void timeLookups(Path folder) throws IOException, RunnerException {
    System.out.println("\n| Lookup, µs | 1 million | 10 million | Ratio |\n|---|---|---|---|");
    time("Prefix", "prefix", UnaryOperator.identity(), folder);
    time("Default", MatchKind.format(MatchKind.ALL), UnaryOperator.identity(), folder);
    time("Default, with a slip", MatchKind.format(MatchKind.ALL), ScaleReport::withSlip, folder);
  }

  private static void time(String name, String match, UnaryOperator<String> typing, Path folder)
      throws IOException, RunnerException {
    Subject[] subjects = new Subject[BASES.size()];
    for (int i = 0; i < subjects.length; i++) {
      String workload = name(BASES.get(i)) + ".txt";
      Files.write(
          folder.resolve(workload), BASES.get(i).prefixes(PREFIXES).stream().map(typing).toList());
      subjects[i] = new Subject(Subject.Kind.BYTES, workload, name(BASES.get(i)), match);
    }
    double[] times = new Timer(folder).means(subjects);
    System.out.printf(
        Locale.ROOT,
        "| %s | %.2f | %.2f | %.2f |%n",
        name,
        times[0],
        times[1],
        times[1] / times[0]);
  }

  /** Puts a stray letter somewhere after the first. */
  private static String withSlip(String typed) {
    return new StringBuilder(typed)
        .insert(1 + Math.floorMod(typed.hashCode(), typed.length()), 'q')
        .toString();
  }

  private static Wrk.Run serve(Path store, List<String> prefixes, Path folder) throws IOException {
    Wrk wrk = Wrk.forTexts(folder, prefixes);
    try (ServerProcess origin = ServerProcess.prefixmill(store, folder.resolve("serve.log"))) {
      Wrk.Target target = new Wrk.Target(origin, "&");
      wrk.run(target, CONNECTIONS, 0, WARM_UP_SECONDS);
      return wrk.run(target, CONNECTIONS, 0, SECONDS);
    }
  }

  private static String name(GeneratedBase base) {
    return base.ranks() + "-queries";
  }
}
