package dev.prefixmill.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.publish.BasePublisher;
import dev.prefixmill.store.Attachment;
import dev.prefixmill.store.DraftVersion;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Pin;
import dev.prefixmill.store.RulesEditor;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The longest lists, in a server that is started as the files in deploy/ start it. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LongListsIT {
  private static final int FILE_BYTES = 16 << 20;

  private final Random random = new Random(3);
  @TempDir Path folder;
  private Store store;
  private Process server;
  private BufferedReader log;
  private String url;

  @BeforeEach
  void pinWhatOnlyTheBlocklistCanHide() {
    store = Store.local(folder);
    RulesEditor.open(store).pin(List.of(Pin.of("tea casino"), Pin.of("tea poker")));
  }

  @AfterEach
  void stop() throws InterruptedException {
    if (server != null) {
      server.destroyForcibly().waitFor();
    }
  }

  /** Hangul takes three times the room once it is folded. */
  @ParameterizedTest
  @CsvSource({"'', a, z, 5", "*, a, z, 12", "'', 가, 힣, 30"})
  void aSmallServerSwapsOneFullListForAnother(String star, char first, char last, int letters)
      throws Exception {
    base(Attachment.BLOCKLIST, list("casino", star, first, last, letters))
        .publish(store, Layer.BASE);
    serve("-Xmx256m");
    assertThat(suggest()).contains("tea poker").doesNotContain("tea casino");

    byte[] next = list("poker", star, first, last, letters);
    assertThat(publish(base(Attachment.BLOCKLIST, next), false).heldBack()).isNull();
    assertThat(nextLine("base")).contains("loaded base " + store.current(Layer.BASE));
    assertThat(suggest()).contains("tea casino").doesNotContain("tea poker");
  }

  @Test
  void aServerWithoutRoomSaysSoAndKeepsItsBase() throws Exception {
    base(Attachment.BLOCKLIST, "casino".getBytes(UTF_8)).publish(store, Layer.BASE);
    serve("-Xmx64m");
    base(Attachment.BLOCKLIST, list("poker", "", '가', '힣', 30)).publish(store, Layer.BASE);
    assertThat(nextLine("refused")).contains("out of memory while loading the base", "-Xmx");
    assertThat(suggest()).contains("tea poker").doesNotContain("tea casino");
  }

  @Test
  void listsThatASmallServerCannotSwapAreHeldBackUntilTheyAreForcedOnce() {
    VersionBuilder base = base(Attachment.ALLOWLIST, list("tea", "", '가', '힣', 30));
    assertThat(publish(base, false).heldBack()).contains("allowlist", "256 MB", "--force");
    assertThat(publish(base, true).heldBack()).isNull();
    BasePublisher.Result nextNight = publish(base, false);
    assertThat(nextNight.heldBack()).isNull();
    assertThat(nextNight.summary()).anyMatch(line -> line.contains("more memory"));
  }

  private byte[] list(String entry, String star, char first, char last, int letters) {
    ByteArrayOutputStream list = new ByteArrayOutputStream();
    for (String line = entry; list.size() < FILE_BYTES; ) {
      list.writeBytes((line + "\n").getBytes(UTF_8));
      line = star + new String(random.ints(letters, first, last + 1).toArray(), 0, letters) + star;
      line = line.replace('a', '2').replace('o', '6'); // So that no other entry blocks a pin.
    }
    return list.toByteArray();
  }

  private static VersionBuilder base(String file, byte[] list) {
    return new VersionBuilder().add("tea", 9).attach(file, list);
  }

  private BasePublisher.Result publish(VersionBuilder base, boolean force) {
    try (DraftVersion draft = store.begin(Layer.BASE)) {
      return BasePublisher.publish(store, base.seal(draft), draft::publish, force, warning -> {});
    }
  }

  private void serve(String heap) throws IOException {
    ProcessBuilder jvm = Outcome.jvm(Main.class, "serve", "--store", folder, "--port", 0);
    jvm.command().addAll(1, List.of(heap, "-XX:+ExitOnOutOfMemoryError"));
    server = jvm.redirectErrorStream(true).start();
    log = server.inputReader(UTF_8);
    url = nextLine("http://").replaceAll(".*(http://127[.0-9]+:\\d+).*", "$1");
  }

  private String nextLine(String word) {
    return log.lines().filter(line -> line.contains(word)).findFirst().orElseThrow();
  }

  private String suggest() throws IOException {
    try (InputStream in = URI.create(url + "/v1/suggest?q=tea").toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
