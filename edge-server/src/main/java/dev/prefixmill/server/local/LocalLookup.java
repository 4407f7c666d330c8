package dev.prefixmill.server.local;

import dev.prefixmill.error.Failure;
import dev.prefixmill.server.http.LookupResponse;
import dev.prefixmill.server.http.Route;
import dev.prefixmill.suggest.JsonReplyWriter;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.LookupRequest;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.SuggestIndex;
import dev.prefixmill.suggest.live.IndexLease;
import dev.prefixmill.suggest.live.LiveIndex;

/** Answers from the index that this process has mapped, on the calling thread. */
final class LocalLookup {
  private record LocalBuffers(Lookup lookup, JsonReplyWriter reply) {}

  private static final ThreadLocal<LocalBuffers> BUFFERS =
      ThreadLocal.withInitial(() -> new LocalBuffers(new Lookup(), new JsonReplyWriter()));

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
      LocalBuffers buffers = BUFFERS.get();
      SuggestIndex index = lease.index();
      long now = System.currentTimeMillis();
      LookupResult answer =
          route == Route.TRENDING
              ? buffers.lookup.trending(index, request.context(), request.limit(), now)
              : buffers.lookup.suggest(index, request, now);
      boolean partial = route != Route.TRENDING && !lease.base().hasAllShards();
      String items =
          request.items() == 0
              ? null
              : buffers.reply.items(buffers.lookup.items(index, request, now));
      return LookupResponse.of(
          route, request, answer, items, buffers.reply, index.versions(now), partial);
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
