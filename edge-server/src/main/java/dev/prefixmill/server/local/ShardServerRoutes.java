package dev.prefixmill.server.local;

import dev.prefixmill.error.Failure;
import dev.prefixmill.json.Json;
import dev.prefixmill.server.http.QueryString;
import dev.prefixmill.server.http.Responses;
import dev.prefixmill.server.scattergather.ForwardedLookups;
import dev.prefixmill.server.scattergather.KeyHints;
import dev.prefixmill.server.scattergather.ShardReply;
import dev.prefixmill.shard.search.MatchStage;
import dev.prefixmill.store.ShardRange;
import dev.prefixmill.suggest.Candidate;
import dev.prefixmill.suggest.JsonReplyWriter;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.LookupRequest;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.RoutedLookup;
import dev.prefixmill.suggest.SuggestIndex;
import dev.prefixmill.suggest.live.IndexLease;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.StatusCodes;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The routes on which a server that holds some shards answers a router. */
final class ShardServerRoutes {
  /**
   * The status fields that a router gets. The others may name files, so only the admin port gives
   * them.
   */
  private static final Set<String> SHARED_STATUS = Set.of("base", "overlay", "rules", "contexts");

  private static final Pattern NUMBER = Pattern.compile("[0-9]{1,9}");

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
      send(exchange, lease, System.currentTimeMillis(), Map.of(), List.of(), Json.write(status));
    }
  }

  void sendCandidates(HttpServerExchange exchange) {
    String raw = exchange.getQueryString();
    String forwarded = QueryString.parameter("lookups", raw);
    if (forwarded != null) {
      sendAnswers(exchange, ForwardedLookups.parse(forwarded));
      return;
    }
    QueryString query = QueryString.parse(raw);
    LookupRequest request =
        new LookupRequest(query.typed(), query.limit(), query.kinds(), query.context());
    String stage = QueryString.parameter("stage", raw);
    int count = count(QueryString.parameter("count", raw));
    long now = System.currentTimeMillis();
    Lookup finder = LocalLookup.BUFFERS.get().lookup();
    JsonReplyWriter reply = LocalLookup.BUFFERS.get().reply();
    try (IndexLease lease = lookup.lease()) {
      if (ShardReply.TRENDING_STAGE.equals(stage)) {
        reply.trending(finder.trending(lease.index(), request.context(), count, now));
        send(exchange, lease, now, Map.of(), List.of(), reply.toString());
      } else if (ShardReply.ITEMS_STAGE.equals(stage)) {
        LookupRequest forItems =
            new LookupRequest(
                request.typed(), request.limit(), request.kinds(), request.context(), count);
        send(
            exchange,
            lease,
            now,
            Map.of(),
            List.of(),
            reply.items(finder.items(lease.index(), forItems, now)));
      } else {
        send(
            exchange,
            lease,
            now,
            find(lease.index(), request, stage(stage), count, now),
            List.of(),
            "");
      }
    }
  }

  /**
   * Runs the requested match stage, and also the later ones while this server's candidates do not
   * fill the list, because an extra stage costs less than another round trip. The last-resort
   * stages are expensive and seldom needed, so they run only when the router asks for one.
   */
  private static Map<MatchStage, List<Candidate>> find(
      SuggestIndex index, LookupRequest request, MatchStage first, int count, long now) {
    Map<MatchStage, List<Candidate>> found = new EnumMap<>(MatchStage.class);
    Set<String> keys = new HashSet<>();
    int enough = first.isFallback() ? 1 : request.limit();
    for (MatchStage stage : MatchStage.values()) {
      if (stage != first && (stage.compareTo(first) < 0 || !stage.isEnabledBy(request.kinds()))) {
        continue;
      }
      if (keys.size() >= enough || stage.isFallback() != first.isFallback()) {
        continue;
      }
      List<Candidate> list =
          LocalLookup.BUFFERS.get().lookup().candidates(index, request, stage, count, now);
      found.put(stage, list);
      list.stream().filter(match -> !match.blocked()).forEach(match -> keys.add(match.key()));
    }
    return found;
  }

  private void send(
      HttpServerExchange exchange,
      IndexLease lease,
      long now,
      Map<MatchStage, List<Candidate>> candidates,
      List<ShardReply.Answer> answers,
      String json) {
    String versions = lease.index().versions(now);
    Responses.uncached(
        exchange,
        StatusCodes.OK,
        "application/octet-stream",
        ShardReply.write(lease.base().manifest(), shards, versions, candidates, answers, json));
  }

  /** One lease covers them all, since the reply names one set of versions. */
  private void sendAnswers(HttpServerExchange exchange, List<ForwardedLookups.Forwarded> lookups) {
    long now = System.currentTimeMillis();
    try (IndexLease lease = lookup.lease()) {
      List<ShardReply.Answer> answers = new ArrayList<>(lookups.size());
      lookups.forEach(each -> answers.add(answer(lease.index(), each, now)));
      send(exchange, lease, now, Map.of(), answers, "");
    }
  }

  /** The whole body of a route, unless it needs the shards of another server. */
  private static ShardReply.Answer answer(
      SuggestIndex index, ForwardedLookups.Forwarded asked, long now) {
    LocalLookup.Buffers buffers = LocalLookup.BUFFERS.get();
    LookupResult result = buffers.lookup().suggest(index, asked.request(), now);
    if (result.lacksShards()) {
      return new ShardReply.Answer(
          ShardReply.Content.HINTS,
          KeyHints.write(buffers.lookup().correctedKey(index), buffers.lookup().keptStart(index)));
    }
    return new ShardReply.Answer(
        result.size() == 0 ? ShardReply.Content.EMPTY_LIST : ShardReply.Content.JSON,
        buffers.respond(asked.route(), asked.request(), result, index, now, /* partial= */ false)
            .body);
  }

  private static MatchStage stage(@Nullable String name) {
    for (MatchStage stage : MatchStage.values()) {
      if (stage.name().equals(name)) {
        return stage;
      }
    }
    throw Failure.usage("stage is missing or unknown; this route is for 'prefixmill route' alone");
  }

  private static int count(@Nullable String text) {
    int count = text != null && NUMBER.matcher(text).matches() ? Integer.parseInt(text) : 0;
    if (count < 1 || count > RoutedLookup.MAX_CANDIDATES) {
      throw Failure.usage("count is out of range; give 1 to " + RoutedLookup.MAX_CANDIDATES);
    }
    return count;
  }
}
