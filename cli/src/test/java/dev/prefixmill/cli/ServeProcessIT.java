package dev.prefixmill.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The serve command as a real process, which is stopped by a signal. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ServeProcessIT {
  @TempDir Path store;

  /** The class path has Spark's logging libraries on it, as it has under {@code demo}. */
  @Test
  void servesQuietlyAndFinishesABegunRequestAfterSigterm() throws Exception {
    String version =
        new VersionBuilder()
            .add("garden hose", 3)
            .publish(Store.local(store), Layer.BASE)
            .version();
    Process serve =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+IgnoreUnrecognizedVMOptions",
                "--sun-misc-unsafe-memory-access=allow",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "serve",
                "--store",
                store.toString(),
                "--port=0",
                "--max-age=5s,9s",
                "--stale-while-revalidate=0s",
                "--stale-if-error=1h")
            .start();
    try (BufferedReader out = serve.inputReader(UTF_8);
        BufferedReader err = serve.errorReader(UTF_8)) {
      URI url = URI.create(out.readLine().substring("Serving on ".length()));
      assertThat(err.readLine()).isEqualTo("loaded base " + version);
      try (Socket huge = new Socket(url.getHost(), url.getPort())) {
        huge.getOutputStream().write(("GET /?q=" + "x".repeat(17_000)).getBytes(UTF_8));
        assertThat(reader(huge).readLine()).contains("400");
      }
      try (Socket client = new Socket(url.getHost(), url.getPort())) {
        client.getOutputStream().write("GET /v1/suggest?q=gard HTTP/1.1\r\n".getBytes(UTF_8));
        // Connections are accepted in order, so once a later one is answered, this one is in.
        url.resolve("/healthz").toURL().openStream().close();

        serve.toHandle().destroy();
        assertThat(err.readLine()).isEqualTo("stopping");
        client.getOutputStream().write("Host: a\r\n\r\n".getBytes(UTF_8));
        assertThat(reader(client).lines().toList())
            .contains(
                "HTTP/1.1 200 OK",
                "Connection: close",
                "Cache-Control: public, max-age=9, stale-while-revalidate=0, stale-if-error=3600")
            .anyMatch(line -> line.contains("garden hose"));
      }
      assertThat(serve.waitFor(60, TimeUnit.SECONDS)).isTrue();
      assertThat(err.lines().toList()).isEmpty();
      assertThat(out.lines().toList()).isEmpty();
    } finally {
      serve.destroyForcibly();
    }
  }

  private static BufferedReader reader(Socket socket) throws IOException {
    return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
  }
}
