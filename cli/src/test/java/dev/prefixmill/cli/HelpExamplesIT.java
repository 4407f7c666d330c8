package dev.prefixmill.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.cli.command.Commands;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionName;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class HelpExamplesIT {
  private final Map<String, String> ports = new HashMap<>();
  @TempDir Path folder;

  /** Runs the commands in the order of the help, on one store. JobProcessesIT runs the demo. */
  @Test
  @Timeout(value = 400, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void everyExampleWorks() throws Exception {
    String log =
        "query,count,time\ngarden hose,9,2026-02-28T10:00:00Z\ngarden hose,4,2026-03-01T10:00:00Z\n";
    Files.writeString(folder.resolve("searches.csv"), log);
    Files.writeString(folder.resolve("banned.txt"), "casino\n");
    Path zipped = Files.createDirectory(folder.resolve("logs")).resolve("a.csv.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(zipped))) {
      out.write(log.getBytes(UTF_8));
    }
    Outcome.examples().forEach(this::runExample);
    for (String command : Commands.NAMES) {
      if (!command.equals("demo")) {
        runExamples(Outcome.examples(command));
      }
    }
  }

  /** Those that do not end by themselves run side by side, and are stopped after the last. */
  private void runExamples(List<List<String>> examples) throws Exception {
    List<Outcome.Running> running = new ArrayList<>();
    try {
      for (List<String> words : examples) {
        if (List.of("serve", "route").contains(words.get(0))) {
          List<String> anyPort = words.contains("--port") ? List.of() : List.of("--port=0");
          running.add(
              Outcome.Running.start(
                  localized(Stream.concat(words.stream(), anyPort.stream()).toList())));
        } else if (words.contains("--every")) {
          running.add(Outcome.Running.start(localized(words)));
        } else {
          runExample(words);
        }
      }
      if (!running.isEmpty()) {
        assertWorking(running.get(running.size() - 1).firstLine());
      }
    } finally {
      for (Outcome.Running command : running) {
        command.stop();
      }
    }
  }

  private static void assertWorking(String firstLine) throws Exception {
    if (!firstLine.startsWith("Serving on ")) {
      assertThat(firstLine).contains("window");
      return;
    }
    URL suggest =
        URI.create(firstLine.substring("Serving on ".length()) + "/v1/suggest?q=gar").toURL();
    // On a busy machine a part may miss the router's first probe.
    while (((HttpURLConnection) suggest.openConnection()).getResponseCode() != 200) {
      Thread.sleep(100);
    }
    try (InputStream reply = suggest.openStream()) {
      assertThat(reply.readAllBytes()).asString(UTF_8).contains("garden hose");
    }
  }

  private void runExample(List<String> words) {
    int redirection = words.contains("<") || words.contains(">") ? words.size() - 2 : words.size();
    InputStream keyboard = System.in;
    System.setIn(new ByteArrayInputStream("gar\n".getBytes(UTF_8)));
    try {
      List<String> lines = Outcome.of(localized(words.subList(0, redirection))).lines();
      assertThat(lines).as("%s", words).isNotEmpty();
      if (words.contains(">")) {
        Files.write(folder.resolve(words.get(redirection + 1)), lines);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      System.setIn(keyboard);
    }
  }

  /** With this test's paths, ports and version in place of the example's. */
  private String[] localized(List<String> words) {
    return words.stream().map(this::localized).toArray(String[]::new);
  }

  private String localized(String word) {
    if (word.matches("store|trial|logs/.*|\\w+\\.(csv|txt|html|toml)")) {
      return folder + "/" + word;
    }
    if (VersionName.isValid(word)) {
      return Store.local(folder.resolve("store")).versions(Layer.BASE).get(1);
    }
    return Pattern.compile("\\b(808\\d|9090)$")
        .matcher(word)
        .replaceAll(port -> ports.computeIfAbsent(port.group(), unused -> freePort()));
  }

  private static String freePort() {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return Integer.toString(socket.getLocalPort());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
