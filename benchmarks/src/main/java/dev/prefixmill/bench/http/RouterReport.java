package dev.prefixmill.bench.http;

import dev.prefixmill.bench.lookup.Queries;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/**
 * Requests a second through a router and two parts, beside one server. All four processes share one
 * core.
 */
public final class RouterReport {
  private static final int CONNECTIONS = 64;
  private static final int WARM_UP_SECONDS = 30;
  private static final int ROUNDS = 5;

  private RouterReport() {}

  /**
   * Takes a table of queries and counts, a store of them with two shards or more, and a scratch
   * folder.
   */
  public static void main(String[] arguments) throws IOException {
    Queries queries = Queries.read(Path.of(arguments[0]));
    Path store = Path.of(arguments[1]);
    Path folder = Path.of(arguments[2]);
    Wrk wrk = Wrk.forPrefixes(folder, queries, 100_000);
    try (ServerProcess whole = ServerProcess.prefixmill(store, folder.resolve("whole.log"));
        ServerProcess low = ServerProcess.part(store, "0", folder.resolve("low.log"));
        ServerProcess high = ServerProcess.part(store, "1-", folder.resolve("high.log"));
        ServerProcess router =
            ServerProcess.router(List.of(low, high), folder.resolve("router.log"))) {
      wrk.run(new Wrk.Target(whole, "&"), CONNECTIONS, 0, WARM_UP_SECONDS);
      // Three compilers take turns with the load on that core.
      wrk.run(new Wrk.Target(router, "&"), CONNECTIONS, 0, 4 * WARM_UP_SECONDS);
      System.out.println(
          "| Request | Router and parts | One server | Ratio | The router's µs a request | Failed |\n|---|---|---|---|---|---|");
      for (String suffix : List.of("&", "&match=prefix")) {
        List<Wrk.Run[]> rounds = new ArrayList<>();
        for (int i = 0; i < ROUNDS; i++) {
          rounds.add(
              new Wrk.Run[] {
                wrk.run(new Wrk.Target(router, suffix), CONNECTIONS, 0, 2),
                wrk.run(new Wrk.Target(whole, suffix), CONNECTIONS, 0, 2)
              });
        }
        rounds.sort(
            Comparator.comparingDouble(round -> round[0].perSecond() / round[1].perSecond()));
        Wrk.Run[] median = rounds.get(ROUNDS / 2);
        System.out.printf(
            Locale.ROOT,
            "| %s | %,.0f | %,.0f | %.2f | %.0f | %d |%n",
            suffix.equals("&") ? "Default matching" : "`match=prefix`",
            median[0].perSecond(),
            median[1].perSecond(),
            median[0].perSecond() / median[1].perSecond(),
            median[0].processorMicros(),
            rounds.stream().mapToLong(round -> round[0].failed()).sum());
      }
    }
  }
}
