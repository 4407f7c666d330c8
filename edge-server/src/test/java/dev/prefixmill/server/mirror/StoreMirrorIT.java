package dev.prefixmill.server.mirror;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpHandler;
import dev.prefixmill.server.Eventually;
import dev.prefixmill.server.RawHttpClient;
import dev.prefixmill.server.ServeOptions;
import dev.prefixmill.server.Server;
import dev.prefixmill.server.ShopFixture;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreMirrorIT {
  private final List<String> log = new CopyOnWriteArrayList<>();
  @TempDir Path hosted;
  @TempDir Path machine;
  private Store store;
  private FileHost host;
  private String first;

  @BeforeEach
  void host() throws IOException {
    store = Store.local(hosted);
    first = ShopFixture.publishBase(store).version();
    host = new FileHost(hosted);
  }

  @AfterEach
  void closeHost() {
    host.close();
  }

  @Test
  void followsEveryLayerAndStartsFromTheCacheWhenTheHostIsDown() {
    try (Server server = start()) {
      awaitAnswer(server, "garden hose", "garlic press");
      ShopFixture.publishBase(store, "garage door");
      ShopFixture.publishTrend(store, "garland");
      ShopFixture.block(store, "garlic");
      awaitAnswer(server, "garland", "garden hose", "garage door");
      assertThat(RawHttpClient.get(server.url(), "/metrics").body())
          .contains("mirror_ok 1.0", "failed_reloads_total 0.0");
    }
    host.faults.put("", FileHost.status(503));
    try (Server server = start()) {
      assertThat(RawHttpClient.get(server.url(), "/metrics").body())
          .contains("layer_stale{layer=\"rules\"} 1.0");
      assertThat(ShopFixture.suggestions(server, "gar"))
          .containsExactly("garland", "garden hose", "garage door");
      assertThat(RawHttpClient.get(server.url(), "/metrics").body()).contains("mirror_ok 0.0");
    }
  }

  @Test
  void aBlockDoesNotWaitForABaseThatIsDownloading() {
    CompletableFuture<Boolean> asked = new CompletableFuture<>();
    CompletableFuture<Boolean> released = new CompletableFuture<>();
    try (Server server = start()) {
      awaitAnswer(server, "garden hose", "garlic press");
      host.faults.put(
          ".shard",
          exchange -> {
            asked.complete(true);
            released.join();
          });
      ShopFixture.publishBase(store, "garage door");
      Eventually.holds(() -> assertThat(asked).isDone());
      ShopFixture.block(store, "garlic");
      awaitAnswer(server, "garden hose");
      assertThat(log).noneMatch(line -> line.contains("refused"));
    } finally {
      released.complete(true);
    }
  }

  @Test
  void neverServesWithoutRulesThatItCannotRead() {
    String rules = ShopFixture.block(store, "garlic");
    for (Map.Entry<String, HttpHandler> fault :
        List.of(
            Map.entry("rules/CURRENT", FileHost.status(403)),
            Map.entry(rules + "/manifest.json", FileHost.body("{}".getBytes(UTF_8))))) {
      host.requests.clear();
      host.faults.put(fault.getKey(), fault.getValue());
      try (Server server = start()) {
        Eventually.holds(
            () ->
                assertThat(host.requests)
                    .filteredOn(r -> r.contains("overlay"))
                    .hasSizeGreaterThan(1));
        assertThat(host.requests).noneMatch(request -> request.contains("base/"));
        assertThat(server.whyNotReady()).contains(fault.getKey());
      }
      host.faults.clear();
    }
    try (Server server = start()) {
      awaitAnswer(server, "garden hose");
    }
  }

  @Test
  void aRestartIsNotReadyWhenTheFirstRulesEverCannotBeRead() {
    try (Server server = start()) {
      awaitAnswer(server, "garden hose", "garlic press");
    }
    host.faults.put(ShopFixture.block(store, "garlic") + "/manifest.json", FileHost.status(500));
    try (Server server = start()) {
      assertThat(ShopFixture.suggestions(server, "gar")).containsExactly("503");
    }
  }

  @Test
  void asksConditionallyButNotWhileAPointerCouldChangeUnseen() throws IOException {
    Path pointer = hosted.resolve("base/CURRENT");
    LayerMirror base = baseMirror();
    FileTime sameSecond = FileTime.from(Instant.now().plusSeconds(600));
    Files.setLastModifiedTime(pointer, sameSecond);
    base.poll();
    String second = ShopFixture.publishBase(store, "garage door").version();
    Files.setLastModifiedTime(pointer, sameSecond);
    base.poll();
    assertThat(cache().current(Layer.BASE)).isEqualTo(second);

    Files.setLastModifiedTime(pointer, FileTime.from(Instant.now().minusSeconds(600)));
    base.poll();
    base.poll();
    Eventually.holds(() -> assertThat(host.requests).contains("304 base/CURRENT"));
    assertThat(base.problem()).isNull();
  }

  @Test
  void keepsTwoVersionsSoThatARollbackDownloadsNothing() {
    LayerMirror base = baseMirror();
    base.poll();
    String second = ShopFixture.publishBase(store, "garage door").version();
    base.poll();
    String third = ShopFixture.publishBase(store, "garnet").version();
    base.poll();
    assertThat(cache().versions(Layer.BASE)).containsExactly(second, third);

    host.faults.put(".shard", FileHost.status(500));
    store.makeLive(Layer.BASE, second);
    base.poll();
    assertThat(cache().current(Layer.BASE)).isEqualTo(second);
  }

  @Test
  void aHostThatIsDownIsNotBlamedOnTheDisk() {
    HostedStoreClient gone = HostedStoreClient.at(host.url());
    host.close();
    assertThatThrownBy(() -> gone.pointer("base/CURRENT", null))
        .hasMessageEndingWith("; check the host and the network");
  }

  @Test
  void aBadFileIsRefusedByNameUntilTheHostIsMended() throws IOException {
    baseMirror().poll();
    String second = ShopFixture.publishBase(store, "garage door").version();
    byte[] flipped = Files.readAllBytes(hosted.resolve("base/" + second + "/0001.shard"));
    flipped[flipped.length / 2] ^= 1;
    HttpHandler cutOff = exchange -> exchange.sendResponseHeaders(200, flipped.length);
    for (HttpHandler fault :
        List.of(
            FileHost.status(404),
            FileHost.body(new byte[7]),
            FileHost.body(new byte[1 << 20]),
            cutOff,
            FileHost.body(flipped))) {
      host.faults.put("0001.shard", fault);
      LayerMirror base = baseMirror();
      base.poll();
      base.poll();
      assertThat(base.problem()).contains(second + "/0001.shard");
      assertThat(base.refusals()).isEqualTo(1);
      assertThat(cache().current(Layer.BASE)).isEqualTo(first);
    }
    LayerMirror base = baseMirror();
    base.poll();
    host.faults.clear();
    Eventually.holds(
        () -> {
          base.poll();
          assertThat(cache().current(Layer.BASE)).isEqualTo(second);
        });
  }

  @Test
  void aDamagedCacheIsFetchedAgain() throws IOException {
    baseMirror().poll();
    Files.write(machine.resolve("cache/base/" + first + "/0000.shard"), new byte[3]);
    LayerMirror base = baseMirror();
    base.poll();
    assertThat(base.problem()).isNull();
    cache().verify(Layer.BASE, first);
  }

  @Test
  void aLostPointerChangesNothing() throws IOException {
    LayerMirror base = baseMirror();
    base.poll();
    Files.delete(hosted.resolve("base/CURRENT"));
    base.poll();
    assertThat(base.problem()).contains("base/CURRENT is missing");
    assertThat(cache().current(Layer.BASE)).isEqualTo(first);
  }

  @Test
  void nothingFromTheHostCanNameAFileOutsideTheCache() throws IOException {
    String manifest = Files.readString(hosted.resolve("base/" + first + "/manifest.json"));
    host.faults.put("outside", FileHost.body(new byte[1]));
    for (String name : List.of("../../../outside", machine + "/outside", "..")) {
      host.faults.put(
          "manifest.json", FileHost.body(resealed(manifest.replace("0000.shard", name))));
      LayerMirror base = baseMirror();
      base.poll();
      assertThat(base.problem()).contains("is not the name of a file in its folder");

      host.faults.put("CURRENT", FileHost.body(name.getBytes(UTF_8)));
      base.poll();
      assertThat(base.problem()).contains("does not name a version");
      host.faults.remove("CURRENT");
    }
    try (Stream<Path> files = Files.list(machine)) {
      assertThat(files).containsExactly(machine.resolve("cache"));
    }
  }

  @Test
  void refusesAnAddressThatItCouldNotExtendOrSafelyLog() {
    for (String url : List.of("http://", host.url() + "?key=1", "http://me:pw@127.0.0.1/store")) {
      assertThatThrownBy(() -> StoreMirror.create(url, machine, log::add))
          .hasMessageContaining("not a plain web address");
    }
  }

  /** Gives an edited manifest a right checksum. */
  private static byte[] resealed(String manifest) {
    String end = "\"\n}\n";
    String covered = manifest.substring(0, manifest.length() - end.length() - 8);
    CRC32C crc = new CRC32C();
    crc.update(covered.getBytes(UTF_8));
    return (covered + "%08x".formatted(crc.getValue()) + end).getBytes(UTF_8);
  }

  private LayerMirror baseMirror() {
    Path root = machine.resolve("cache");
    return new LayerMirror(
        HostedStoreClient.at(host.url()), root, Store.local(root), Layer.BASE, log::add);
  }

  private Store cache() {
    return Store.local(machine.resolve("cache"));
  }

  private Server start() {
    return Server.start(
        ServeOptions.on("127.0.0.1", 0),
        StoreMirror.create(host.url(), machine, log::add),
        log::add);
  }

  private static void awaitAnswer(Server server, String... texts) {
    Eventually.holds(
        () -> assertThat(ShopFixture.suggestions(server, "gar")).containsExactly(texts));
  }
}
