package dev.prefixmill.server.mirror;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.server.Eventually;
import dev.prefixmill.server.RawHttpClient;
import dev.prefixmill.server.ServeOptions;
import dev.prefixmill.server.Server;
import dev.prefixmill.server.ShopFixture;
import dev.prefixmill.store.Store;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A hosted store behind a cache that holds its pointers. */
class CachedPointerIT {
  @TempDir Path hosted;
  @TempDir Path machine;
  private Store store;
  private FileHost host;

  @BeforeEach
  void host() throws IOException {
    store = Store.local(hosted);
    ShopFixture.publishBase(store);
    host = new FileHost(hosted);
  }

  @AfterEach
  void closeHost() {
    host.close();
  }

  @Test
  void aBlockPassesACacheThatIgnoresNoCache() {
    ShopFixture.block(store, "unrelated");
    Map<URI, byte[]> cache = new ConcurrentHashMap<>();
    host.faults.put(
        "rules/CURRENT",
        exchange ->
            FileHost.body(
                    cache.computeIfAbsent(
                        exchange.getRequestURI(), uri -> store.storage().read("rules/CURRENT")))
                .handle(exchange));
    try (Server server = start()) {
      Eventually.holds(
          () -> assertThat(ShopFixture.suggestions(server, "gar")).contains("garlic press"));
      ShopFixture.block(store, "garlic");
      Eventually.holds(
          () -> assertThat(ShopFixture.suggestions(server, "gar")).containsExactly("garden hose"));
    }
  }

  @Test
  void anOldCopyIsShownAsStaleAndLiftsNoBlock() {
    String old = ShopFixture.block(store, "unrelated");
    ShopFixture.block(store, "garlic");
    try (Server server = start()) {
      Eventually.holds(
          () -> assertThat(ShopFixture.suggestions(server, "gar")).containsExactly("garden hose"));
      host.faults.put(
          "rules/CURRENT",
          exchange -> {
            exchange.getResponseHeaders().set("Age", "3000");
            FileHost.body(old.getBytes(UTF_8)).handle(exchange);
          });
      Eventually.holds(
          () ->
              assertThat(get(server, "/v1/status"))
                  .contains("rules/CURRENT is stale", "\"rules\":300"));
      assertThat(get(server, "/metrics"))
          .contains(
              "pointer_age_seconds{layer=\"rules\"} 300",
              "layer_stale{layer=\"rules\"} 1.0",
              "mirror_ok 1.0");
      host.requests.clear();
      Eventually.holds(
          () ->
              assertThat(host.requests)
                  .filteredOn(line -> line.contains("rules"))
                  .hasSizeGreaterThan(1)
                  .noneMatch(line -> line.contains(old)));
      assertThat(ShopFixture.suggestions(server, "gar")).containsExactly("garden hose");
      host.faults.clear();
      Eventually.holds(() -> assertThat(get(server, "/v1/status")).doesNotContain("stale"));
    }
  }

  @Test
  void aHostThatRefusesAQueryStringIsAskedWithoutOne() {
    host.faults.put(
        "base/CURRENT",
        exchange ->
            (exchange.getRequestURI().getQuery() == null
                    ? FileHost.body(store.storage().read("base/CURRENT"))
                    : FileHost.status(400))
                .handle(exchange));
    try (Server server = start()) {
      Eventually.holds(
          () -> assertThat(ShopFixture.suggestions(server, "gar")).contains("garden hose"));
    }
  }

  private Server start() {
    return Server.start(
        ServeOptions.on("127.0.0.1", 0),
        StoreMirror.create(host.url(), machine, line -> {}),
        line -> {});
  }

  private static String get(Server server, String path) {
    return RawHttpClient.get(server.url(), path).body();
  }
}
