package dev.prefixmill.cli.command;

import dev.prefixmill.server.Server;
import dev.prefixmill.server.scattergather.ShardCluster;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code prefixmill route}. */
@Command(
    description = "Serve one index from servers that each hold some shards.",
    customSynopsis = "prefixmill route --to=URL... [OPTION...]",
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer = {
      "  prefixmill serve --store store --shards 0-3 --port 8081",
      "  prefixmill serve --store store --shards 4- --port 8082",
      "  prefixmill route --to http://127.0.0.1:8081 --to http://127.0.0.1:8082"
    })
final class RouteCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = "--to",
      required = true,
      arity = "1..*",
      paramLabel = "URL",
      description =
          "A server started with --shards, or a load balancer over its replicas. Give one for each part.")
  List<String> urls;

  @Mixin HttpOptions http;

  @Override
  public Integer call() {
    Consumer<String> log = spec.commandLine().getErr()::println;
    try (ShardCluster cluster = ShardCluster.of(urls, ShardCluster.TIMEOUT, log);
        Server server = Server.start(http.toServeOptions(), cluster, log)) {
      http.announce(server, spec.commandLine().getOut(), log);
      if (server.whyNotReady() == null) {
        cluster.gaps().forEach(log);
      }
      server.runUntilSignal();
    }
    return ExitCodes.OK;
  }
}
