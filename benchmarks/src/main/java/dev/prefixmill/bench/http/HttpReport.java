package dev.prefixmill.bench.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.bench.http.Wrk.Run;
import dev.prefixmill.bench.http.Wrk.Target;
import dev.prefixmill.bench.lookup.BenchmarkStores;
import dev.prefixmill.bench.lookup.Queries;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * Requests a second beside nginx's fixed reply, then latency at half load with a swap every second.
 * The store is compiled with every default. It needs Linux, two idle cores, nginx and wrk.
 */
public final class HttpReport {
  private static final List<String> NAMES = List.of("`match=prefix`", "Default matching");
  private static final List<String> SUFFIXES = List.of("&match=prefix", "&");
  private static final int PREFIXES = 100_000;
  private static final int CONNECTIONS = 64;
  private static final int WARM_UP_SECONDS = 25;
  private static final int ROUNDS = 15;
  private static final int ROUND_SECONDS = 1;
  private static final int LATENCY_SECONDS = 10;
  private static final int PAUSE_MILLIS = 4;

  private final Path folder;
  private final Store store;
  private final Wrk wrk;

  /** Takes a table of queries and counts, and a folder that keeps the store between runs. */
  public static void main(String[] arguments) throws IOException {
    if (arguments.length != 2) {
      System.err.println("Usage: HttpReport QUERIES.tsv[.gz] WORK_FOLDER");
      System.exit(2);
    }
    prepare(arguments[0], Path.of(arguments[1])).measure();
  }

  private HttpReport(Path folder, Store store, Wrk wrk) {
    this.folder = folder;
    this.store = store;
    this.wrk = wrk;
  }

  /** Publishes two bases to swap between, and draws the prefixes to request. */
  private static HttpReport prepare(String log, Path folder) throws IOException {
    Queries queries = Queries.read(Path.of(log));
    Files.createDirectories(folder);
    Store store = Store.local(folder.resolve("http-store"));
    while (store.versions(Layer.BASE).size() < 2) {
      BenchmarkStores.compile(log, null, folder.resolve("http-store"));
    }
    Wrk wrk = Wrk.forPrefixes(folder, queries, PREFIXES);
    return new HttpReport(folder, store, wrk);
  }

  private void measure() throws IOException {
    try (ServerProcess ours =
        ServerProcess.prefixmill(folder.resolve("http-store"), folder.resolve("serve.log"))) {
      List<Target> targets = new ArrayList<>();
      List<Long> sizes = new ArrayList<>();
      for (String suffix : SUFFIXES) {
        Target target = new Target(ours, suffix);
        targets.add(target);
        sizes.add(wrk.run(target, CONNECTIONS, 0, WARM_UP_SECONDS).replyBytes());
      }
      List<Double> rates = compareWithBare(targets, sizes);
      System.out.println();
      System.out.println(
          "| Half load, a swap every second | Requests a second | Swaps | Median | p99 | Slowest | Failed |");
      System.out.println("|---|---|---|---|---|---|---|");
      for (int i = 0; i < targets.size(); i++) {
        measureLatency(NAMES.get(i), targets.get(i), rates.get(i) / 2);
      }
    }
  }

  /** The two servers take turns, and the round with the median ratio is reported. */
  private List<Double> compareWithBare(List<Target> targets, List<Long> sizes) throws IOException {
    record Round(Run ours, Run bare) {
      double ratio() {
        return ours.perSecond() / bare.perSecond();
      }
    }
    List<Double> rates = new ArrayList<>();
    System.out.println(
        "| Request | Prefixmill | nginx | Ratio (range) | Reply bytes | Server µs a request | Failed |");
    System.out.println("|---|---|---|---|---|---|---|");
    for (int i = 0; i < targets.size(); i++) {
      try (ServerProcess bare = FixedReplyServer.start(sizes.get(i), folder)) {
        Target peer = new Target(bare, SUFFIXES.get(i));
        List<Round> rounds = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
          Run ours = wrk.run(targets.get(i), CONNECTIONS, 0, ROUND_SECONDS);
          rounds.add(new Round(ours, wrk.run(peer, CONNECTIONS, 0, ROUND_SECONDS)));
        }
        rounds.sort(Comparator.comparingDouble(Round::ratio));
        Round median = rounds.get(ROUNDS / 2);
        System.out.printf(
            Locale.ROOT,
            "| %s | %,.0f/s | %,.0f/s | %.2f (%.2f-%.2f) | %d and %d | %.1f and %.1f | %d |%n",
            NAMES.get(i),
            median.ours().perSecond(),
            median.bare().perSecond(),
            median.ratio(),
            rounds.get(0).ratio(),
            rounds.get(ROUNDS - 1).ratio(),
            median.ours().replyBytes(),
            median.bare().replyBytes(),
            median.ours().processorMicros(),
            median.bare().processorMicros(),
            rounds.stream()
                .mapToLong(round -> round.ours().failed() + round.bare().failed())
                .sum());
        rates.add(median.ours().perSecond());
      }
    }
    return rates;
  }

  /** wrk cannot be given a rate, so a short trial finds the number of connections that makes it. */
  private void measureLatency(String name, Target target, double perSecond) throws IOException {
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    try {
      Future<?> swapping = timer.scheduleAtFixedRate(this::swap, 0, 1, TimeUnit.SECONDS);
      int guess = (int) Math.ceil(perSecond * (PAUSE_MILLIS + 1) / 1000);
      double reached = wrk.run(target, guess, PAUSE_MILLIS, 3).perSecond();
      long before = target.server().basesLoaded();
      Run run =
          wrk.run(
              target, (int) Math.ceil(guess * perSecond / reached), PAUSE_MILLIS, LATENCY_SECONDS);
      swapping.cancel(false);
      System.out.printf(
          Locale.ROOT,
          "| %s | %,.0f | %d | %.2f ms | %.2f ms | %.1f ms | %d |%n",
          name,
          run.perSecond(),
          target.server().basesLoaded() - before,
          run.medianMillis(),
          run.p99Millis(),
          run.maxMillis(),
          run.failed());
    } finally {
      timer.shutdown();
    }
  }

  /**
   * Moves only the pointer. A rollback would also check the base, on a core that is being timed.
   */
  private void swap() {
    List<String> bases = store.versions(Layer.BASE);
    String next = bases.get(bases.get(0).equals(store.current(Layer.BASE)) ? 1 : 0);
    store.storage().replace("base/CURRENT", next.getBytes(UTF_8));
  }
}
