package dev.prefixmill.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RouteCommandTest {
  private final List<Outcome.Running> commands = new ArrayList<>();
  @TempDir Path store;

  @AfterEach
  void stop() throws InterruptedException {
    for (Outcome.Running command : commands) {
      command.stop();
    }
  }

  @Test
  void routesToServersThatHoldSomeShards() throws Exception {
    new VersionBuilder()
        .shards(2)
        .add("apple pie", 3)
        .add("cherry pie", 5)
        .publish(Store.local(store), Layer.BASE);
    String low = start("serve", "--store=" + store, "--port=0", "--shards=0");
    String high = start("serve", "--store=" + store, "--port=0", "--shards=1-");
    String router = start("route", "--to", low, high + "/", "--port=0");
    assertThat(pies(low)).isEqualTo("[\"pie\",[\"apple pie\"]]");
    // On a busy machine a part may miss the first probe.
    while (!pies(router).equals("[\"pie\",[\"cherry pie\",\"apple pie\"]]")) {
      Thread.sleep(100);
    }
  }

  @Test
  void wrongOptionsGetOneSentence() {
    Outcome.of("route").assertRefused(2, "--to");
    for (String url : List.of("part1:8080", "ftp://127.0.0.1", "http://me:pw@127.0.0.1", "")) {
      Outcome.of("route", "--to", url).assertRefused(2, "not a plain web address");
    }
    Outcome.of("route", "--to=http://127.0.0.1", "--to=http://127.0.0.1/")
        .assertRefused(2, "twice");
    for (String range : List.of("3-1", "-3", "0,1", "all", "", "99999999999")) {
      Outcome.of(store, "serve", "--shards=" + range).assertRefused(2, "not a range of shards");
    }
  }

  private String start(String... arguments) throws IOException {
    Outcome.Running command = Outcome.Running.start(arguments);
    commands.add(command);
    return command.firstLine().substring("Serving on ".length());
  }

  private static String pies(String server) {
    try (InputStream body = URI.create(server + "/v1/opensearch?q=pie").toURL().openStream()) {
      return new String(body.readAllBytes(), UTF_8);
    } catch (IOException e) {
      return e.toString();
    }
  }
}
