package dev.prefixmill.bench.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.bench.http.Wrk.Target;
import dev.prefixmill.bench.lookup.Queries;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;

/** A server with its reply cache beside one without, in turns on one core. */
public final class ReplyCacheReport {
  private static final int PREFIXES = 300_000;
  private static final int CONNECTIONS = 64;
  private static final int WARM_UP_SECONDS = 15;
  private static final int ROUNDS = 11;
  private static final int ROUND_SECONDS = 2;

  private ReplyCacheReport() {}

  /** Takes a table of queries and counts, their store, and a scratch folder. */
  public static void main(String[] arguments) throws IOException {
    Queries queries = Queries.read(Path.of(arguments[0]));
    Path store = Path.of(arguments[1]);
    Path folder = Path.of(arguments[2]);
    Wrk wrk = Wrk.forPrefixes(folder, queries, PREFIXES);
    System.out.println(
        "| Requests | Hits | Rate with the cache, of that without | Range |\n|---|---|---|---|");
    try (ServerProcess on = ServerProcess.caching(store, folder.resolve("on.log"));
        ServerProcess off = ServerProcess.prefixmill(store, folder.resolve("off.log"))) {
      compare("Prefixes by popularity", wrk, on, off, false);
      compare("Requests that never repeat", wrk, on, off, true);
    }
  }

  private static void compare(
      String name, Wrk wrk, ServerProcess on, ServerProcess off, boolean unique)
      throws IOException {
    double[] ratios = new double[ROUNDS];
    double hits = 0;
    double misses = 0;
    for (int round = -1; round < ROUNDS; round++) {
      // The script puts a new number in the place of a closing #.
      String suffix = unique ? "&n=" + round + "-#" : "&";
      int seconds = round < 0 ? WARM_UP_SECONDS : ROUND_SECONDS;
      double with = wrk.run(new Target(on, suffix), CONNECTIONS, 0, seconds).perSecond();
      double without = wrk.run(new Target(off, suffix), CONNECTIONS, 0, seconds).perSecond();
      if (round < 0) {
        hits = metric(on, "hits");
        misses = metric(on, "misses");
      } else {
        ratios[round] = with / without;
      }
    }
    hits = metric(on, "hits") - hits;
    misses = metric(on, "misses") - misses;
    Arrays.sort(ratios);
    System.out.printf(
        Locale.ROOT,
        "| %s | %.0f%% | %.2f | %.2f-%.2f |%n",
        name,
        100 * hits / (hits + misses),
        ratios[ROUNDS / 2],
        ratios[0],
        ratios[ROUNDS - 1]);
  }

  private static double metric(ServerProcess server, String name) throws IOException {
    String start = "prefixmill_reply_cache_" + name + "_total ";
    try (InputStream in = URI.create(server.url + "/metrics").toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> line.startsWith(start))
          .mapToDouble(line -> Double.parseDouble(line.substring(start.length())))
          .sum();
    }
  }
}
