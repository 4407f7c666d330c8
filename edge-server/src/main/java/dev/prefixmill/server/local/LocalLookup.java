package dev.prefixmill.server.local;

import dev.prefixmill.error.Failure;
import dev.prefixmill.server.http.LookupResponse;
import dev.prefixmill.server.http.Route;
import dev.prefixmill.suggest.JsonReplyWriter;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.live.IndexLease;
import dev.prefixmill.suggest.live.LiveIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import org.jspecify.annotations.Nullable;

/** Answers from the index that this process has mapped, on the calling thread. */
final class LocalLookup {
  /** What a thread reuses from one lookup to the next. */
  record Buffers(Lookup lookup, JsonReplyWriter reply) {
    LookupResult list(Route route, LookupRequest request, SuggestIndex index, long now) {
      return route == Route.TRENDING
          ? lookup.trending(index, request.context(), request.limit(), now)
          : lookup.suggest(index, request, now);
    }

    /** The array of items, or null if the request asks for none. */
    @Nullable String items(LookupRequest request, SuggestIndex index, long now) {
      return request.items() == 0 ? null : reply.items(lookup.items(index, request, now));
    }

    /** Writes a list, with the items that the request asks for. */
    LookupResponse respond(
        Route route,
        LookupRequest request,
        LookupResult answer,
        SuggestIndex index,
        long now,
        boolean partial) {
      String items = items(request, index, now);
      return LookupResponse.of(
          route,
          request,
          answer,
          items,
          reply,
          index.versions(now),
          index.rules.pins().nextChange(now),
          partial);
    }
  }

  static final ThreadLocal<Buffers> BUFFERS =
      ThreadLocal.withInitial(() -> new Buffers(new Lookup(), new JsonReplyWriter()));

  private final LiveIndex live;

  LocalLookup(LiveIndex live) {
    this.live = live;
  }

  /**
   * Holds one lease throughout, so that the reply names the versions that answered even during a
   * swap.
   */
  LookupResponse find(Route route, LookupRequest request) {
    try (IndexLease lease = lease()) {
      Buffers buffers = BUFFERS.get();
      SuggestIndex index = lease.index();
      long now = System.currentTimeMillis();
      LookupResult answer = buffers.list(route, request, index, now);
      boolean partial = route != Route.TRENDING && !lease.base().hasAllShards();
      return buffers.respond(route, request, answer, index, now, partial);
    }
  }

  /** Throws a Failure if there is no index yet. */
  IndexLease lease() {
    IndexLease lease = live.acquire();
    if (lease == null) {
      throw new Failure("the server is not ready; try again shortly, or see /v1/status for why");
    }
    return lease;
  }
}
