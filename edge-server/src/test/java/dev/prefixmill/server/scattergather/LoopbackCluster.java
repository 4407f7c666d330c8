package dev.prefixmill.server.scattergather;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.server.Eventually;
import dev.prefixmill.server.RawHttpClient;
import dev.prefixmill.server.RawHttpClient.Response;
import dev.prefixmill.server.ServeOptions;
import dev.prefixmill.server.Server;
import dev.prefixmill.store.ShardRange;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** Real servers on loopback, closed together. */
final class LoopbackCluster {
  /** No shard server times out with this, however busy the machine is. */
  static final Duration GENEROUS_TIMEOUT = Duration.ofSeconds(60);

  final List<String> log = new CopyOnWriteArrayList<>();
  private final List<Server> servers = new ArrayList<>();

  /** Three texts to a shard: apples, bananas, cherries, dates. */
  static VersionBuilder fruit() {
    VersionBuilder base = new VersionBuilder().shards(4);
    int weight = 100;
    for (String fruit : List.of("apple", "banana", "cherry", "date")) {
      for (String dish : List.of("cake", "jam", "pie")) {
        base.add(fruit + " " + dish, weight--);
      }
    }
    return base;
  }

  static String encoded(String text) {
    return URLEncoder.encode(text, UTF_8);
  }

  static Response suggest(Server server, String query) {
    return RawHttpClient.get(server.url(), "/v1/suggest?" + query);
  }

  static String metrics(Server server) {
    return RawHttpClient.get(server.url(), "/metrics").body();
  }

  static void assertWhole(Response response) {
    assertThat(response.status()).as(response.body()).isEqualTo(200);
    assertThat(response.body()).doesNotContain("\"partial\"");
    assertThat(response.header("Prefixmill-Partial")).isNull();
    assertThat(response.header("Cache-Control")).startsWith("public, max-age=");
  }

  static void assertPartial(Response response) {
    assertThat(response.status()).as(response.body()).isEqualTo(200);
    assertThat(response.json().get("partial")).as(response.body()).isEqualTo(true);
    assertThat(response.header("Prefixmill-Partial")).isEqualTo("true");
    assertThat(response.header("Cache-Control")).isEqualTo("no-store");
    assertThat(response.header("ETag")).isNull();
  }

  static void awaitVersion(Server server, String version) {
    Eventually.holds(
        () -> assertThat(suggest(server, "q=").header("Prefixmill-Version")).contains(version));
  }

  Server full(Store store) {
    return kept(Server.start(ServeOptions.on("127.0.0.1", 0), store, line -> {}));
  }

  Server part(Store store, String shards) {
    return part(store, shards, 0);
  }

  Server part(Store store, String shards, int port) {
    Store held = store.holding(ShardRange.parse(shards));
    return kept(Server.start(ServeOptions.on("127.0.0.1", port), held, log::add));
  }

  Server router(Server... parts) {
    return router(GENEROUS_TIMEOUT, Stream.of(parts).map(Server::url).toArray(URI[]::new));
  }

  Server router(Duration timeout, URI... urls) {
    ShardCluster parts =
        ShardCluster.of(Stream.of(urls).map(URI::toString).toList(), timeout, log::add);
    return kept(Server.start(ServeOptions.on("127.0.0.1", 0), parts, log::add));
  }

  /** Closes the servers in parallel, since each waits a moment for its idle connections. */
  void close() throws InterruptedException {
    List<Thread> closing = servers.stream().map(server -> new Thread(server::close)).toList();
    closing.forEach(Thread::start);
    for (Thread thread : closing) {
      thread.join();
    }
  }

  private Server kept(Server server) {
    servers.add(server);
    return server;
  }
}
