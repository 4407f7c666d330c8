package dev.prefixmill.bench.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.bench.lookup.BenchmarkStores;
import dev.prefixmill.bench.lookup.Queries;
import dev.prefixmill.json.Json;
import dev.prefixmill.shard.Entry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * OpenSearch's completion suggester beside a server, over HTTP. Each is held to one core while it
 * is timed, and they take turns.
 */
public final class OpenSearchReport {
  private static final int CONNECTIONS = 64;
  private static final int WARM_UP_SECONDS = 50;
  private static final int ROUNDS = 5;
  private static final int BULK = 20_000;
  private static final String MAPPING =
      """
  {"settings":{"number_of_shards":1,"number_of_replicas":0,"refresh_interval":-1},
   "mappings":{"properties":{"q":{"type":"completion","analyzer":"keyword","max_input_length":200}}}}""";

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Path folder;
  private final String url;
  private final Process process;

  private OpenSearchReport(Path folder, String url, Process process) {
    this.folder = folder;
    this.url = url;
    this.process = process;
  }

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
    OpenSearchReport report = start(arguments[1], folder);
    try (ServerProcess theirs =
        ServerProcess.of(report.process, folder.resolve("opensearch.log"), report.url)) {
      report.index(queries.entries);
      report.compare(queries, theirs);
    }
  }

  private static OpenSearchReport start(String launcher, Path folder) throws IOException {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    ProcessBuilder builder =
        new ProcessBuilder(
                launcher,
                "-Ediscovery.type=single-node",
                "-Enetwork.host=127.0.0.1",
                "-Ehttp.port=" + port,
                "-Epath.data=" + folder.resolve("data"),
                "-Epath.logs=" + folder.resolve("logs"),
                "-Ecluster.routing.allocation.disk.threshold_enabled=false")
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("opensearch.log").toFile());
    builder.environment().put("OPENSEARCH_JAVA_OPTS", "-Xms1g -Xmx1g");
    return new OpenSearchReport(folder, "http://127.0.0.1:" + port, builder.start());
  }

  private void index(List<Entry> entries) throws IOException, InterruptedException {
    for (int tries = 0; ; tries++) {
      try {
        send("GET", "/_cluster/health?wait_for_status=green", "");
        break;
      } catch (IOException notYet) {
        if (tries == 120 || !process.isAlive()) {
          throw new IOException("OpenSearch did not start; see opensearch.log", notYet);
        }
        TimeUnit.SECONDS.sleep(1);
      }
    }
    long started = System.nanoTime();
    send("PUT", "/queries", MAPPING);
    for (int from = 0; from < entries.size(); from += BULK) {
      send(
          "POST",
          "/queries/_bulk?filter_path=errors",
          entries.subList(from, Math.min(entries.size(), from + BULK)).stream()
              .map(
                  entry ->
                      "{\"index\":{}}\n"
                          + Json.write(
                                  Json.object(
                                      "q",
                                      Json.object(
                                          "input", entry.key(), "weight", (long) entry.weight())))
                              .strip()
                          + "\n")
              .collect(Collectors.joining()));
    }
    send("POST", "/queries/_forcemerge?max_num_segments=1", "");
    send("POST", "/queries/_refresh", "");
    System.out.printf(
        Locale.ROOT,
        "OpenSearch indexed in %.0f s: %s%n",
        (double) (System.nanoTime() - started) / 1e9,
        send("GET", "/_cat/indices/queries?h=docs.count,store.size", "").strip());
    if (!send("GET", search("gardn", true), "").contains("garden")) {
      throw new IOException("OpenSearch does not find a common word");
    }
  }

  private void compare(Queries queries, ServerProcess theirs)
      throws IOException, InterruptedException {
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
                typed.stream().map(text -> search(text, fuzzy)).toList());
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

  private static String search(String typed, boolean fuzzy) {
    Map<String, Object> completion = Json.object("field", "q", "size", 10);
    if (fuzzy) {
      completion.put("fuzzy", Json.object("fuzziness", 1));
    }
    String body =
        Json.write(
            Json.object(
                "_source",
                false,
                "suggest",
                Json.object("s", Json.object("prefix", typed, "completion", completion))));
    return "/queries/_search?source_content_type=application/json&source="
        + URLEncoder.encode(body.strip(), UTF_8);
  }

  private String send(String method, String path, String body)
      throws IOException, InterruptedException {
    HttpResponse<String> reply =
        client.send(
            HttpRequest.newBuilder(URI.create(url + path))
                .header("Content-Type", "application/json")
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .build(),
            HttpResponse.BodyHandlers.ofString());
    if (reply.statusCode() != 200 || reply.body().contains("\"errors\":true")) {
      throw new IOException(path + " gave " + reply.body());
    }
    return reply.body();
  }
}
