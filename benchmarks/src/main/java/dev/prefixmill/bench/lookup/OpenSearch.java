package dev.prefixmill.bench.lookup;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.json.Json;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.shard.Entry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** One node of OpenSearch on loopback, with a completion suggester. */
public final class OpenSearch implements AutoCloseable {
  private static final int BULK = 20_000;
  private static final String MAPPING =
      """
  {"settings":{"number_of_shards":1,"number_of_replicas":0,"refresh_interval":-1},
   "mappings":{"properties":{"q":{"type":"completion","analyzer":"keyword","max_input_length":200}}}}""";

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final String url;
  private final Process process;

  private OpenSearch(String url, Process process) {
    this.url = url;
    this.process = process;
  }

  /** Keeps its data and {@code opensearch.log} in a folder. */
  public static OpenSearch start(String launcher, Path folder) throws IOException {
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
    return new OpenSearch("http://127.0.0.1:" + port, builder.start());
  }

  public String url() {
    return url;
  }

  public Process process() {
    return process;
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  /** Returns how long the indexing took, and the size of the index. */
  public String index(List<Entry> entries) throws IOException, InterruptedException {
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
    return String.format(
        Locale.ROOT,
        "OpenSearch indexed in %.0f s; its queries and bytes are %s",
        (double) (System.nanoTime() - started) / 1e9,
        send("GET", "/_cat/indices/queries?h=docs.count,store.size&bytes=b", "").strip());
  }

  public List<String> suggest(String typed, boolean fuzzy)
      throws IOException, InterruptedException {
    String reply = send("GET", search(typed, fuzzy), "");
    return JsonObject.parse(reply).object("suggest").objects("s").get(0).objects("options").stream()
        .map(row -> row.string("text"))
        .toList();
  }

  /** The path of a request. A fuzzy one allows one edit. */
  public static String search(String typed, boolean fuzzy) {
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
