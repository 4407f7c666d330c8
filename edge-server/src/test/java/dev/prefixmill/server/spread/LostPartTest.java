package dev.prefixmill.server.spread;

import static dev.prefixmill.server.spread.Fleet.assertPartial;
import static dev.prefixmill.server.spread.Fleet.assertWhole;
import static dev.prefixmill.server.spread.Fleet.fruit;
import static dev.prefixmill.server.spread.Fleet.metrics;
import static dev.prefixmill.server.spread.Fleet.suggest;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.server.Eventually;
import dev.prefixmill.server.Server;
import dev.prefixmill.server.Shop;
import dev.prefixmill.server.Wire;
import dev.prefixmill.server.Wire.Response;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.suggest.LookupRequest;
import dev.prefixmill.suggest.RoutedLookup;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LostPartTest {
  private final Fleet fleet = new Fleet();
  @TempDir Path folder;

  @AfterEach
  void close() throws InterruptedException {
    fleet.close();
  }

  private Store store;

  @BeforeEach
  void publish() {
    store = Store.local(folder);
    fruit().publish(store, Layer.BASE);
  }

  @Test
  void withAPartDownOtherPrefixesStayWholeAndItsOwnArePartialUntilItIsBack() {
    Shop.publishTrend(store, "dandelion");
    Server low = fleet.part(store, "0-1");
    Server high = fleet.part(store, "2-");
    Server router = fleet.router(low, high);
    high.close();

    Response lost = suggest(router, "q=da&match=prefix");
    assertPartial(lost);
    assertThat(lost.texts()).containsExactly("dandelion");
    Response words = suggest(router, "q=pie");
    assertPartial(words);
    assertThat(words.texts()).containsExactly("apple pie", "banana pie");
    assertWhole(suggest(router, "q=apple&limit=3"));
    assertWhole(Wire.get(router.url(), "/v1/trending"));
    assertThat(Wire.get(router.url(), "/readyz").status()).isEqualTo(200);
    assertThat(Wire.get(router.url(), "/v1/status").body())
        .contains(high.url() + " cannot be reached", "no part holds the keys from 'cherry cake'");
    assertThat(metrics(router))
        .contains("partial_answers_total 2.0", "keys_covered 0.0", high.url() + "\"} 0.0");
    assertThat(fleet.log).noneMatch(line -> line.contains("q="));

    fleet.part(store, "2-", high.url().getPort());
    Eventually.holds(() -> assertWhole(suggest(router, "q=pie")));
  }

  @Test
  void withNoPartAnsweringItIsAnErrorThatACacheCanCoverFor() {
    Server only = fleet.part(store, "0-");
    Server router = fleet.router(only);
    only.close();
    for (String path : List.of("/v1/suggest?q=a", "/v1/trending", "/readyz")) {
      Response response = Wire.get(router.url(), path);
      assertThat(response.status()).as(path).isEqualTo(503);
      assertThat(response.header("Cache-Control")).isEqualTo("no-store");
    }
  }

  @Test
  void aHangingPartIsWaitedForOnceAndThenLeftAlone() {
    try (Balancer high = new Balancer(fleet.part(store, "2-").url())) {
      Server router =
          fleet.router(Duration.ofSeconds(2), fleet.part(store, "0-1").url(), high.url());
      Eventually.holds(() -> assertWhole(suggest(router, "q=pie")));
      high.gate = new CompletableFuture<>();
      high.lookups.set(0);
      for (int i = 0; i < 5; i++) {
        assertPartial(suggest(router, "q=date"));
        assertWhole(suggest(router, "q=apple&match=prefix"));
      }
      assertThat(high.lookups.get()).isLessThanOrEqualTo(1);
      assertThat(fleet.log).anyMatch(line -> line.contains("did not answer within 2000 ms"));

      high.gate.complete(true);
      Eventually.holds(() -> assertWhole(suggest(router, "q=date")));
    }
  }

  @Test
  void oneFailedCallOrOneLostReplicaDoesNotShow() {
    try (Balancer low = new Balancer(fleet.part(store, "0-1").url())) {
      Server replica = fleet.part(store, "2-");
      Server router =
          fleet.router(Fleet.PATIENT, low.url(), replica.url(), fleet.part(store, "2-").url());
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
    Server replica = fleet.part(store, "0-");
    try (Balancer front = new Balancer(replica.url());
        Parts parts = new Parts(List.of(front.url().toString()), Fleet.PATIENT, fleet.log::add)) {
      parts.inAnyOrder().forEach(Part::probe);
      front.hangUps.set(1);
      front.failures.set(1);
      Gathering gathering = new Gathering(parts, LookupRequest.of("date"));
      assertThat(gathering.suggest(new RoutedLookup()).size()).isEqualTo(3);
      assertThat(front.lookups).hasValue(3);
      assertThat(parts.faults()).isEmpty();
    }
  }

  @Test
  void anAddressThatIsNoUsablePartIsNamedAndNotBelieved() {
    Server full = fleet.full(store);
    Server empty = fleet.part(Store.local(folder.resolve("empty")), "2-");
    try (Balancer odd = new Balancer(fleet.part(store, "2-").url())) {
      Server router =
          fleet.router(
              Fleet.PATIENT, fleet.part(store, "0-1").url(), full.url(), empty.url(), odd.url());
      assertThat(fleet.log)
          .anyMatch(line -> line.startsWith(full.url() + " is not a part"))
          .anyMatch(line -> line.startsWith(empty.url() + " is not ready"));
      Map.of(
              "^.", "<html>",
              "^PMP2", "PMP3",
              "base=", "base:",
              "(?s).$", "")
          .forEach(
              (sound, damaged) -> {
                odd.tamper = body -> body;
                Eventually.holds(() -> assertWhole(suggest(router, "q=date")));
                odd.tamper = body -> body.replaceFirst(sound, damaged);
                assertPartial(suggest(router, "q=date"));
              });
      assertThat(fleet.log).anyMatch(line -> line.contains("run the same release"));
    }
  }
}
