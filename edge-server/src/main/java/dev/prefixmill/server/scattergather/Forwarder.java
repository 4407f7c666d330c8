package dev.prefixmill.server.scattergather;

import dev.prefixmill.server.http.LookupResponse;
import dev.prefixmill.server.http.LookupWorkers;
import dev.prefixmill.server.http.QueuedLookup;
import dev.prefixmill.server.http.Route;
import dev.prefixmill.store.Head;
import dev.prefixmill.suggest.LookupRequest;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.Utf8;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Sends each lookup to a shard server that may have its whole answer, as the one that holds the
 * typed prefix usually has. The lookups that arrive together and go to the same server share one
 * request, which spreads the cost of HTTP.
 */
final class Forwarder {
  private static final ThreadLocal<byte[]> KEY =
      ThreadLocal.withInitial(() -> new byte[Folding.BUFFER_BYTES]);

  private final LookupWorkers workers;
  private final BiFunction<QueuedLookup, ScatterGather, LookupResponse> gather;
  private final ShardCluster cluster;

  /** The function answers a lookup that no one server can. */
  Forwarder(
      ShardCluster cluster,
      LookupWorkers workers,
      BiFunction<QueuedLookup, ScatterGather, LookupResponse> gather) {
    this.cluster = cluster;
    this.workers = workers;
    this.gather = gather;
  }

  /** The keys that start with the typed text. */
  static KeyRange prefixKeys(LookupRequest request, Folding folding) {
    byte[] key = KEY.get();
    return KeyRange.startingWith(
        Utf8.string(key, 0, Math.max(0, folding.fold(request.typed(), key, null))));
  }

  /** Returns without waiting. */
  void answer(List<QueuedLookup> lookups) {
    answer(lookups, cluster.shuffled());
  }

  /** No server is tried again for a lookup that it has failed. */
  private void answer(List<QueuedLookup> lookups, List<ShardServer> usable) {
    Map<ShardServer, ForwardedLookups> groups = new LinkedHashMap<>();
    for (QueuedLookup lookup : lookups) {
      ShardServer server = lookup.route == Route.TRENDING ? null : choose(lookup.request, usable);
      if (server == null) {
        scatter(lookup, usable, KeyHints.NONE);
        continue;
      }
      while (!groups.computeIfAbsent(server, unused -> new ForwardedLookups()).add(lookup)) {
        forward(server, Objects.requireNonNull(groups.remove(server)), usable);
      }
    }
    groups.forEach((server, group) -> forward(server, group, usable));
  }

  private void forward(ShardServer server, ForwardedLookups group, List<ShardServer> usable) {
    List<QueuedLookup> lookups = group.lookups();
    workers.run(
        lookups,
        () -> {
          String target = group.target();
          // It may have gone down while this waited in the queue.
          ShardReply reply =
              server.coverage() == null ? null : server.receive(server.send(target), target);
          if (reply == null || reply.answers.size() != lookups.size()) {
            answer(lookups, usable.stream().filter(other -> other != server).toList());
          } else {
            deliver(reply, lookups, usable);
          }
        });
  }

  private void deliver(ShardReply reply, List<QueuedLookup> lookups, List<ShardServer> usable) {
    List<QueuedLookup> answered = new ArrayList<>(lookups.size());
    for (int i = 0; i < lookups.size(); i++) {
      ShardReply.Answer answer = reply.answers.get(i);
      if (answer.content == ShardReply.Content.HINTS) {
        scatter(lookups.get(i), usable, KeyHints.read(answer.text));
      } else {
        lookups
            .get(i)
            .resolve(
                () ->
                    new LookupResponse(
                        answer.text,
                        reply.coverage.versions(),
                        answer.content == ShardReply.Content.EMPTY_LIST,
                        /* partial= */ false));
        answered.add(lookups.get(i));
      }
    }
    QueuedLookup.sendAll(answered);
  }

  private void scatter(QueuedLookup lookup, List<ShardServer> usable, KeyHints hints) {
    workers.answer(
        lookup,
        () -> gather.apply(lookup, new ScatterGather(cluster, lookup.request, usable, hints)));
  }

  private static @Nullable ShardServer choose(LookupRequest request, List<ShardServer> usable) {
    Folding folding = null;
    KeyRange prefix = KeyRange.NONE;
    for (ShardServer server : usable) {
      ShardCoverage coverage = server.coverage();
      if (coverage == null) {
        continue;
      }
      if (coverage.folding() != folding) {
        folding = coverage.folding();
        prefix = prefixKeys(request, folding);
      }
      boolean searchesAllShards =
          !coverage.hasHead() && Head.serves(coverage.kinds()) && Head.serves(request.kinds());
      KeyRange needed = searchesAllShards ? KeyRange.ALL : prefix;
      if (coverage.hasTail()
          ? coverage.keys().overlaps(needed)
          : coverage.keys().subtractFrom(List.of(needed)).isEmpty()) {
        return server;
      }
    }
    return null;
  }
}
