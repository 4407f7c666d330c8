package dev.prefixmill.server.scattergather;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.prefixmill.error.Failure;
import dev.prefixmill.json.JsonObject;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The shard servers behind a router. Each is probed twice a second for the keys that it holds. The
 * servers know nothing of one another.
 */
public final class ShardCluster implements AutoCloseable {
  /** How long a shard server may take to reply. */
  public static final Duration TIMEOUT = Duration.ofSeconds(1);

  private static final long PROBE_MILLIS = 500;

  /**
   * A snapshot of one shard server, for the status and the metrics.
   *
   * @param versions null while the server is down, as are {@code from} and {@code to}
   * @param status its layers and contexts, as in {@code /v1/status}
   */
  record ServerState(
      String url,
      @Nullable String versions,
      @Nullable String from,
      @Nullable String to,
      JsonObject status) {
    boolean isUp() {
      return versions != null;
    }
  }

  private final List<ShardServer> servers;

  /** Runs the probes of each server, and opens connections. */
  private final ExecutorService executor;

  private ShardCluster(List<ShardServer> servers, ExecutorService executor) {
    this.servers = servers;
    this.executor = executor;
  }

  /** Checks the addresses. No server is contacted until {@link #start}. */
  public static ShardCluster of(List<String> urls, Duration timeout, Consumer<String> log) {
    ExecutorService executor =
        Executors.newCachedThreadPool(
            task -> {
              Thread thread = new Thread(task, "shard-client");
              thread.setDaemon(true);
              return thread;
            });
    Map<String, ShardServer> distinct = new LinkedHashMap<>();
    for (String url : urls) {
      ShardServer server = ShardServer.at(url, timeout, executor, log);
      if (distinct.put(server.url, server) != null) {
        throw Failure.usage("--to names " + server.url + " twice; give each part's address once");
      }
    }
    return new ShardCluster(List.copyOf(distinct.values()), executor);
  }

  /** Probes every server once before it returns, and then in the background until closed. */
  void start() {
    try {
      executor.invokeAll(
          servers.stream().map(server -> Executors.callable(server::probe)).toList());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    servers.forEach(server -> executor.execute(() -> probeUntilClosed(server)));
  }

  List<ServerState> states() {
    List<ServerState> states = new ArrayList<>();
    for (ShardServer server : servers) {
      ShardCoverage coverage = server.coverage();
      states.add(
          coverage == null
              ? new ServerState(server.url, null, null, null, server.status())
              : new ServerState(
                  server.url,
                  coverage.versions(),
                  coverage.keys().from(),
                  coverage.keys().to(),
                  server.status()));
    }
    return states;
  }

  /** A sentence for each server that is down. */
  List<String> faults() {
    List<String> faults = new ArrayList<>();
    for (ShardServer server : servers) {
      String problem = server.problem();
      if (problem != null) {
        faults.add(problem);
      }
    }
    return faults;
  }

  /** A sentence for each range of keys that no live server holds. */
  public List<String> gaps() {
    List<KeyRange> gaps = List.of(KeyRange.ALL);
    for (ShardServer server : servers) {
      ShardCoverage coverage = server.coverage();
      if (coverage != null) {
        gaps = coverage.keys().subtractFrom(gaps);
      }
    }
    return gaps.stream()
        .map(
            gap ->
                "no part holds "
                    + gap
                    + ", so answers that need them are partial; have every shard served, and leave the last --shards open, as in 4-")
        .toList();
  }

  @Override
  public void close() {
    executor.shutdownNow();
    servers.forEach(ShardServer::close);
  }

  /** Returns the servers in random order, so that replicas share the load. */
  List<ShardServer> shuffled() {
    List<ShardServer> shuffled = new ArrayList<>(servers);
    Collections.shuffle(shuffled, ThreadLocalRandom.current());
    return shuffled;
  }

  /**
   * Sends a request to each server before it waits for any, and returns the replies that came in
   * time.
   */
  Map<ShardServer, ShardReply> scatter(List<ShardServer> chosen, String target) {
    List<ShardRequest> requests = new ArrayList<>(chosen.size());
    chosen.forEach(server -> requests.add(server.send(target)));
    Map<ShardServer, ShardReply> replies = new LinkedHashMap<>();
    for (int i = 0; i < chosen.size(); i++) {
      ShardReply reply = chosen.get(i).receive(requests.get(i), target);
      if (reply != null) {
        replies.put(chosen.get(i), reply);
      }
    }
    return replies;
  }

  private static void probeUntilClosed(ShardServer server) {
    try {
      while (true) {
        MILLISECONDS.sleep(PROBE_MILLIS);
        server.probe();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
