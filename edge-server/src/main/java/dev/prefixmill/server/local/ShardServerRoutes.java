package dev.prefixmill.server.local;

import dev.prefixmill.error.Failure;
import dev.prefixmill.json.Json;
import dev.prefixmill.server.http.LookupResponse;
import dev.prefixmill.server.http.QueryString;
import dev.prefixmill.server.http.Responses;
import dev.prefixmill.server.http.Route;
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
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
  private static final ThreadLocal<Lookup> LOOKUPS = ThreadLocal.withInitial(Lookup::new);

  private static final ThreadLocal<JsonReplyWriter> REPLIES =
      ThreadLocal.withInitial(JsonReplyWriter::new);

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
      send(
          exchange,
          lease,
          System.currentTimeMillis(),
          Map.of(),
          ShardReply.Content.JSON,
          Json.write(status));
    }
  }

  void sendCandidates(HttpServerExchange exchange) {
    String raw = exchange.getQueryString();
    QueryString query = QueryString.parse(raw);
    LookupRequest request =
        new LookupRequest(query.typed(), query.limit(), query.kinds(), query.context());
    String stage = QueryString.parameter("stage", raw);
    int count = count(QueryString.parameter("count", raw));
    long now = System.currentTimeMillis();
    try (IndexLease lease = lookup.lease()) {
      if (ShardReply.TRENDING_STAGE.equals(stage)) {
        JsonReplyWriter reply = REPLIES.get();
        reply.trending(LOOKUPS.get().trending(lease.index(), request.context(), count, now));
        send(exchange, lease, now, Map.of(), ShardReply.Content.JSON, reply.toString());
      } else if (ShardReply.SUGGEST_STAGE.equals(stage)
          || ShardReply.OPENSEARCH_STAGE.equals(stage)) {
        sendAnswer(
            exchange,
            lease,
            now,
            ShardReply.SUGGEST_STAGE.equals(stage),
            new LookupRequest(
                request.typed(),
                request.limit(),
                request.kinds(),
                request.context(),
                query.items()));
      } else if (ShardReply.ITEMS_STAGE.equals(stage)) {
        LookupRequest forItems =
            new LookupRequest(
                request.typed(), request.limit(), request.kinds(), request.context(), count);
        send(
            exchange,
            lease,
            now,
            Map.of(),
            ShardReply.Content.JSON,
            REPLIES.get().items(LOOKUPS.get().items(lease.index(), forItems, now)));
      } else {
        send(
            exchange,
            lease,
            now,
            find(lease.index(), request, stage(stage), count, now),
            ShardReply.Content.JSON,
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
      List<Candidate> list = LOOKUPS.get().candidates(index, request, stage, count, now);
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
      ShardReply.Content content,
      String json) {
    String versions = lease.index().versions(now);
    Responses.uncached(
        exchange,
        StatusCodes.OK,
        "application/octet-stream",
        ShardReply.write(lease.base().manifest(), shards, versions, candidates, content, json));
  }

  /** Sends the whole body of a route, unless it needs the shards of another server. */
  private void sendAnswer(
      HttpServerExchange exchange,
      IndexLease lease,
      long now,
      boolean isSuggest,
      LookupRequest request) {
    LookupResult answer = LOOKUPS.get().suggest(lease.index(), request, now);
    if (answer.lacksShards()) {
      send(
          exchange,
          lease,
          now,
          Map.of(),
          ShardReply.Content.CORRECTED_KEY,
          Objects.requireNonNullElse(LOOKUPS.get().correctedKey(lease.index()), ""));
      return;
    }
    JsonReplyWriter reply = REPLIES.get();
    String items =
        request.items() == 0 ? null : reply.items(LOOKUPS.get().items(lease.index(), request, now));
    LookupResponse.write(
        isSuggest ? Route.SUGGEST : Route.OPENSEARCH, request, answer, items, reply);
    send(
        exchange,
        lease,
        now,
        Map.of(),
        answer.size() == 0 ? ShardReply.Content.EMPTY_LIST : ShardReply.Content.JSON,
        reply.toString());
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
