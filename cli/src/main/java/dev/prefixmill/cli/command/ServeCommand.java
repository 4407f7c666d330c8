package dev.prefixmill.cli.command;

import dev.prefixmill.error.Failure;
import dev.prefixmill.server.Server;
import dev.prefixmill.server.SiteStore;
import dev.prefixmill.server.http.ReplyCache;
import dev.prefixmill.server.mirror.StoreMirror;
import dev.prefixmill.store.ShardRange;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** {@code prefixmill serve}. */
@Command(
    description = "Answer over HTTP, and pick up each new version of the store.",
    customSynopsis = "prefixmill serve (--store=DIR | --site=NAME=STORE...) [OPTION...]",
    sortOptions = false,
    footerHeading = "%nExample:%n",
    footer = {
      "  prefixmill serve --store store",
      "  prefixmill serve --store store --admin-port 9090 --max-age 30s,2m"
    })
final class ServeCommand implements Callable<Integer> {
  private static final int MAX_SITES = 500;

  @Spec CommandSpec spec;

  @Option(
      names = "--store",
      paramLabel = "DIR",
      description = "The folder that holds the suggestions, or its Hadoop URI or https:// address.")
  @Nullable String store;

  @Option(
      names = "--site",
      paramLabel = "NAME=STORE",
      description = "Serve a store under /NAME, in place of --store. Repeatable.")
  List<String> sites = new ArrayList<>();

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
    try (Server server =
        Server.start(http.toServeOptions().withReplyCache(replyCache), stores(log), log)) {
      http.announce(server, spec.commandLine().getOut(), log);
      server.runUntilSignal();
    }
    return ExitCodes.OK;
  }

  private List<SiteStore> stores(Consumer<String> log) {
    Map<String, String> addresses = addresses();
    if (cacheDir != null
        && isTyped("--cache-dir")
        && addresses.values().stream().noneMatch(StoreMirror::isHosted)) {
      throw Failure.usage("--cache-dir is for a store on the web; leave it out for a folder");
    }
    return addresses.entrySet().stream()
        .map(each -> open(each.getKey(), each.getValue(), log))
        .toList();
  }

  /**
   * By the name of each site. A config file may have a store for the other commands, beside its
   * sites.
   */
  private Map<String, String> addresses() {
    if (isTyped("--store") && isTyped("--site")) {
      throw Failure.usage("give --store for one store or --site for several, but not both");
    }
    if (sites.isEmpty() || isTyped("--store")) {
      if (store == null) {
        throw new ParameterException(spec.commandLine(), "Missing required option: '--store=DIR'");
      }
      return Map.of("", store);
    }
    if (shards != null || sites.size() > MAX_SITES) {
      throw Failure.usage("--site serves up to 500 whole stores; give fewer, and no --shards");
    }
    Map<String, String> addresses = new LinkedHashMap<>();
    for (String site : sites) {
      String[] parts = site.split("=", 2);
      if (parts.length < 2 || addresses.put(SiteStore.checkedName(parts[0]), parts[1]) != null) {
        throw Failure.usage("--site takes NAME=STORE, such as de=stores/de, with each name once");
      }
    }
    return addresses;
  }

  private SiteStore open(String name, String address, Consumer<String> log) {
    ShardRange held = shards == null ? null : ShardRange.parse(shards);
    if (StoreMirror.isHosted(address)) {
      Path cache = cacheDir == null ? defaultCacheDir() : cacheDir;
      StoreMirror mirror = StoreMirror.create(address, cache, held, SiteStore.logOf(name, log));
      return new SiteStore(name, mirror.store(), mirror);
    }
    return new SiteStore(
        name,
        StoreOption.of(new SecretRejectingConverter().convert(address)).store().holding(held),
        null);
  }

  private boolean isTyped(String option) {
    return spec.commandLine().getParseResult().hasMatchedOption(option);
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
