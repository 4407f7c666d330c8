package dev.prefixmill.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.prefixmill.json.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Composed texts and items through the commands: on old counts, through a router and from a mirror.
 */
@Timeout(value = 400, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CompositionServingIT {
  private static final Path ROOT = Path.of(System.getProperty("project.root"));

  private final List<Outcome.Running> running = new ArrayList<>();
  @TempDir Path folder;

  @AfterEach
  void stop() throws Exception {
    for (Outcome.Running command : running) {
      command.stop();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"--head=400", "--head=all"})
  void aRouterAndAMirrorAnswerAsOneServerDoes(String head) throws Exception {
    Path store = folder.resolve("store");
    Outcome compile =
        Outcome.of(
            store,
            "compile",
            "--shards=3",
            head,
            "--column=context=country",
            "--catalog=" + ROOT.resolve("sample-data/catalog.csv"),
            ROOT.resolve("sample-data/searches.csv").toString());
    assertThat(compile.code()).as(compile.err()).isZero();
    assertThat(Outcome.of(store, "block", "oak shed").code()).isZero();
    HttpServer host = host(store);
    try {
      String mirror =
          start(
              "serve",
              "--store=http://127.0.0.1:" + host.getAddress().getPort(),
              "--cache-dir=" + folder.resolve("cache"));
      String whole = start("serve", "--store=" + store);
      String router =
          start(
              "route",
              "--to=" + start("serve", "--store=" + store, "--shards=0"),
              "--to=" + start("serve", "--store=" + store, "--shards=1-"));
      while (!JsonObject.parse(get(mirror + "/v1/status")).flag("ready")) {
        Thread.sleep(50);
      }
      StringBuilder replies = new StringBuilder();
      for (String text :
          List.of(
              "Green watering can rose",
              "oak shed base",
              "gardn hose reel",
              "hose gardn",
              "the hoses for gardens",
              "can wateringg",
              "birdfeeders",
              "bird feder for squirels",
              "sikatoors",
              "gartenmöbel",
              "hose thirty",
              "fertalyzer",
              "windw bird feeeder kitt",
              "brindle compact bench")) {
        for (int end = 0; end <= text.length(); end++) {
          for (String more :
              List.of(
                  "&items=3", "&limit=2&categories=2", "&limit=50&context=uk", "&match=phrase")) {
            String target =
                "/v1/suggest?q=" + URLEncoder.encode(text.substring(0, end), UTF_8) + more;
            String expected = get(whole + target);
            assertThat(get(router + target)).as(target).isEqualTo(expected);
            assertThat(get(mirror + target)).as(target).isEqualTo(expected);
            replies.append(expected);
          }
        }
      }
      assertThat(replies)
          .contains(
              "\"composed\":true", "\"image\":\"sample.svg#watering\"", "[{\"name\":\"Watering\"}]")
          .doesNotContain("\"text\":\"oak shed");
      assertThat(Outcome.of(store, "query", "--json", "--items=2", "green watering c").lines())
          .containsExactly(get(whole + "/v1/suggest?items=2&q=green+watering+c"));
      assertThat(get(whole + "/v1/suggest?q=a")).doesNotContain("items");
    } finally {
      host.stop(0);
    }
  }

  @Test
  void aStoreOfReleaseOneStaysAsTypedUntilItsOwnerAsks() throws IOException {
    Path store = folder.resolve("store");
    FileUtils.copyDirectory(
        ROOT.resolve("cli/src/test/golden/1.0.0/store").toFile(), store.toFile());
    String log =
        Files.writeString(
                folder.resolve("night.csv"),
                "time,user,query,country\n2026-06-21T09:00:00Z,ann,tea,UK\n")
            .toString();
    List<Boolean> asTyped = new ArrayList<>();
    for (String option :
        List.of("--keep=5", "--misspellings=keep", "--misspellings=fix", "--keep=5")) {
      Outcome night =
          Outcome.of(store, "compile", "--incremental", "--column=context=country", option, log);
      assertThat(night.code()).as(night.err()).isZero();
      asTyped.add(night.err().contains("stay as they were typed"));
      assertThat(String.join("\n", night.lines()).contains("with a misspelling"))
          .isNotEqualTo(asTyped.get(asTyped.size() - 1));
    }
    assertThat(asTyped).containsExactly(true, true, false, false);
  }

  @Test
  void theCountsOfReleaseOneGivePhrases() throws IOException {
    Path store = folder.resolve("store");
    FileUtils.copyDirectory(
        ROOT.resolve("cli/src/test/golden/1.0.0/store").toFile(), store.toFile());
    assertThat(Outcome.of(store, "query", "purple watering c").lines()).isEmpty();
    // Two users had searched for medlars, and the old counts cannot tell that g0 is one of them.
    Path log =
        Files.writeString(
            folder.resolve("night.csv"),
            "time,user,query,country\n2026-06-21T09:00:00Z,g0,ripe medlar,UK\n");

    assertThat(
            Outcome.of(
                    store, "compile", "--incremental", "--column=context=country", log.toString())
                .code())
        .isZero();

    assertThat(Outcome.of(store, "query", "purple watering c").lines())
        .startsWith("purple watering can\t(composed)");
    assertThat(Outcome.of(store, "query", "purple medl").lines()).isEmpty();
  }

  @Test
  void badOptionsAreRefused() {
    Path store = folder.resolve("store");
    Outcome.of(store, "compile").assertRefused(2, "LOG");
    Outcome.of(store, "compile", "--head=many", "a.csv").assertRefused(2, "--head");
    Outcome.of(store, "compile", "--require-item", "a.csv").assertRefused(2, "--catalog");
    Outcome.of(store, "compile", "--catalog=" + folder.resolve("none.csv"))
        .assertRefused(1, "none.csv");
    Outcome.of(store, "compile", "--catalog-column=title=Name", "a.csv")
        .assertRefused(2, "--catalog");
    Outcome.of(store, "compile", "--catalog=a.csv", "--catalog-column=query=Name")
        .assertRefused(2, "use title, id");
    Outcome.of(store, "query", "--categories=4", "a").assertRefused(2, "0 to 3");
    Outcome.of(store, "query", "--items=11", "a").assertRefused(2, "0 to 10");
  }

  private String start(String... arguments) throws Exception {
    Outcome.Running command =
        Outcome.Running.start(
            Stream.concat(Stream.of(arguments), Stream.of("--port=0")).toArray(String[]::new));
    running.add(command);
    return command.url();
  }

  private static HttpServer host(Path store) throws IOException {
    HttpServer host =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    host.createContext(
        "/",
        exchange -> {
          try (exchange) {
            Path file = store.resolve(exchange.getRequestURI().getPath().substring(1));
            boolean found = Files.isRegularFile(file);
            exchange.sendResponseHeaders(found ? 200 : 404, found ? Files.size(file) : -1);
            if (found) {
              Files.copy(file, exchange.getResponseBody());
            }
          }
        });
    host.start();
    return host;
  }

  private static String get(String url) throws IOException {
    try (InputStream in = URI.create(url).toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
