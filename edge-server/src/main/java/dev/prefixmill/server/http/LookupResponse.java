package dev.prefixmill.server.http;

import dev.prefixmill.suggest.JsonReplyWriter;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.query.LookupRequest;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A backend's answer to a lookup: the serialized body, and what its headers and metrics need. */
public final class LookupResponse {
  public final byte[] body;
  final String versions;

  /** When a pin next starts or ends, in epoch milliseconds, or {@link Long#MAX_VALUE}. */
  final long changesAt;

  final boolean empty;

  /** Whether some shards that the lookup needed were unavailable. */
  final boolean partial;

  public LookupResponse(
      byte[] body, String versions, long changesAt, boolean empty, boolean partial) {
    this.body = body;
    this.versions = versions;
    this.changesAt = changesAt;
    this.empty = empty;
    this.partial = partial;
  }

  /**
   * Writes an answer in its route's format, with {@code reply} as the buffer.
   *
   * @param items from {@link JsonReplyWriter#items}, or null if none were asked for
   */
  public static LookupResponse of(
      Route route,
      LookupRequest request,
      LookupResult answer,
      @Nullable String items,
      JsonReplyWriter reply,
      String versions,
      long changesAt,
      boolean partial) {
    switch (route) {
      case TRENDING -> reply.trending(answer);
      case OPENSEARCH -> reply.openSearch(request.typed(), answer);
      default -> reply.suggestions(request.typed(), answer);
    }
    if (items != null) {
      reply.addItems(items);
    }
    if (partial && route == Route.SUGGEST) {
      reply.markPartial();
    }
    // The body is copied because a slow client may still be reading it when the buffer is reused.
    byte[] body = Arrays.copyOf(reply.bytes(), reply.length());
    return new LookupResponse(body, versions, changesAt, answer.size() == 0, partial);
  }
}
