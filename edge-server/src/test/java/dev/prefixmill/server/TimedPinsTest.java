package dev.prefixmill.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.server.RawHttpClient.Response;
import dev.prefixmill.server.scattergather.ShardCluster;
import dev.prefixmill.store.Pin;
import dev.prefixmill.store.RulesEditor;
import dev.prefixmill.store.ShardRange;
import dev.prefixmill.store.Store;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TimedPinsTest {
  private static final ServeOptions ANY_PORT = ServeOptions.on("127.0.0.1", 0);
  private static final String TARGET = "/v1/suggest?q=garden";

  @TempDir Path folder;

  private Store storeWithPin(Instant from, Instant until) {
    Store store = Store.local(folder);
    ShopFixture.publishBase(store);
    RulesEditor.open(store)
        .pin(List.of(new Pin("Garden sale", "", List.of(), "", from, until, "", 0)));
    return store;
  }

  @Test
  void aCachedReplyDoesNotOutliveThePinInIt() throws InterruptedException {
    Instant end = Instant.now().plusSeconds(3);
    try (Server server = Server.start(ANY_PORT, storeWithPin(null, end), line -> {})) {
      while (Instant.now().isBefore(end)) {
        List<String> texts = RawHttpClient.get(server.url(), TARGET).texts();
        assertThat(texts.contains("Garden sale") || !Instant.now().isBefore(end)).isTrue();
        Thread.sleep(100);
      }
      Response after = RawHttpClient.get(server.url(), TARGET);
      assertThat(after.texts()).containsExactly("garden hose");
      assertThat(lifetime(after)).isGreaterThan(150);
    }
  }

  @Test
  void noCacheIsToldToKeepAReplyPastTheStartOfAPin() {
    Instant start = Instant.now().plusSeconds(120);
    Store store = storeWithPin(start, null);
    try (Server part = Server.start(ANY_PORT, store.holding(ShardRange.ALL), line -> {});
        Server router =
            Server.start(
                ANY_PORT,
                ShardCluster.of(List.of(part.url().toString()), Duration.ofSeconds(30), line -> {}),
                line -> {})) {
      Eventually.holds(() -> assertThat(router.whyNotReady()).isNull());
      for (Server server : List.of(part, part, router)) {
        long left = Duration.between(Instant.now(), start).toSeconds();
        Response reply = RawHttpClient.get(server.url(), TARGET);
        assertThat(reply.texts()).containsExactly("garden hose");
        assertThat(lifetime(reply)).isBetween(1L, left + 1);
      }
    }
  }

  private static long lifetime(Response reply) {
    return Pattern.compile("(?:max-age|while-revalidate)=(\\d+)")
        .matcher(reply.header("Cache-Control"))
        .results()
        .mapToLong(found -> Long.parseLong(found.group(1)))
        .sum();
  }
}
