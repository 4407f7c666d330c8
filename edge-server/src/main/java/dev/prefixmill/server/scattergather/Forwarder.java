package dev.prefixmill.server.scattergather;

import dev.prefixmill.server.http.LookupResponse;
import dev.prefixmill.server.http.LookupWorkers;
import dev.prefixmill.server.http.QueuedLookup;
import dev.prefixmill.server.http.Route;
import dev.prefixmill.store.Head;
import dev.prefixmill.suggest.JsonReplyWriter;
import dev.prefixmill.suggest.LookupRequest;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.RoutedLookup;
import dev.prefixmill.text.Folding;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Sends each lookup to a shard server that may have its whole answer, as the one that holds the
 * typed prefix usually has. The lookups that arrive together and go to the same server share one
 * request, which spreads the cost of HTTP. The rest go to a {@link ScatterGather}.
 */
final class Forwarder {

  private record RouterBuffers(RoutedLookup lookup, JsonReplyWriter reply) {}

  private static final ThreadLocal<RouterBuffers> BUFFERS =
      ThreadLocal.withInitial(() -> new RouterBuffers(new RoutedLookup(), new JsonReplyWriter()));

  private final LookupWorkers workers;

  private final ShardCluster cluster;

  Forwarder(ShardCluster cluster, LookupWorkers workers) {
    this.cluster = cluster;
    this.workers = workers;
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
        lookup, () -> gather(lookup, new ScatterGather(cluster, lookup.request, usable, hints)));
  }

  private static LookupResponse gather(QueuedLookup lookup, ScatterGather scatterGather) {
    Route route = lookup.route;
    LookupRequest request = lookup.request;
    if (route == Route.TRENDING) {
      byte[] body = scatterGather.trending();
      return new LookupResponse(
          body, scatterGather.versions(), /* empty= */ false, /* partial= */ false);
    }
    RouterBuffers buffers = BUFFERS.get();
    LookupResult answer = scatterGather.suggest(buffers.lookup);
    String items = request.items() == 0 ? null : scatterGather.items();
    return LookupResponse.of(
        route,
        request,
        answer,
        items,
        buffers.reply,
        scatterGather.versions(),
        scatterGather.isPartial());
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
        prefix = KeyRange.ofTyped(request.typed(), folding);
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
