package dev.prefixmill.server.scattergather;

import dev.prefixmill.error.Failure;
import dev.prefixmill.server.http.LookupResponse;
import dev.prefixmill.server.http.LookupWorkers;
import dev.prefixmill.server.http.QueuedLookup;
import dev.prefixmill.suggest.JsonReplyWriter;
import dev.prefixmill.suggest.RoutedLookup;
import dev.prefixmill.suggest.query.LookupRequest;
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
      ShardServer server = choose(lookup.request, usable);
      if (server == null) {
        workers.answer(lookup, Forwarder::refuse);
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
            deliver(server, reply, lookups, usable);
          }
        });
  }

  private void deliver(
      ShardServer server, ShardReply reply, List<QueuedLookup> lookups, List<ShardServer> usable) {
    List<QueuedLookup> answered = new ArrayList<>(lookups.size());
    for (int i = 0; i < lookups.size(); i++) {
      ShardReply.Answer answer = reply.answers.get(i);
      QueuedLookup lookup = lookups.get(i);
      if (answer.proposals == null) {
        lookup.resolve(() -> answer.asWhole(reply.coverage));
        answered.add(lookup);
      } else {
        workers.answer(
            lookup,
            () ->
                new ScatterGather(
                        cluster,
                        lookup.route,
                        lookup.request,
                        usable,
                        server,
                        reply.coverage,
                        answer)
                    .respond(BUFFERS.get().lookup, BUFFERS.get().reply));
      }
    }
    QueuedLookup.sendAll(answered);
  }

  private static LookupResponse refuse() {
    throw new Failure("no part is answering; try again shortly, or see /v1/status for why");
  }

  /** A server with all the keys that start with the text, else with some, else any that is up. */
  private static @Nullable ShardServer choose(LookupRequest request, List<ShardServer> usable) {
    Folding folding = null;
    KeyRange prefix = KeyRange.NONE;
    ShardServer best = null;
    for (ShardServer server : usable) {
      ShardCoverage coverage = server.coverage();
      if (coverage == null) {
        continue;
      }
      if (coverage.folding() != folding) {
        folding = coverage.folding();
        prefix = KeyRange.ofTyped(request.typed(), folding);
      }
      if (coverage.keys().subtractFrom(List.of(prefix)).isEmpty()) {
        return server;
      }
      best = best == null || coverage.keys().overlaps(prefix) ? server : best;
    }
    return best;
  }
}
