package dev.prefixmill.bench.http;

import dev.prefixmill.bench.lookup.BenchmarkStores;
import dev.prefixmill.bench.lookup.OpenSearch;
import dev.prefixmill.bench.lookup.Queries;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;

/**
 * OpenSearch's completion suggester beside a server, over HTTP. Each is held to one core while it
 * is timed, and they take turns.
 */
public final class OpenSearchReport {
  private static final int CONNECTIONS = 64;
  private static final int WARM_UP_SECONDS = 50;
  private static final int ROUNDS = 5;

  private OpenSearchReport() {}

  /** Takes a table of queries and counts, OpenSearch's launcher, and a scratch folder. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    Queries queries = Queries.read(Path.of(arguments[0]));
    Path folder = Path.of(arguments[2]);
    long started = System.nanoTime();
    BenchmarkStores.compile(arguments[0], null, folder.resolve("store"));
    System.out.printf(
        Locale.ROOT,
        "Prefixmill compiled in %.0f s.%n",
        (double) (System.nanoTime() - started) / 1e9);
    try (OpenSearch peer = OpenSearch.start(arguments[1], folder);
        ServerProcess theirs =
            ServerProcess.of(peer.process(), folder.resolve("opensearch.log"), peer.url())) {
      System.out.println(peer.index(queries.entries));
      if (peer.suggest("gardn", true).stream().noneMatch(text -> text.contains("garden"))) {
        throw new IOException("OpenSearch does not find a common word");
      }
      compare(queries, theirs, folder);
    }
  }

  private static void compare(Queries queries, ServerProcess theirs, Path folder)
      throws IOException {
    Random random = new Random(1);
    List<String> typed = Stream.generate(() -> queries.prefix(random)).limit(100_000).toList();
    Wrk ofOurs = Wrk.forTexts(folder, typed);
    System.out.println(
        "\n| Request | Prefixmill | OpenSearch | Ratio | Failed |\n|---|---|---|---|---|");
    try (ServerProcess ours =
        ServerProcess.prefixmill(folder.resolve("store"), folder.resolve("serve.log"))) {

      for (boolean fuzzy : new boolean[] {false, true}) {
        Wrk ofTheirs =
            Wrk.prepare(
                Files.createTempDirectory(folder, "peer"),
                typed.stream().map(text -> OpenSearch.search(text, fuzzy)).toList());
        Wrk.Target peer = new Wrk.Target(theirs, "&");
        Wrk.Target own = new Wrk.Target(ours, fuzzy ? "&" : "&match=prefix");
        warmUp(ofOurs, own);
        warmUp(ofTheirs, peer);
        List<Wrk.Run[]> rounds = new ArrayList<>();
        for (int i = 0; i < ROUNDS; i++) {
          rounds.add(
              new Wrk.Run[] {
                ofOurs.run(own, CONNECTIONS, 0, 3), ofTheirs.run(peer, CONNECTIONS, 0, 3)
              });
        }
        rounds.sort(
            Comparator.comparingDouble(round -> round[0].perSecond() / round[1].perSecond()));
        Wrk.Run[] median = rounds.get(ROUNDS / 2);
        System.out.printf(
            Locale.ROOT,
            "| %s | %,.0f | %,.0f | %.1f | %d |%n",
            fuzzy ? "Default, beside fuzzy" : "Prefix",
            median[0].perSecond(),
            median[1].perSecond(),
            median[0].perSecond() / median[1].perSecond(),
            median[0].failed() + median[1].failed());
      }
      System.out.printf(
          Locale.ROOT,
          "%nResident memory: %,d MB and %,d MB.%n",
          ours.residentBytes() / 1_000_000,
          theirs.residentBytes() / 1_000_000);
    }
  }

  /** Each server warms up on both cores, so that its compiler is done in time. */
  private static void warmUp(Wrk load, Wrk.Target target) throws IOException {
    target.server().holdTo("0,1");
    load.run(target, CONNECTIONS, 0, WARM_UP_SECONDS);
    target.server().holdTo("0");
  }
}
