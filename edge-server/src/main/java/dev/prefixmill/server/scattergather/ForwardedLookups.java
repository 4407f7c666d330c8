package dev.prefixmill.server.scattergather;

import dev.prefixmill.error.Failure;
import dev.prefixmill.server.http.QueuedLookup;
import dev.prefixmill.server.http.Route;
import dev.prefixmill.suggest.RoutedLookup;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.MatchKind;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Lookups that a router sends to one shard server in one request, as the value of {@code lookups}.
 * That is this grammar in URL-safe Base64, with a bit in {@code kinds} for each kind of match.
 *
 * <pre>
 * lookup = route:int8 limit:int8 items:int8 categories:int8 kinds:int8 depth:int16
 *          context:text typed:text
 * </pre>
 */
public final class ForwardedLookups {
  /** One request of a visitor, and how many queries to propose if the whole list needs others. */
  public record Forwarded(Route route, LookupRequest request, int depth) {}

  private static final List<Route> ROUTES =
      List.of(Route.SUGGEST, Route.OPENSEARCH, Route.TRENDING);

  /** This many hold up the other requests of a shard server for about a millisecond. */
  private static final int MAX_LOOKUPS = 32;

  /** This keeps a URL under the 8 KB that load balancers allow. */
  private static final int MAX_BYTES = 5000;

  private static final MatchKind[] KINDS = MatchKind.values();

  private final List<QueuedLookup> lookups = new ArrayList<>();
  private int maxBytes;

  /** Returns false if there is no room for it. There always is for the first. */
  boolean add(QueuedLookup lookup) {
    int bytes = maxBytes(lookup.request);
    if (lookups.size() == MAX_LOOKUPS || maxBytes + bytes > MAX_BYTES) {
      return false;
    }
    maxBytes += bytes;
    return lookups.add(lookup);
  }

  List<QueuedLookup> lookups() {
    return lookups;
  }

  /** Asks for one lookup alone, to some depth. */
  static String target(Route route, LookupRequest request, int depth) {
    ByteBuffer out = ByteBuffer.allocate(maxBytes(request));
    write(out, route, request, depth);
    return target(out);
  }

  String target() {
    ByteBuffer out = ByteBuffer.allocate(maxBytes);
    for (QueuedLookup lookup : lookups) {
      write(out, lookup.route, lookup.request, RoutedLookup.depthFor(lookup.request.limit()));
    }
    return target(out);
  }

  private static String target(ByteBuffer written) {
    byte[] bytes = new byte[written.position()];
    written.get(0, bytes);
    return Route.CANDIDATES_PATH
        + "?lookups="
        + Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }

  private static int maxBytes(LookupRequest request) {
    return 7
        + LengthPrefixedText.maxBytes(request.context())
        + LengthPrefixedText.maxBytes(request.typed());
  }

  private static void write(ByteBuffer out, Route route, LookupRequest request, int depth) {
    int kinds = 0;
    for (MatchKind kind : KINDS) {
      kinds = kinds << 1 | (request.kinds().contains(kind) ? 1 : 0);
    }
    out.put((byte) ROUTES.indexOf(route)).put((byte) request.limit()).put((byte) request.items());
    out.put((byte) request.categories()).put((byte) kinds).putShort((short) depth);
    LengthPrefixedText.write(out, request.context());
    LengthPrefixedText.write(out, request.typed());
  }

  /** Throws a usage Failure if the value is not one that a router would send. */
  public static List<Forwarded> parse(@Nullable String value) {
    List<Forwarded> parsed = new ArrayList<>();
    try {
      ByteBuffer in =
          ByteBuffer.wrap(Base64.getUrlDecoder().decode(Objects.requireNonNullElse(value, "*")));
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
    Route route = ROUTES.get(in.get());
    int limit = in.get();
    int items = in.get();
    int categories = in.get();
    int bits = in.get();
    int depth = 1 + Objects.checkIndex(in.getShort() - 1, RoutedLookup.MAX_DEPTH);
    Set<MatchKind> kinds = EnumSet.noneOf(MatchKind.class);
    for (int i = KINDS.length - 1; i >= 0; i--, bits >>= 1) {
      if ((bits & 1) != 0) {
        kinds.add(KINDS[i]);
      }
    }
    String context = LengthPrefixedText.read(in);
    return new Forwarded(
        route,
        new LookupRequest(LengthPrefixedText.read(in), limit, kinds, context, items, categories),
        depth);
  }
}
