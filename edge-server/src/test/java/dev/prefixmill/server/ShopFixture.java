package dev.prefixmill.server;

import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** A tiny store for the server's tests. */
public final class ShopFixture {
  private ShopFixture() {}

  /** "gar" gives garden hose, then garlic press, then whatever {@code more} adds. */
  public static Manifest publishBase(Store store, String... more) {
    VersionBuilder base =
        new VersionBuilder()
            .shards(2)
            .add("garden hose", 300)
            .add("garlic press", 200)
            .add("café table", 100)
            .add("a|b {c}", 50)
            .add("Germany", "garlic press", 90);
    for (String text : more) {
      base.add(text, 10);
    }
    return base.publish(store, Layer.BASE);
  }

  public static Manifest publishTrend(Store store, String text) {
    return new VersionBuilder()
        .add(text, 600)
        .total("", 650)
        .expiresAt(Instant.now().plus(Duration.ofHours(1)))
        .publish(store, Layer.OVERLAY);
  }

  /** Returns the version of the rules. */
  public static String block(Store store, String entry) {
    return store.editRules(rules -> rules.withBlocks(List.of(entry))).version();
  }

  public static List<String> suggestions(Server server, String typed) {
    RawHttpClient.Response response =
        RawHttpClient.get(server.url(), "/v1/suggest?match=prefix&q=" + typed);
    return response.status() == 200 ? response.texts() : List.of(response.status() + "");
  }
}
