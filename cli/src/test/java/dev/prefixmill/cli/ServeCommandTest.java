package dev.prefixmill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ServeCommandTest {
  @TempDir Path store;

  @Test
  void aPortInUseGetsOneSentence() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertRefused(1, "already in use", "--port=" + taken.getLocalPort());
    }
  }

  @Test
  void wrongOptionsGetOneSentence() {
    assertRefused(2, "1 to 65535", "--port=-1");
    assertRefused(2, "same as --port", "--port=1", "--admin-port=1");
    assertRefused(2, "one or two durations", "--port=0", "--max-age=1s,2s,3s");
    assertRefused(2, "not a duration", "--port=0", "--max-age=soon");
    assertRefused(2, "--reply-cache", "--port=0", "--reply-cache=-1");
    assertRefused(2, "store on the web", "--port=0", "--cache-dir=" + store);
    assertRefused(2, "not both", "--port=0", "--site=de=a");
    for (String site : List.of("de", "v1=a", "d/e=a", "fr=b")) {
      Outcome.of("serve", "--port=0", "--site=fr=a", "--site", site).assertRefused(2, "--site");
    }
    assertRefused(2, "{searchTerms}", "--port=0", "--search-url=https://shop.test/");
  }

  private void assertRefused(int code, String message, String... options) {
    List<String> arguments = new ArrayList<>(List.of("serve", "--store", store.toString()));
    arguments.addAll(List.of(options));
    StringWriter text = new StringWriter();
    PrintWriter both = new PrintWriter(text);
    assertThat(Main.run(both, both, arguments.toArray(String[]::new))).isEqualTo(code);
    assertThat(text.toString()).contains(message).hasLineCount(1);
  }

  @Test
  void theIdleTimeoutIsChecked() {
    Outcome.of("serve", "--store=none", "--idle-timeout=0s").assertRefused(2, "--idle-timeout");
  }
}
