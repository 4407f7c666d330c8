package dev.prefixmill.server.local;

import dev.prefixmill.json.Json;
import dev.prefixmill.server.http.QueryString;
import dev.prefixmill.server.http.Responses;
import dev.prefixmill.server.scattergather.ForwardedLookups;
import dev.prefixmill.server.scattergather.ShardReply;
import dev.prefixmill.store.ShardRange;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.live.IndexLease;
import dev.prefixmill.suggest.query.LookupRequest;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.StatusCodes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The routes on which a server that holds some shards answers a router. */
final class ShardServerRoutes {
  /**
   * The status fields that a router gets. The others may name files, so only the admin port gives
   * them.
   */
  private static final Set<String> SHARED_STATUS = Set.of("base", "overlay", "rules", "contexts");

  private final LocalLookup lookup;
  private final StoreHealth health;
  private final ShardRange shards;

  ShardServerRoutes(LocalLookup lookup, StoreHealth health, ShardRange shards) {
    this.lookup = lookup;
    this.health = health;
    this.shards = shards;
  }

  void sendStatus(HttpServerExchange exchange) {
    try (IndexLease lease = lookup.lease()) {
      Map<String, Object> status = health.describe();
      status.keySet().retainAll(SHARED_STATUS);
      send(exchange, lease, System.currentTimeMillis(), List.of(), Json.write(status));
    }
  }

  /** One lease covers all the lookups, since the reply names one set of versions. */
  void sendCandidates(HttpServerExchange exchange) {
    List<ForwardedLookups.Forwarded> lookups =
        ForwardedLookups.parse(QueryString.parameter("lookups", exchange.getQueryString()));
    long now = System.currentTimeMillis();
    try (IndexLease lease = lookup.lease()) {
      List<ShardReply.Answer> answers = new ArrayList<>(lookups.size());
      lookups.forEach(each -> answers.add(answer(lease.index(), each, now)));
      send(exchange, lease, now, answers, "");
    }
  }

  private void send(
      HttpServerExchange exchange,
      IndexLease lease,
      long now,
      List<ShardReply.Answer> answers,
      String json) {
    String versions = lease.index().versions(now);
    Responses.uncached(
        exchange,
        StatusCodes.OK,
        "application/octet-stream",
        ShardReply.write(
            lease.base().manifest(),
            shards,
            versions,
            lease.index().rules.pins().nextChange(now),
            answers,
            json));
  }

  /** The whole body of a route, unless it needs the shards of another server. */
  private static ShardReply.Answer answer(
      SuggestIndex index, ForwardedLookups.Forwarded asked, long now) {
    LocalLookup.Buffers buffers = LocalLookup.BUFFERS.get();
    LookupRequest request = asked.request();
    LookupResult result = buffers.list(asked.route(), request, index, now);
    if (result.lacksShards()) {
      return ShardReply.Answer.partial(
          buffers.lookup().propose(index, request, asked.depth(), now),
          Objects.requireNonNullElse(buffers.items(request, index, now), ""));
    }
    return ShardReply.Answer.whole(
        buffers.respond(asked.route(), request, result, index, now, /* partial= */ false).body,
        result.size() == 0);
  }
}
