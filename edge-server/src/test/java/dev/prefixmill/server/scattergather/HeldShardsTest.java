package dev.prefixmill.server.scattergather;

import static dev.prefixmill.server.scattergather.LoopbackCluster.assertPartial;
import static dev.prefixmill.server.scattergather.LoopbackCluster.assertWhole;
import static dev.prefixmill.server.scattergather.LoopbackCluster.fruit;
import static dev.prefixmill.server.scattergather.LoopbackCluster.suggest;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.server.Eventually;
import dev.prefixmill.server.RawHttpClient;
import dev.prefixmill.server.RawHttpClient.Response;
import dev.prefixmill.server.ServeOptions;
import dev.prefixmill.server.Server;
import dev.prefixmill.server.ShopFixture;
import dev.prefixmill.server.http.Route;
import dev.prefixmill.server.mirror.FileHost;
import dev.prefixmill.server.mirror.StoreMirror;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.ShardRange;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.store.storage.MappedFile;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HeldShardsTest {
  private final LoopbackCluster cluster = new LoopbackCluster();
  @TempDir Path folder;

  @AfterEach
  void close() throws InterruptedException {
    cluster.close();
  }

  @Test
  void aPartMapsOnlyItsShardsAndItsOwnAnswersDoNotLookWhole() throws IOException {
    Store store = Store.local(folder);
    String version = fruit().publish(store, Layer.BASE).version();
    Server everything = cluster.part(store, "0-");
    Files.delete(folder.resolve("base/" + version + "/0000.shard"));
    int mappedBefore = MappedFile.openCount();
    Server part = cluster.part(store, "1-2");
    assertThat(MappedFile.openCount()).isEqualTo(mappedBefore + 2);

    Response own = suggest(part, "q=pie");
    assertPartial(own);
    assertThat(own.texts()).containsExactly("banana pie", "cherry pie");
    assertThat(RawHttpClient.get(part.url(), "/v1/opensearch?q=pie").headers())
        .containsEntry("Prefixmill-Partial", "true")
        .containsEntry("Cache-Control", "no-store");
    assertThat(RawHttpClient.get(part.url(), "/v1/status").body()).contains("\"1-2\",\"shards\":2");
    assertWhole(suggest(everything, "q=pie"));
  }

  @Test
  void aPartPastTheLastShardSaysSo() {
    Store store = Store.local(folder);
    fruit().publish(store, Layer.BASE);
    assertPartial(suggest(cluster.part(store, "4-"), "q=pie"));
    assertThat(cluster.log).anyMatch(line -> line.contains("holds none of the base's 4 shards"));
  }

  @Test
  void aPartDownloadsOnlyItsShardsWithTheOverlayAndRulesWhole(@TempDir Path cache)
      throws IOException {
    Store store = Store.local(folder);
    fruit().publish(store, Layer.BASE);
    new VersionBuilder().shards(2).add("acorn", 9).add("yam", 8).publish(store, Layer.OVERLAY);
    ShopFixture.block(store, "jam");
    try (FileHost host = new FileHost(folder);
        Server low = hosted(host, cache, "0");
        Server high = hosted(host, cache, "3-")) {
      Eventually.holds(
          () -> {
            assertThat(ShopFixture.suggestions(low, ""))
                .containsExactlyInAnyOrder("acorn", "yam", "apple cake", "apple pie");
            assertThat(ShopFixture.suggestions(high, ""))
                .containsExactlyInAnyOrder("acorn", "yam", "date cake", "date pie");
          });
      assertThat(host.requests)
          .filteredOn(line -> line.matches(".* base/.*shard"))
          .map(line -> line.replaceFirst(".*/", ""))
          .containsExactlyInAnyOrder("0000.shard", "0003.shard");
    }
  }

  @Test
  void theInternalRouteRefusesWhatNoRouterWouldSend() {
    Store store = Store.local(folder);
    fruit().publish(store, Layer.BASE);
    URI part = cluster.part(store, "0").url();
    String path = Route.CANDIDATES_PATH + "?";
    // The route, limit, items, categories, kinds and depth, and then an empty context and text.
    String sound = "000a00001f" + "0020" + "00000000" + "00000000";
    assertThat(RawHttpClient.get(part, path + lookups(sound)).body()).contains("apple cake");
    for (String bad :
        List.of(
            "q=a",
            "lookups=*",
            lookups("000a00"),
            lookups(sound.replaceFirst("00", "03")),
            lookups(sound.replace("0020", "0000")),
            lookups(sound.replace("0020", "1001")),
            lookups("000a00001f00207fffffff"),
            lookups(sound.repeat(33)))) {
      assertThat(RawHttpClient.get(part, path + bad).status()).as(bad).isEqualTo(400);
    }
  }

  private static String lookups(String hex) {
    return "lookups="
        + Base64.getUrlEncoder().withoutPadding().encodeToString(HexFormat.of().parseHex(hex));
  }

  private static Server hosted(FileHost host, Path cache, String shards) {
    StoreMirror mirror =
        StoreMirror.create(host.url(), cache, ShardRange.parse(shards), line -> {});
    return Server.start(ServeOptions.on("127.0.0.1", 0), mirror, line -> {});
  }
}
