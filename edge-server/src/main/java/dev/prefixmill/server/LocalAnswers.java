package dev.prefixmill.server;

import dev.prefixmill.error.Failure;
import dev.prefixmill.suggest.JsonReplyWriter;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.LookupRequest;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.SuggestIndex;
import dev.prefixmill.suggest.live.IndexLease;
import dev.prefixmill.suggest.live.LiveIndex;

/** Answers from the index that this process has mapped, on the calling thread. */
final class LocalAnswers {
  private record Buffers(Lookup lookup, JsonReplyWriter reply) {}

  private static final ThreadLocal<Buffers> BUFFERS =
      ThreadLocal.withInitial(() -> new Buffers(new Lookup(), new JsonReplyWriter()));

  private final LiveIndex live;

  LocalAnswers(LiveIndex live) {
    this.live = live;
  }

  /** One lease covers the lookup and the versions' names, so the two always agree. */
  Found find(Route route, LookupRequest request) {
    try (IndexLease lease = lease()) {
      Buffers buffers = BUFFERS.get();
      SuggestIndex index = lease.index();
      long now = System.currentTimeMillis();
      LookupResult answer =
          route == Route.TRENDING
              ? buffers.lookup.trending(index, request.context(), request.limit(), now)
              : buffers.lookup.suggest(index, request, now);
      boolean partial = route != Route.TRENDING && !lease.base().hasAllShards();
      return Found.of(route, request, answer, buffers.reply, index.versions(now), partial);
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
