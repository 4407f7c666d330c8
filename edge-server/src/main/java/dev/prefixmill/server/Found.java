package dev.prefixmill.server;

import dev.prefixmill.suggest.JsonReplyWriter;
import dev.prefixmill.suggest.LookupRequest;
import dev.prefixmill.suggest.LookupResult;
import java.util.Arrays;

/** An answer as it will be sent, wherever it came from. */
final class Found {
  final byte[] body;
  final String versions;
  final boolean empty;

  /** Whether it was made without some shards that it needed. */
  final boolean partial;

  Found(byte[] body, String versions, boolean empty, boolean partial) {
    this.body = body;
    this.versions = versions;
    this.empty = empty;
    this.partial = partial;
  }

  /** Writes an answer in its route's format, with {@code reply} as the buffer. */
  static Found of(
      Route route,
      LookupRequest request,
      LookupResult answer,
      JsonReplyWriter reply,
      String versions,
      boolean partial) {
    switch (route) {
      case TRENDING -> reply.trending(answer);
      case OPENSEARCH -> reply.openSearch(request.typed(), answer);
      default -> reply.suggestions(request.typed(), answer);
    }
    if (partial && route == Route.SUGGEST) {
      reply.markPartial();
    }
    // A slow client may still be taking this body when the thread writes its next.
    byte[] body = Arrays.copyOf(reply.bytes(), reply.length());
    return new Found(body, versions, answer.size() == 0, partial);
  }
}
