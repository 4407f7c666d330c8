package dev.prefixmill.bench.scale;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.bench.http.ServerProcess;
import dev.prefixmill.bench.http.Wrk;
import dev.prefixmill.bench.lookup.Subject;
import dev.prefixmill.bench.lookup.Timer;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.ShardFile;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import dev.prefixmill.text.MatchKind;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import org.openjdk.jmh.runner.RunnerException;

/** Lookups and serving as the index grows. A store that is already there is used again. */
public final class ScaleReport {
  private static final int PREFIXES = 100_000;
  private static final int CONNECTIONS = 64;
  private static final int WARM_UP_SECONDS = 12;
  private static final int SECONDS = 5;

  /** The first two have as many shards as compile would give them. */
  private static final List<GeneratedBase> BASES =
      List.of(
          new GeneratedBase(1_000_000, 1, MatchKind.ALL, false),
          new GeneratedBase(10_000_000, 5, MatchKind.ALL, false),
          new GeneratedBase(6_500_000, 32, Set.of(MatchKind.PREFIX), true));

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
        base.publish(store);
      }
    }
    timeLookups(BASES.get(0), BASES.get(1), folder);
    System.out.println(
        "\n| Queries | Shards | Files, MB | Requests a second in a 128 MB heap | Failed |");
    System.out.println("|---|---|---|---|---|");
    for (GeneratedBase base : BASES) {
      Path store = folder.resolve(name(base));
      Wrk.Run served = serve(store, base.prefixes(PREFIXES), folder);
      System.out.printf(
          Locale.ROOT,
          "| %,d%s | %d | %,d | %,.0f | %d |%n",
          base.queries(),
          base.padded() ? " long ones, prefixes only" : "",
          base.shards(),
          bytes(store) / 1_000_000,
          served.perSecond(),
          served.failed());
    }
  }

  private static void timeLookups(GeneratedBase small, GeneratedBase large, Path folder)
      throws IOException, RunnerException {
    System.out.printf(
        Locale.ROOT,
        "| Lookup, µs | %,d queries | %,d queries | Ratio |%n|---|---|---|---|%n",
        small.queries(),
        large.queries());
    for (String match : List.of("prefix", MatchKind.format(MatchKind.ALL))) {
      double[] times =
          new Timer(folder).means(lookups(small, match, folder), lookups(large, match, folder));
      System.out.printf(
          Locale.ROOT,
          "| %s | %.2f | %.2f | %.2fx |%n",
          match,
          times[0],
          times[1],
          times[1] / times[0]);
    }
  }

  private static Subject lookups(GeneratedBase base, String match, Path folder) throws IOException {
    String workload = name(base) + ".txt";
    Files.write(folder.resolve(workload), base.prefixes(PREFIXES));
    return new Subject(Subject.Kind.BYTES, workload, name(base), match);
  }

  private static Wrk.Run serve(Path store, List<String> prefixes, Path folder) throws IOException {
    Wrk wrk =
        Wrk.prepare(
            folder,
            prefixes.stream()
                .map(typed -> "/v1/suggest?q=" + URLEncoder.encode(typed, UTF_8))
                .toList());
    try (ServerProcess origin = ServerProcess.prefixmill(store, folder.resolve("serve.log"))) {
      Wrk.Target target = new Wrk.Target(origin, origin.urls.get(0), "&");
      wrk.run(target, CONNECTIONS, 0, WARM_UP_SECONDS);
      return wrk.run(target, CONNECTIONS, 0, SECONDS);
    }
  }

  private static long bytes(Path store) {
    try (Version base = Objects.requireNonNull(Store.local(store).openCurrent(Layer.BASE))) {
      return base.shardFiles().stream().mapToLong(ShardFile::bytes).sum();
    }
  }

  private static String name(GeneratedBase base) {
    return base.queries() + "-queries";
  }
}
