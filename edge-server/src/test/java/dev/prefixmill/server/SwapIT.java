package dev.prefixmill.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.server.RawHttpClient.Response;
import dev.prefixmill.store.DraftVersion;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.store.storage.MappedFile;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SwapIT {
  private static final int SHARDS = 3;

  @TempDir Path folder;

  @Test
  void aHundredSwapsUnderLoadFailNothingMixNothingAndLeakNothing() throws Exception {
    int mappedBefore = MappedFile.openCount();
    Store store = Store.local(folder);
    publishSigned(store);
    Set<String> seen = ConcurrentHashMap.newKeySet();
    AtomicBoolean done = new AtomicBoolean();
    ExecutorService pool = Executors.newCachedThreadPool();
    List<Future<?>> clients = new ArrayList<>();

    try (Server server = start(store)) {
      for (int i = 0; i < 4; i++) {
        clients.add(pool.submit(() -> askUntil(done, server, seen)));
      }
      for (int swap = 0; swap < 100 && clients.stream().noneMatch(Future::isDone); swap++) {
        String version = publishSigned(store);
        store.prune(Layer.BASE, 2);
        Eventually.holds(() -> assertThat(seen).contains(version));
      }
      done.set(true);
      for (Future<?> client : clients) {
        client.get();
      }
      assertThat(seen.size()).isGreaterThanOrEqualTo(100);
      Eventually.holds(() -> assertThat(MappedFile.openCount()).isEqualTo(mappedBefore + SHARDS));
      assertThat(RawHttpClient.get(server.url(), "/metrics").body())
          .contains("failed_reloads_total 0.0");
    } finally {
      done.set(true);
      pool.shutdown();
    }
    Eventually.holds(() -> assertThat(MappedFile.openCount()).isEqualTo(mappedBefore));
    Path kernelsView = Path.of("/proc/self/maps");
    if (Files.exists(kernelsView)) {
      assertThat(Files.readAllLines(kernelsView)).noneMatch(l -> l.contains(folder.toString()));
    }
  }

  @Test
  void noCachedReplyOutlivesABlockUnderLoad() throws Exception {
    Store store = Store.local(folder);
    VersionBuilder base = new VersionBuilder();
    IntStream.range(0, 30).forEach(i -> base.add("item no" + i, 100 - i));
    base.nearDuplicates(NearDuplicatePolicy.KEEP).publish(store, Layer.BASE);
    Set<String> blocked = ConcurrentHashMap.newKeySet();
    AtomicBoolean done = new AtomicBoolean();
    ExecutorService pool = Executors.newCachedThreadPool();
    try (Server server = start(store)) {
      List<Future<?>> clients = new ArrayList<>();
      for (int i = 0; i < 3; i++) {
        clients.add(pool.submit(() -> askForNoneOf(blocked, done, server)));
      }
      for (int i = 0; i < 20; i++) {
        String text = "item no" + i;
        store.editRules(
            rules -> rules.withBlocks(Stream.concat(blocked.stream(), Stream.of(text)).toList()));
        Eventually.holds(
            () ->
                assertThat(ShopFixture.suggestions(server, text.replace(' ', '+')))
                    .doesNotContain(text));
        blocked.add(text);
      }
      done.set(true);
      for (Future<?> client : clients) {
        client.get();
      }
      assertThat(RawHttpClient.get(server.url(), "/metrics").body())
          .containsPattern("reply_cache_hits_total [1-9]");
    } finally {
      done.set(true);
      pool.shutdown();
    }
  }

  private static int askForNoneOf(Set<String> blocked, AtomicBoolean done, Server server)
      throws IOException {
    int answers = 0;
    try (RawHttpClient client = new RawHttpClient(server.url())) {
      for (; !done.get(); answers++) {
        Set<String> before = Set.copyOf(blocked);
        assertThat(client.ask("GET", "/v1/suggest?q=item").texts())
            .hasSize(10)
            .noneMatch(before::contains);
      }
    }
    return answers;
  }

  @Test
  void aTagChangesOnlyWithItsAnswerAndIsTheSameOnEveryReplica() {
    Store store = Store.local(folder);
    ShopFixture.publishBase(store);
    try (Server server = start(store)) {
      Response untouched = RawHttpClient.get(server.url(), "/v1/suggest?q=caf");
      Response touched = RawHttpClient.get(server.url(), "/v1/suggest?q=gar");
      String version = ShopFixture.publishBase(store, "garage door").version();
      Eventually.holds(
          () -> assertThat(ShopFixture.suggestions(server, "gar")).contains("garage door"));

      try (Server replica = start(store)) {
        for (Server each : List.of(server, replica)) {
          Response same = revalidate(each, "caf", untouched);
          assertThat(same.status()).isEqualTo(304);
          assertThat(same.header("Prefixmill-Version")).contains(version);
          assertThat(same.header("Cache-Control")).isEqualTo(untouched.header("Cache-Control"));
          assertThat(revalidate(each, "gar", touched).status()).isEqualTo(200);
        }
      }
    }
  }

  /** Every text of every shard ends with the version's name, so a mixed answer shows. */
  private static String publishSigned(Store store) {
    try (DraftVersion draft = store.begin(Layer.BASE)) {
      VersionBuilder base = new VersionBuilder().shards(SHARDS);
      for (int i = 0; i < 9; i++) {
        base.add("item " + i + " " + draft.version(), 1 + i);
      }
      base.seal(draft);
      draft.publish();
      return draft.version();
    }
  }

  private static int askUntil(AtomicBoolean done, Server server, Set<String> seen)
      throws IOException {
    int answers = 0;
    try (RawHttpClient client = new RawHttpClient(server.url())) {
      for (; !done.get(); answers++) {
        Response response = client.ask("GET", "/v1/suggest?q=item");
        assertThat(response.status()).isEqualTo(200);
        String version = response.texts().get(0).substring("item 0 ".length());
        assertThat(response.texts()).hasSize(9).allMatch(text -> text.endsWith(version));
        assertThat(response.header("Prefixmill-Version")).contains(version);
        seen.add(version);
      }
    }
    return answers;
  }

  private static Response revalidate(Server server, String typed, Response held) {
    return RawHttpClient.get(
        server.url(), "/v1/suggest?q=" + typed, "If-None-Match: " + held.header("ETag"));
  }

  private static Server start(Store store) {
    return Server.start(ServeOptions.on("127.0.0.1", 0), store, line -> {});
  }
}
