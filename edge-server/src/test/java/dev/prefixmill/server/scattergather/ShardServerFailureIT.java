package dev.prefixmill.server.scattergather;

import static dev.prefixmill.server.scattergather.LoopbackCluster.assertPartial;
import static dev.prefixmill.server.scattergather.LoopbackCluster.assertWhole;
import static dev.prefixmill.server.scattergather.LoopbackCluster.fruit;
import static dev.prefixmill.server.scattergather.LoopbackCluster.metrics;
import static dev.prefixmill.server.scattergather.LoopbackCluster.suggest;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.server.Eventually;
import dev.prefixmill.server.RawHttpClient;
import dev.prefixmill.server.RawHttpClient.Response;
import dev.prefixmill.server.Server;
import dev.prefixmill.server.ShopFixture;
import dev.prefixmill.server.http.Route;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.suggest.query.LookupRequest;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShardServerFailureIT {
  private final LoopbackCluster cluster = new LoopbackCluster();
  @TempDir Path folder;

  @AfterEach
  void close() throws InterruptedException {
    cluster.close();
  }

  private Store store;

  @BeforeEach
  void publish() {
    store = Store.local(folder);
    fruit().publish(store, Layer.BASE);
  }

  @Test
  void withAPartDownOtherPrefixesStayWholeAndItsOwnArePartialUntilItIsBack() {
    ShopFixture.publishTrend(store, "dandelion");
    Server low = cluster.part(store, "0-1");
    Server high = cluster.part(store, "2-");
    Server router = cluster.router(low, high);
    high.close();

    Response lost = suggest(router, "q=da&match=prefix");
    assertPartial(lost);
    assertThat(lost.texts()).containsExactly("dandelion");
    Response words = suggest(router, "q=pie");
    assertPartial(words);
    assertThat(words.texts()).containsExactly("apple pie", "banana pie");
    assertWhole(suggest(router, "q=apple&limit=3"));
    assertWhole(RawHttpClient.get(router.url(), "/v1/trending"));
    assertThat(RawHttpClient.get(router.url(), "/readyz").status()).isEqualTo(200);
    assertThat(RawHttpClient.get(router.url(), "/v1/status").body())
        .contains(high.url() + " cannot be reached", "no part holds the keys from 'cherry cake'");
    assertThat(metrics(router))
        .contains("partial_answers_total 2.0", "keys_covered 0.0", high.url() + "\"} 0.0");
    assertThat(cluster.log).noneMatch(line -> line.contains("q="));

    cluster.part(store, "2-", high.url().getPort());
    Eventually.holds(() -> assertWhole(suggest(router, "q=pie")));
  }

  @Test
  void withNoPartAnsweringItIsAnErrorThatACacheCanCoverFor() {
    Server only = cluster.part(store, "0-");
    Server router = cluster.router(only);
    only.close();
    for (String path : List.of("/v1/suggest?q=a", "/v1/trending", "/readyz")) {
      Response response = RawHttpClient.get(router.url(), path);
      assertThat(response.status()).as(path).isEqualTo(503);
      assertThat(response.header("Cache-Control")).isEqualTo("no-store");
    }
  }

  @Test
  void aHangingPartIsWaitedForOnceAndThenLeftAlone() {
    try (FakeLoadBalancer high = new FakeLoadBalancer(cluster.part(store, "2-").url())) {
      Server router =
          cluster.router(Duration.ofSeconds(2), cluster.part(store, "0-1").url(), high.url());
      Eventually.holds(() -> assertWhole(suggest(router, "q=pie")));
      high.gate = new CompletableFuture<>();
      high.lookups.set(0);
      for (int i = 0; i < 5; i++) {
        assertPartial(suggest(router, "q=date"));
        assertWhole(suggest(router, "q=apple&match=prefix"));
      }
      assertThat(high.lookups.get()).isLessThanOrEqualTo(1);
      assertThat(cluster.log).anyMatch(line -> line.contains("did not answer within 2000 ms"));

      high.gate.complete(true);
      Eventually.holds(() -> assertWhole(suggest(router, "q=date")));
    }
  }

  @Test
  void oneFailedCallOrOneLostReplicaDoesNotShow() {
    try (FakeLoadBalancer low = new FakeLoadBalancer(cluster.part(store, "0-1").url())) {
      Server replica = cluster.part(store, "2-");
      Server router =
          cluster.router(
              LoopbackCluster.GENEROUS_TIMEOUT,
              low.url(),
              replica.url(),
              cluster.part(store, "2-").url());
      replica.close();
      for (int i = 0; i < 10; i++) {
        low.failures.set(1);
        Response response = suggest(router, "q=pie");
        assertWhole(response);
        assertThat(response.texts()).hasSize(4);
      }
    }
  }

  @Test
  void aConnectionThatAPartClosedMeanwhileIsNotOneOfTheTwoTries() {
    Server replica = cluster.part(store, "0-");
    try (FakeLoadBalancer front = new FakeLoadBalancer(replica.url());
        ShardCluster parts =
            ShardCluster.of(
                List.of(front.url().toString()),
                LoopbackCluster.GENEROUS_TIMEOUT,
                cluster.log::add)) {
      parts.shuffled().forEach(ShardServer::probe);
      front.hangUps.set(1);
      front.failures.set(1);
      String target = ForwardedLookups.target(Route.SUGGEST, LookupRequest.of("date"), 20);
      assertThat(parts.scatter(parts.shuffled(), target).values())
          .singleElement()
          .satisfies(
              reply -> assertThat(reply.answers.get(0).text).asString().contains("date pie"));
      assertThat(front.lookups).hasValue(3);
      assertThat(parts.faults()).isEmpty();
    }
  }

  @Test
  void anAddressThatIsNoUsablePartIsNamedAndNotBelieved() {
    Server full = cluster.full(store);
    Server empty = cluster.part(Store.local(folder.resolve("empty")), "2-");
    try (FakeLoadBalancer odd = new FakeLoadBalancer(cluster.part(store, "2-").url())) {
      Server router =
          cluster.router(
              LoopbackCluster.GENEROUS_TIMEOUT,
              cluster.part(store, "0-1").url(),
              full.url(),
              empty.url(),
              odd.url());
      assertThat(cluster.log)
          .anyMatch(line -> line.startsWith(full.url() + " is not a part"))
          .anyMatch(line -> line.startsWith(empty.url() + " is not ready"));
      Map.of(
              "^.", "<html>",
              "^PMP\\d", "PMP0",
              "base=", "base:",
              "(?s).$", "")
          .forEach(
              (sound, damaged) -> {
                odd.tamper = body -> body;
                Eventually.holds(() -> assertWhole(suggest(router, "q=date")));
                odd.tamper = body -> body.replaceFirst(sound, damaged);
                assertPartial(suggest(router, "q=date"));
              });
      assertThat(cluster.log).anyMatch(line -> line.contains("run the same release"));
    }
  }
}
