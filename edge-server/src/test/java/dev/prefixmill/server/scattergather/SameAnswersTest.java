package dev.prefixmill.server.scattergather;

import static dev.prefixmill.server.scattergather.LoopbackCluster.assertPartial;
import static dev.prefixmill.server.scattergather.LoopbackCluster.assertWhole;
import static dev.prefixmill.server.scattergather.LoopbackCluster.encoded;
import static dev.prefixmill.server.scattergather.LoopbackCluster.fruit;
import static dev.prefixmill.server.scattergather.LoopbackCluster.metrics;
import static dev.prefixmill.server.scattergather.LoopbackCluster.suggest;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.server.Eventually;
import dev.prefixmill.server.RawHttpClient;
import dev.prefixmill.server.RawHttpClient.Response;
import dev.prefixmill.server.Server;
import dev.prefixmill.server.ShopFixture;
import dev.prefixmill.store.Block;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Pin;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SameAnswersTest {
  private final LoopbackCluster cluster = new LoopbackCluster();
  @TempDir Path folder;

  @AfterEach
  void close() throws InterruptedException {
    cluster.close();
  }

  private static final List<String> WORDS =
      List.of(
          "garden gardens garlic hose hoses Café table phone photograph knife night light zebra 北京 яблоко 🎄 a&b 100% c++ \"24\""
              .split(" ", -1));
  private static final List<String> SLIPS =
      List.of("gardn", "fotograf", "nite", "fone", "nife", "xebra", "photgrpah", "qqq", "", " ");

  @ParameterizedTest
  @CsvSource({
    "1,false,fold,0-1 2 3-,",
    "2,true,0.8,0-3 2-5 6-99 100-,",
    "3,false,fold,0-1 2 3-,0",
    "4,false,fold,0 1-3 4-,40"
  })
  void aRouterAnswersAsOneFullServerDoes(
      int seed, boolean accents, String twins, String ranges, Double floor) throws IOException {
    Random random = new Random(seed);
    Store store = Store.local(folder);
    VersionBuilder base = generated(random, accents, 1500).shards(7);
    if (floor != null) {
      base.headAbove(floor);
    }
    base.nearDuplicates(NearDuplicatePolicy.parse(twins)).publish(store, Layer.BASE);
    generated(random, accents, 25).total("", 20_000).publish(store, Layer.OVERLAY);
    store.editRules(
        rules ->
            new Rules(
                null,
                List.of(Block.of("knife night")),
                List.of(
                    Pin.of("Zebra Table"),
                    Pin.of("garden sale"),
                    Pin.of("garlic"),
                    new Pin(
                        "Zoo help",
                        "/help",
                        List.of("garden hose", "apple table"),
                        "",
                        null,
                        Instant.parse("2999-01-01T00:00:00Z"),
                        "",
                        0))));
    Server full = cluster.full(store);
    Server router =
        cluster.router(
            Stream.of(ranges.split(" ", -1))
                .map(range -> cluster.part(store, range))
                .toArray(Server[]::new));

    StringBuilder seen = new StringBuilder();
    try (RawHttpClient one = new RawHttpClient(full.url());
        RawHttpClient routed = new RawHttpClient(router.url())) {
      for (int i = 0; i < 400; i++) {
        String target = target(random);
        Response expected = one.ask("GET", target);
        Response actual = routed.ask("GET", target);
        expected.headers().remove("Date");
        actual.headers().remove("Date");
        assertThat(actual).as(target).isEqualTo(expected);
        seen.append(actual.body());
      }
    }
    assertThat(seen)
        .contains("\"prefix\"", "\"word\"", "\"typo\"", "\"sound\"", "\"suggestions\":[]")
        .contains("\"pinned\":true", "\"trending\":true", "{\"trending\":[{");
  }

  @Test
  void lookupsThatArriveTogetherEachGetTheirOwnAnswer() throws IOException {
    Random random = new Random(5);
    Store store = Store.local(folder);
    generated(random, false, 1500).shards(4).headAbove(40).publish(store, Layer.BASE);
    Server full = cluster.full(store);
    Server router = cluster.router(cluster.part(store, "0-1"), cluster.part(store, "2-"));
    List<String> targets =
        new ArrayList<>(Stream.generate(() -> target(random)).limit(150).toList());
    // These fill a request to a part before its count does.
    IntStream.range(0, 30)
        .forEach(i -> targets.add("/v1/suggest?q=" + encoded("🎄".repeat(170 + i))));
    List<RawHttpClient> clients = new ArrayList<>();
    try {
      for (int i = 0; i < targets.size(); i++) {
        clients.add(new RawHttpClient(router.url()));
      }
      for (int i = 0; i < targets.size(); i++) {
        clients.get(i).send("GET " + targets.get(i) + " HTTP/1.1\r\nHost: a\r\n\r\n");
      }
      for (int i = 0; i < targets.size(); i++) {
        assertThat(clients.get(i).read(true).body())
            .as(targets.get(i))
            .isEqualTo(RawHttpClient.get(full.url(), targets.get(i)).body());
      }
    } finally {
      for (RawHttpClient client : clients) {
        client.close();
      }
    }
  }

  @Test
  void aRouterHasTheOtherRoutesOfAServer() {
    Store store = Store.local(folder);
    String version = ShopFixture.publishBase(store).version();
    Server full = cluster.full(store);
    Server router = cluster.router(cluster.part(store, "0"), cluster.part(store, "1-"));
    for (String path :
        List.of("/", "/prefixmill.js", "/healthz", "/readyz", "/v1/suggest", "/internal/part")) {
      Response expected = RawHttpClient.get(full.url(), path);
      Response actual = RawHttpClient.get(router.url(), path);
      assertThat(actual.status()).as(path).isEqualTo(expected.status());
      assertThat(actual.body()).as(path).isEqualTo(expected.body());
    }
    String tag = "If-None-Match: " + suggest(full, "q=gar").header("ETag");
    assertThat(RawHttpClient.get(router.url(), "/v1/suggest?q=gar", tag).status()).isEqualTo(304);
    assertThat(RawHttpClient.get(router.url(), "/v1/status").body())
        .contains("\"ready\":true", "\"queries\":4", "[\"Germany\"]", "\"problems\":[]")
        .contains("\"up\":true,\"versions\":\"base=" + version);
    Eventually.holds(
        () ->
            assertThat(metrics(router))
                .contains("ready 1.0", "keys_covered 1.0", "version=\"" + version)
                .contains("layer_age_seconds{layer=\"base\"}", "\"suggest\",status=\"304\"} 1.0"));
  }

  @Test
  void asksOnlyThePartsThatItMust() {
    Store store = Store.local(folder);
    fruit().kinds(MatchKind.parse("prefix,word")).publish(store, Layer.BASE);
    try (FakeLoadBalancer low = new FakeLoadBalancer(cluster.part(store, "0-1").url());
        FakeLoadBalancer high = new FakeLoadBalancer(cluster.part(store, "2-").url())) {
      Server router = cluster.router(LoopbackCluster.GENEROUS_TIMEOUT, low.url(), high.url());
      Map.of(
              "q=apple&match=prefix", List.of(1, 0),
              "q=DA&limit=3", List.of(0, 1),
              "q=cherry+cake&limit=1", List.of(0, 1),
              // Its range starts below the boundary, "cherry cake".
              "q=cherry&limit=3", List.of(1, 1),
              "q=", List.of(1, 1),
              // Without a head, a list with room needs the words of every shard.
              "q=apple", List.of(1, 1),
              "q=aple&match=typo,sound", List.of(1, 0))
          .forEach(
              (query, asked) -> {
                assertWhole(suggest(router, query));
                assertThat(List.of(low.lookups.getAndSet(0), high.lookups.getAndSet(0)))
                    .as(query)
                    .isEqualTo(asked);
              });
      assertWhole(RawHttpClient.get(router.url(), "/v1/trending"));
      assertThat(low.lookups.get() + high.lookups.get()).isEqualTo(1);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"pie", "banena", "qqqqqqqqqq"})
  void withoutAHeadEachPartIsAskedOnce(String typed) {
    Store store = Store.local(folder);
    fruit().publish(store, Layer.BASE);
    try (FakeLoadBalancer low = new FakeLoadBalancer(cluster.part(store, "0-1").url());
        FakeLoadBalancer high = new FakeLoadBalancer(cluster.part(store, "2-").url())) {
      assertWhole(
          suggest(
              cluster.router(LoopbackCluster.GENEROUS_TIMEOUT, low.url(), high.url()),
              "q=" + typed));
      assertThat(List.of(low.lookups.get(), high.lookups.get())).containsOnly(1);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "apple", "pie", "banena", "qqqqqqqqqq", "jam+dat"})
  void withAHeadOnePartAnswers(String typed) {
    Store store = Store.local(folder);
    fruit().headAbove(90).publish(store, Layer.BASE);
    try (FakeLoadBalancer low = new FakeLoadBalancer(cluster.part(store, "0-1").url());
        FakeLoadBalancer high = new FakeLoadBalancer(cluster.part(store, "2-").url())) {
      assertWhole(
          suggest(
              cluster.router(LoopbackCluster.GENEROUS_TIMEOUT, low.url(), high.url()),
              "q=" + typed));
      assertThat(low.lookups.get() + high.lookups.get()).isEqualTo(1);
    }
  }

  @Test
  void anAnswerThatRanOutOfCandidatesIsPartial() {
    Store store = Store.local(folder);
    VersionBuilder base = new VersionBuilder().nearDuplicates(NearDuplicatePolicy.parse("0.5"));
    for (int i = 0; i < 4200; i++) {
      base.add("a long text that they share " + i, 10_000 - i);
    }
    // The texts that are alike fill the first shard.
    for (int i = 0; i < 4200; i++) {
      base.add("b" + i, 1);
    }
    base.add("another", 1)
        .add("anything", 1)
        .add("b", 1)
        .shards(2)
        .kinds(MatchKind.parse("prefix"))
        .publish(store, Layer.BASE);
    assertThat(suggest(cluster.full(store), "q=a").texts()).contains("another");
    assertPartial(
        suggest(cluster.router(cluster.part(store, "0"), cluster.part(store, "1-")), "q=a"));
  }

  private static VersionBuilder generated(Random random, boolean accents, int count) {
    VersionBuilder version = new VersionBuilder(Folding.of(accents));
    for (int i = 0; i < count; i++) {
      version.add(i % 4 == 0 ? "Köln & co" : "", text(random), 1 + 500 / (1 + random.nextInt(99)));
    }
    return version;
  }

  private static String text(Random random) {
    return String.join(
        " ", random.ints(1 + random.nextInt(3), 0, WORDS.size()).mapToObj(WORDS::get).toList());
  }

  private static String target(Random random) {
    int[] start = text(random).codePoints().limit(1 + random.nextInt(16)).toArray();
    String typed = random.nextInt(4) == 0 ? any(random, SLIPS) : new String(start, 0, start.length);
    return any(random, List.of("suggest", "suggest", "suggest", "opensearch", "trending"))
            .transform(route -> "/v1/" + route)
        + ("?q=" + encoded(typed))
        + any(random, List.of("", "", "&limit=1", "&limit=3", "&limit=50"))
        + any(random, List.of("", "", "", "&match=prefix", "&match=word,typo", "&match=sound"))
        + any(random, List.of("", "&context=nowhere", "&context=" + encoded("koln & CO")));
  }

  private static String any(Random random, List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
