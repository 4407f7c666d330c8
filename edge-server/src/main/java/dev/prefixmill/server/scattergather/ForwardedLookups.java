package dev.prefixmill.server.scattergather;

import dev.prefixmill.error.Failure;
import dev.prefixmill.server.http.QueuedLookup;
import dev.prefixmill.server.http.Route;
import dev.prefixmill.suggest.LookupRequest;
import dev.prefixmill.text.MatchKind;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * Lookups that a router sends to one shard server in one request, as the value of {@code lookups}.
 * That is this grammar in URL-safe Base64, with a bit in {@code kinds} for each kind of match.
 *
 * <pre>
 * lookup = isOpenSearch:int8 limit:int8 items:int8 kinds:int8 context:text typed:text
 * </pre>
 */
public final class ForwardedLookups {
  /** One request of a visitor. */
  public record Forwarded(Route route, LookupRequest request) {}

  /** This many hold up the other requests of a shard server for about a millisecond. */
  private static final int MAX_LOOKUPS = 32;

  /** This keeps a URL under the 8 KB that load balancers allow. */
  private static final int MAX_BYTES = 5000;

  private static final MatchKind[] KINDS = MatchKind.values();

  private final List<QueuedLookup> lookups = new ArrayList<>();
  private int maxBytes;

  /** Returns false if there is no room for it. There always is for the first. */
  boolean add(QueuedLookup lookup) {
    int bytes =
        4
            + LengthPrefixedText.maxBytes(lookup.request.context())
            + LengthPrefixedText.maxBytes(lookup.request.typed());
    if (lookups.size() == MAX_LOOKUPS || maxBytes + bytes > MAX_BYTES) {
      return false;
    }
    maxBytes += bytes;
    return lookups.add(lookup);
  }

  List<QueuedLookup> lookups() {
    return lookups;
  }

  String target() {
    ByteBuffer out = ByteBuffer.allocate(maxBytes);
    for (QueuedLookup lookup : lookups) {
      LookupRequest request = lookup.request;
      int kinds = 0;
      for (MatchKind kind : KINDS) {
        kinds = kinds << 1 | (request.kinds().contains(kind) ? 1 : 0);
      }
      out.put((byte) (lookup.route == Route.OPENSEARCH ? 1 : 0))
          .put((byte) request.limit())
          .put((byte) request.items())
          .put((byte) kinds);
      LengthPrefixedText.write(out, request.context());
      LengthPrefixedText.write(out, request.typed());
    }
    return Route.CANDIDATES_PATH
        + "?lookups="
        + Base64.getUrlEncoder()
            .withoutPadding()
            .encodeToString(Arrays.copyOf(out.array(), out.position()));
  }

  /** Throws a usage Failure if the value is not one that a router would send. */
  public static List<Forwarded> parse(String value) {
    List<Forwarded> parsed = new ArrayList<>();
    try {
      ByteBuffer in = ByteBuffer.wrap(Base64.getUrlDecoder().decode(value));
      while (in.hasRemaining() && parsed.size() < MAX_LOOKUPS) {
        parsed.add(read(in));
      }
      if (!in.hasRemaining()) {
        return parsed;
      }
    } catch (IllegalArgumentException
        | IndexOutOfBoundsException
        | BufferUnderflowException malformed) {
      // It is refused below.
    }
    throw Failure.usage("lookups is malformed; this route is for 'prefixmill route' alone");
  }

  private static Forwarded read(ByteBuffer in) {
    Route route = in.get() == 0 ? Route.SUGGEST : Route.OPENSEARCH;
    int limit = in.get();
    int items = in.get();
    int bits = in.get();
    Set<MatchKind> kinds = EnumSet.noneOf(MatchKind.class);
    for (int i = KINDS.length - 1; i >= 0; i--, bits >>= 1) {
      if ((bits & 1) != 0) {
        kinds.add(KINDS[i]);
      }
    }
    String context = LengthPrefixedText.read(in);
    return new Forwarded(
        route, new LookupRequest(LengthPrefixedText.read(in), limit, kinds, context, items));
  }
}
