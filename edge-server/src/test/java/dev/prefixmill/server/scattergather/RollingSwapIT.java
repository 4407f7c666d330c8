package dev.prefixmill.server.scattergather;

import static dev.prefixmill.server.scattergather.LoopbackCluster.assertPartial;
import static dev.prefixmill.server.scattergather.LoopbackCluster.assertWhole;
import static dev.prefixmill.server.scattergather.LoopbackCluster.awaitVersion;
import static dev.prefixmill.server.scattergather.LoopbackCluster.encoded;
import static dev.prefixmill.server.scattergather.LoopbackCluster.fruit;
import static dev.prefixmill.server.scattergather.LoopbackCluster.suggest;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.server.Eventually;
import dev.prefixmill.server.RawHttpClient.Response;
import dev.prefixmill.server.Server;
import dev.prefixmill.server.http.LookupResponse;
import dev.prefixmill.server.http.Route;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.suggest.JsonReplyWriter;
import dev.prefixmill.suggest.RoutedLookup;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RollingSwapIT {
  private final LoopbackCluster cluster = new LoopbackCluster();
  @TempDir Path folder;

  @AfterEach
  void close() throws InterruptedException {
    cluster.close();
  }

  private static final List<String> PREFIXES = List.of("", "apple", "banana", "cherry", "date");

  /** Where versions are built. Each server has a copy, so that each can swap in its own time. */
  private Store origin;

  private String first;

  @BeforeEach
  void publish() {
    origin = Store.local(folder.resolve("origin"));
    first = fruit().publish(origin, Layer.BASE).version();
  }

  @Test
  void replicasSwapAndStopOneByOneAndEveryAnswerIsWhole() throws Exception {
    List<String> ranges = List.of("0-1", "2-", "0-1", "2-");
    List<Server> parts = new ArrayList<>();
    for (int i = 0; i < ranges.size(); i++) {
      parts.add(cluster.part(deliver(first, i), ranges.get(i)));
    }
    try (FakeLoadBalancer low = new FakeLoadBalancer(parts.get(0).url(), parts.get(2).url());
        FakeLoadBalancer high = new FakeLoadBalancer(parts.get(1).url(), parts.get(3).url());
        Load load =
            new Load(
                cluster.router(LoopbackCluster.GENEROUS_TIMEOUT, low.url(), high.url()),
                LoopbackCluster::assertWhole)) {
      String next = fruit().add("date jam", 500).publish(origin, Layer.BASE).version();
      for (int i = 0; i < parts.size(); i++) {
        load.awaitMore();
        deliver(next, i);
        awaitVersion(parts.get(i), next);
      }
      parts.get(0).close();
      load.awaitMore();
      Response after = suggest(load.router, "q=");
      assertThat(after.texts()).startsWith("date jam");
      assertThat(after.header("Prefixmill-Version")).isEqualTo("base=" + next);
    }
  }

  /** The boundary between the parts moves down, from "cherry cake" to "banana cake". */
  @ParameterizedTest
  @CsvSource({"0,true", "1,false"})
  void whenBoundariesMoveNoRequestFailsAndOnlyKeysThatNoPartHoldsArePartial(
      int firstToSwap, boolean leavesGap) throws Exception {
    Server[] parts = {
      cluster.part(deliver(first, 0), "0-1"), cluster.part(deliver(first, 1), "2-")
    };
    Server router = cluster.router(parts);
    VersionBuilder moved = fruit();
    List.of("1", "2", "3", "4", "5", "6").forEach(text -> moved.add(text, 1));
    String next = moved.publish(origin, Layer.BASE).version();

    try (Load load = new Load(router, response -> {})) {
      load.awaitMore();
      deliver(next, firstToSwap);
      awaitVersion(parts[firstToSwap], next);
      load.awaitMore();
      Response bananas = suggest(router, "q=banana&match=prefix");
      if (leavesGap) {
        assertPartial(bananas);
      } else {
        assertWhole(bananas);
      }
      assertWhole(suggest(router, "q=date&match=prefix"));
      assertThat(suggest(router, "q=").header("Prefixmill-Version"))
          .isEqualTo("base=" + first + ", base=" + next);

      deliver(next, 1 - firstToSwap);
      awaitVersion(parts[1 - firstToSwap], next);
      assertWhole(suggest(router, "q=banana&match=prefix"));
      load.awaitMore();
    }
  }

  /** The parts are never probed again, so only the replies to lookups can tell of the swap. */
  @ParameterizedTest
  @CsvSource({"false,fold", "false,keep", "true,fold"})
  void theFirstRequestAfterASwapFollowsItsBoundariesFoldingAndTwins(boolean accents, String twins) {
    Server[] servers = {
      cluster.part(origin, "0-1"), cluster.part(origin, "2-"), cluster.full(origin)
    };
    List<String> urls = List.of(servers[0].url().toString(), servers[1].url().toString());
    try (ShardCluster parts = ShardCluster.of(urls, LoopbackCluster.GENEROUS_TIMEOUT, line -> {})) {
      parts.shuffled().forEach(ShardServer::probe);
      VersionBuilder next = new VersionBuilder(Folding.of(accents)).shards(4);
      List.of("1", "2", "3", "4", "bé pie", "be pie", "be-pie", "bé-pie")
          .forEach(text -> next.add(text, 1));
      next.nearDuplicates(NearDuplicatePolicy.parse(twins));
      String version = next.publish(origin, Layer.BASE).version();
      Stream.of(servers).forEach(server -> awaitVersion(server, version));

      LookupRequest request = new LookupRequest("bé", 10, MatchKind.parse("prefix"), "");
      List<ShardServer> usable = parts.shuffled();
      ShardServer first = usable.get(0);
      ShardReply reply =
          parts
              .scatter(List.of(first), ForwardedLookups.target(Route.SUGGEST, request, 20))
              .get(first);
      LookupResponse response =
          new ScatterGather(
                  parts,
                  Route.SUGGEST,
                  request,
                  usable,
                  first,
                  reply.coverage,
                  reply.answers.get(0))
              .respond(new RoutedLookup(), new JsonReplyWriter());
      assertThat(response.body)
          .asString(UTF_8)
          .contains("pie")
          .isEqualTo(suggest(servers[2], "match=prefix&q=" + encoded("bé")).body());
    }
  }

  private Store deliver(String version, int server) throws IOException {
    Path copy = folder.resolve("server" + server);
    Path target = Files.createDirectories(copy.resolve("base/" + version));
    try (Stream<Path> files = Files.list(folder.resolve("origin/base/" + version))) {
      for (Path file : files.toList()) {
        Files.copy(file, target.resolve(file.getFileName()));
      }
    }
    Store store = Store.local(copy);
    store.makeLive(Layer.BASE, version);
    return store;
  }

  /** Clients that never retry. An answer that is not marked partial must have all its fruit. */
  private static final class Load implements AutoCloseable {
    final Server router;
    private final AtomicInteger answers = new AtomicInteger();
    private final List<CompletableFuture<Void>> clients = new ArrayList<>();
    private volatile boolean done;

    Load(Server router, Consumer<Response> check) {
      this.router = router;
      for (int i = 0; i < 3; i++) {
        clients.add(CompletableFuture.runAsync(() -> ask(check), task -> new Thread(task).start()));
      }
    }

    void awaitMore() {
      int enough = answers.get() + 30;
      Eventually.holds(
          () ->
              assertThat(answers.get() > enough || clients.stream().anyMatch(Future::isDone))
                  .isTrue());
    }

    private void ask(Consumer<Response> check) {
      for (int i = 0; !done; i++) {
        String prefix = PREFIXES.get(i % PREFIXES.size());
        Response response =
            suggest(router, "limit=50&q=" + prefix + (i % 2 == 0 ? "" : "&match=prefix"));
        check.accept(response);
        if (response.json().containsKey("partial")) {
          assertPartial(response);
        } else {
          assertWhole(response);
          assertThat(response.texts())
              .filteredOn(text -> text.contains(" "))
              .doesNotHaveDuplicates()
              .hasSize(prefix.isEmpty() ? 12 : 3);
        }
        answers.incrementAndGet();
      }
    }

    @Override
    public void close() {
      done = true;
      clients.forEach(CompletableFuture::join);
    }
  }
}
