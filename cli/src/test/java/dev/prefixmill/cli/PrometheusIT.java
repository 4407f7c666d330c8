package dev.prefixmill.cli;

import static dev.prefixmill.cli.Polling.await;
import static dev.prefixmill.cli.Polling.get;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.prefixmill.cli.command.ExitCodes;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.VersionBuilder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * The dashboard and the alert rules in a real Prometheus, which scrapes real servers and a real
 * job's metrics.
 */
@Timeout(300)
class PrometheusIT {
  private static final Path DEPLOY = StandaloneCluster.ROOT.resolve("deploy");

  private final List<Outcome.Running> servers = new ArrayList<>();
  private HttpServer files;
  private Process prometheus;
  private String api;

  @TempDir Path folder;

  @AfterEach
  void stop() throws InterruptedException {
    if (prometheus != null) {
      prometheus.destroyForcibly().waitFor();
    }
    for (Outcome.Running server : servers) {
      server.stop();
    }
    if (files != null) {
      files.stop(0);
    }
  }

  @Test
  void everyPanelHasDataAndEveryAlertWatchesARealMetric() throws Exception {
    Path program = Installed.program("prometheus/bin/prometheus");
    Path store = folder.resolve("store");
    Outcome.of(
            store,
            "compile",
            Files.writeString(folder.resolve("log.csv"), "query,count\ngarden hose,9\n").toString())
        .lines();
    Outcome.of(store, "block", "casino").lines();
    new VersionBuilder()
        .add("fan", 2)
        .expiresAt(Instant.now().plusSeconds(3600))
        .publish(Store.local(store), Layer.OVERLAY);
    assertThat(Outcome.of(store, "trend", folder.resolve("log.csv").toString()).code())
        .isEqualTo(ExitCodes.FAILED);
    String host = hostFiles();
    String server =
        serve(
            "serve",
            "--store",
            "http://" + host + "/store",
            "--cache-dir",
            folder.resolve("cache").toString());
    String router =
        serve(
            "route",
            "--to",
            "http://" + serve("serve", "--store", store.toString(), "--shards", "0-"));
    start(
        program,
        List.of(
            server,
            router,
            serve("serve", "--store", folder.resolve("empty").toString()),
            freeAddress()),
        host);

    for (JsonObject panel :
        JsonObject.parse(Files.readAllBytes(DEPLOY.resolve("grafana.json"))).objects("panels")) {
      for (JsonObject target : panel.objects("targets")) {
        String query =
            target.string("expr").replace("$job", "prefixmill").replace("$__rate_interval", "1m");
        await(
            query,
            () -> {
              for (String request :
                  List.of(
                      "suggest?q=gar",
                      "suggest?q=zzzz",
                      "picked?q=g&text=garden+hose&position=1")) {
                get("http://" + server + "/v1/" + request);
              }
              String answer = query(query);
              return answer.contains("\"value\"") && !answer.contains("NaN");
            });
      }
    }
    for (String metric :
        Pattern.compile("prefixmill_\\w+")
            .matcher(Files.readString(DEPLOY.resolve("alerts.yml")))
            .results()
            .map(MatchResult::group)
            .toList()) {
      await(metric, () -> query(metric).contains("\"value\""));
    }
    for (String alert : List.of("Down", "NotReady", "JobFailed")) {
      await(alert, () -> query("ALERTS").contains("Prefixmill" + alert));
    }
    assertThat(
            query(
                "ALERTS{instance=\""
                    + server
                    + "\", alertname!=\"PrefixmillSlow\", alertname!=\"PrefixmillErrors\"}"))
        .contains("\"result\":[]");
    assertThat(get(api + "/rules"))
        .contains("\"health\":\"ok\"")
        .doesNotContain("\"health\":\"err\"");
  }

  private void start(Path program, List<String> targets, String host) throws IOException {
    Path settings =
        Files.writeString(
            folder.resolve("prometheus.yml"),
            """
        global: {scrape_interval: 1s, evaluation_interval: 1s}
        rule_files: ["%s"]
        scrape_configs:
          - {job_name: prefixmill, static_configs: [{targets: %s}]}
          - {job_name: compile, metrics_path: /store/metrics/compile.prom, static_configs: [{targets: ["%s"]}]}
          - {job_name: trend, metrics_path: /store/metrics/trend.prom, static_configs: [{targets: ["%3$s"]}]}
        """
                .formatted(
                    DEPLOY.resolve("alerts.yml"),
                    targets.stream().map(target -> '"' + target + '"').toList(),
                    host));
    String address = freeAddress();
    api = "http://" + address + "/api/v1";
    prometheus =
        new ProcessBuilder(
                program.toString(),
                "--config.file=" + settings,
                "--web.listen-address=" + address,
                "--storage.tsdb.path=" + folder.resolve("data"))
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("prometheus.log").toFile())
            .start();
  }

  private String hostFiles() throws IOException {
    files = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    files.createContext(
        "/",
        exchange -> {
          try (exchange) {
            byte[] file =
                Files.readAllBytes(folder.resolve(exchange.getRequestURI().getPath().substring(1)));
            exchange.sendResponseHeaders(200, file.length);
            exchange.getResponseBody().write(file);
          }
        });
    files.start();
    return "127.0.0.1:" + files.getAddress().getPort();
  }

  private String serve(String... line) throws IOException {
    Outcome.Running server =
        Outcome.Running.start(
            Stream.concat(Stream.of(line), Stream.of("--port", "0")).toArray(String[]::new));
    servers.add(server);
    return server.firstLine().replace("Serving on http://", "");
  }

  private static String freeAddress() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return "127.0.0.1:" + free.getLocalPort();
    }
  }

  private String query(String expression) {
    return get(api + "/query?query=" + URLEncoder.encode(expression, UTF_8));
  }
}
