package dev.prefixmill.cli.command;

import dev.prefixmill.error.Failure;
import dev.prefixmill.server.ServeOptions;
import dev.prefixmill.server.Server;
import dev.prefixmill.server.http.ReplyCache;
import dev.prefixmill.server.mirror.StoreMirror;
import dev.prefixmill.store.ShardRange;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code prefixmill serve}. */
@Command(
    description = "Answer over HTTP, and pick up each new version of the store.",
    customSynopsis = "prefixmill serve --store=DIR [OPTION...]",
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer = {
      "  prefixmill serve --store store",
      "  prefixmill serve --store store --admin-port 9090 --max-age 30s,2m"
    })
final class ServeCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = "--store",
      required = true,
      paramLabel = "DIR",
      description = "The folder that holds the suggestions, or its Hadoop URI or https:// address.")
  String store;

  @Mixin HttpOptions http;

  @Option(
      names = "--shards",
      paramLabel = "RANGE",
      description = "Hold only these shards, as a part behind 'route': 0-3, 2, or 4- for the rest.")
  @Nullable String shards;

  @Option(
      names = "--cache-dir",
      paramLabel = "DIR",
      description = "Where a store on the web is downloaded to. Default: ~/.cache/prefixmill.")
  @Nullable Path cacheDir;

  @Option(
      names = "--reply-cache",
      paramLabel = "N",
      description =
          "How many finished replies to keep, within an eighth of the heap; 0 for none. Default: 20000.")
  int replyCache = ReplyCache.DEFAULT_SIZE;

  @Override
  public Integer call() {
    Consumer<String> log = spec.commandLine().getErr()::println;
    try (Server server = start(http.toServeOptions().withReplyCache(replyCache), log)) {
      http.announce(server, spec.commandLine().getOut(), log);
      server.runUntilSignal();
    }
    return ExitCodes.OK;
  }

  private Server start(ServeOptions options, Consumer<String> log) {
    ShardRange held = shards == null ? null : ShardRange.parse(shards);
    if (StoreMirror.isHosted(store)) {
      Path cache = cacheDir == null ? defaultCacheDir() : cacheDir;
      return Server.start(options, StoreMirror.create(store, cache, held, log), log);
    }
    if (cacheDir != null) {
      throw Failure.usage("--cache-dir is for a store on the web; leave it out for a folder");
    }
    StoreOption local = StoreOption.of(new SecretRejectingConverter().convert(store));
    return Server.start(options, local.store().holding(held), log);
  }

  private static Path defaultCacheDir() {
    String cache = System.getenv("XDG_CACHE_HOME");
    if (cache != null && !cache.isEmpty()) {
      return Path.of(cache, "prefixmill");
    }
    String home = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
    return Path.of(home, ".cache", "prefixmill");
  }
}
